"""The two objects that LibreOffice asks for. The files in `registry` tell it when."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from aigu_writer.bridge import Uno, implement

if TYPE_CHECKING:
    from aigu_writer.application import Application


@lru_cache(maxsize=None)
def application() -> Application:
    """Return the running extension. It is not loaded merely to be installed."""
    from aigu_writer.application import Application

    return Application()


def start(_context: Uno) -> Uno:
    """Return the job that runs when Writer opens a window."""

    def execute(arguments: tuple[Uno, ...]) -> None:
        environment = _by_name(_by_name(arguments)["Environment"])
        application().watch(environment["Model"])

    return implement("task.XJob", execute=execute)


def menu(_context: Uno, *frames: Uno) -> Uno:
    """Return what a window sends the commands to whose address starts with "org.aigu:"."""
    window = list(frames)

    def dispatch(address: Uno, _arguments: tuple[Uno, ...]) -> None:
        model = window[0].getController().getModel()
        # A macro may send a command from any thread.
        application().main.post(lambda: application().run(address.Path, model))

    receiver = implement(
        "frame.XDispatch",
        dispatch=dispatch,
        addStatusListener=lambda display, address: application().add_display(display, address),
        removeStatusListener=lambda display, address: application().remove_display(
            display, address
        ),
    )
    return implement(
        "frame.XDispatchProvider",
        "lang.XInitialization",
        initialize=window.extend,
        queryDispatch=lambda *_: receiver,
        queryDispatches=lambda requests: (receiver,) * len(requests),
    )


def _by_name(values: tuple[Uno, ...]) -> dict[str, Uno]:
    return {value.Name: value.Value for value in values}
