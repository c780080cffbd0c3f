"""Put the accents back into French text.

The names in `__all__` are the whole public interface; the submodules are internal.
"""

import threading
from collections.abc import Iterator
from os import PathLike
from types import UnionType

from aigu.model import load_model
from aigu.restorer import Restorer, Word, rewrite
from aigu.store import ModelError
from aigu.text import letters
from aigu.text.addresses import mask_addresses
from aigu.text.tokens import TOKEN, key_of
from aigu.usage import Usage

__all__ = ["ModelError", "Word", "analyze", "restore", "strip"]

# A model keeps the states of the last sentence that it read.
_IN_USE = threading.Lock()


def restore(
    text: str,
    *,
    engine: str | None = None,
    model: str | PathLike[str] | None = None,
    spelling: str = "traditional",
    capitals: bool = True,
    ligatures: bool = True,
) -> str:
    """Return `text` with its accents and ligatures. Nothing else changes."""
    _check_types(text, engine, model, spelling)
    with _IN_USE:
        restorer = Restorer(load_model(model), engine, spelling, capitals, ligatures)
        return rewrite(text, _contested(restorer, mask_addresses(text)))


def analyze(
    text: str,
    *,
    engine: str | None = None,
    model: str | PathLike[str] | None = None,
    spelling: str = "traditional",
    capitals: bool = True,
    ligatures: bool = True,
) -> list[Word]:
    """Return each word of `text` in order, with what `restore` would write for it."""
    _check_types(text, engine, model, spelling)
    prose = mask_addresses(text)
    with _IN_USE:
        restorer = Restorer(load_model(model), engine, spelling, capitals, ligatures)
        chosen = {word.start: word for word in _contested(restorer, prose, bare_too=True)}
    return [
        chosen.get(token.start()) or Word(*token.span(), token[0], 1.0, ())
        for token in TOKEN.finditer(prose)
        if key_of(token[0])[0].isalpha()
    ]


def strip(text: str) -> str:
    """Return `text` as a keyboard without French letters would have typed it."""
    _expect("text", text, str, "a str")
    return letters.strip(text)


def _check_types(text: object, engine: object, model: object, spelling: object) -> None:
    _expect("text", text, str, "a str")
    _expect("engine", engine, str | None, "a str or None")
    _expect("model", model, str | PathLike | None, "a path or None")
    _expect("spelling", spelling, str, "a str")


def _expect(name: str, value: object, kind: type | UnionType, wanted: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def _contested(restorer: Restorer, prose: str, *, bare_too: bool = False) -> Iterator[Word]:
    usage = Usage()
    usage.observe(prose, restorer.model.entries)
    return restorer.words(prose, [usage], bare_too=bare_too)
