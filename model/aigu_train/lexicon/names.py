"""Reading the list of first names, surnames and places."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from aigu.text.letters import strip
from aigu_train.sources import TrainingError, read_rows

_READINGS = {"first-name": "M1:e:i:Capital", "surname": "M2:e:i:Capital", "place": "MP:e:i:Capital"}
_NAME = re.compile(r"[a-z]{2,}(?:-[a-z]+)*")
# Surnames come by rank and foreign places with no figure: these put them on the others' scale.
_COMMONEST_SURNAME, _SURNAME_DECAY = 250_000, 0.62
_UNCOUNTED = 2000
_SHARE_OF_A_PART = 0.1
_FEWEST_IF_ACCENTED, _FEWEST_IF_BARE = 100, 1500


@dataclass
class Names:
    """Lower-case forms, with about how many people bear each."""

    bearers: Counter[str] = field(default_factory=Counter)
    readings: dict[str, str] = field(default_factory=dict)


def read_names(path: Path) -> Names:
    """Read rows of name, kind and weight, and keep the names that can sway an accent."""
    bearers, readings, surnames = Counter[str](), dict[str, str](), 0
    for name, kind, weight in read_rows(path, 3):
        if kind == "kind":
            continue
        if kind not in _READINGS or not (weight.isdecimal() or not weight):
            raise TrainingError(
                f"{path}: expected a name, one of {', '.join(_READINGS)}, and a number or nothing"
            )
        surnames += kind == "surname"
        uncounted = (
            _COMMONEST_SURNAME / surnames**_SURNAME_DECAY if kind == "surname" else _UNCOUNTED
        )
        pieces = re.split("[ '’]", name)
        for form in {*pieces, *(part for piece in pieces for part in piece.split("-"))}:
            if form[:1].isupper() and _NAME.fullmatch(strip(form.lower())):
                share = 1 if form in (name, pieces[-1]) else _SHARE_OF_A_PART
                bearers[form.lower()] += round(share * float(weight or uncounted))
                readings.setdefault(form.lower(), _READINGS[kind])
    contested = {
        strip(f) for f, n in bearers.items() if not f.isascii() and n >= _FEWEST_IF_ACCENTED
    }
    names = Names()
    for form, count in bearers.items():
        if form.isascii():
            # A bare name is a rival of its accented twin, or tells of the name beside it.
            keep = form in contested or (count >= _FEWEST_IF_BARE and "-" not in form)
        else:
            keep = count >= _FEWEST_IF_ACCENTED
        if keep:
            names.bearers[form], names.readings[form] = count, readings[form]
    return names
