"""The server's settings, as editors send them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from aigu.model import ENGINES
from aigu.restorer import SPELLINGS

MAX_WINDOW = 30


@dataclass(frozen=True)
class Settings:
    """docs/settings.md describes each."""

    window: int = 4
    spelling: str = "traditional"
    capitals: bool = True
    ligatures: bool = True
    doubts: bool = True
    doubt_threshold: float = 0.93
    missing_accents: bool = False
    learn: bool = True
    engine: str | None = None
    model: str | None = None


_Check = tuple[str, str, Callable[[Any], bool]]


def _switch(field: str) -> _Check:
    return field, "true or false", lambda value: isinstance(value, bool)


_CHECKS: dict[str, _Check] = {
    "window": (
        "window",
        f"a whole number from 1 to {MAX_WINDOW}",
        lambda value: type(value) is int and 1 <= value <= MAX_WINDOW,
    ),
    "spelling": (
        "spelling",
        " or ".join(f'"{name}"' for name in SPELLINGS),
        SPELLINGS.__contains__,
    ),
    "capitals": _switch("capitals"),
    "ligatures": _switch("ligatures"),
    "doubts": _switch("doubts"),
    "doubtThreshold": (
        "doubt_threshold",
        "a number from 0 to 1",
        lambda value: type(value) in (int, float) and 0 <= value <= 1,
    ),
    "missingAccents": _switch("missing_accents"),
    "learn": _switch("learn"),
    "engine": ("engine", "one of " + ", ".join(ENGINES), ENGINES.__contains__),
    "model": ("model", "the path of a folder", lambda value: isinstance(value, str)),
}


def updated(settings: Settings, sent: object) -> tuple[Settings, list[str]]:
    """Return the settings with what is valid in `sent`, and a complaint for each thing that is not.

    `sent` may hold them under "aigu". A null restores the default.
    """
    if isinstance(sent, dict) and "aigu" in sent:
        sent = sent["aigu"]
    if sent is None or sent == []:
        return settings, []
    if not isinstance(sent, dict):
        return settings, ["the settings must be an object"]
    changes, complaints = {}, []
    for name, value in sent.items():
        if name not in _CHECKS:
            # Some editors send every server the sections of all the others.
            if not isinstance(value, dict):
                complaints.append(f"there is no setting {name!r}")
            continue
        field, expected, is_valid = _CHECKS[name]
        value = "1990" if (name, value) == ("spelling", 1990) else value
        if value is None:
            changes[field] = getattr(Settings, field)
        elif is_valid(value):
            changes[field] = value
        else:
            complaints.append(f"the setting {name!r} must be {expected}")
    return replace(settings, **changes), complaints
