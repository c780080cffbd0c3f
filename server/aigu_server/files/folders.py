"""Finding the files that a command's arguments stand for."""

import os
import re
import stat
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from aigu_server.files.ignoring import Patterns, Rules, leaves_out, rules_above, rules_within
from aigu_server.files.patience import cause_of
from aigu_server.files.sources import STANDARD_INPUT

IGNORED, EXCLUDED, HIDDEN = "ignored by git", "excluded", "hidden"
TEMPORARY, NO_FILE = "temporary", "linked or special"

_LOCK_FILE = re.compile(r"~\$.*|\.~lock\..*#")
_BACKUP = re.compile(r".*~|#.*#")
_JUNCTION = 0xA0000003


class Found(NamedTuple):
    """A file to read, or something that is passed over, or that failed."""

    name: str
    in_folder: bool = False
    """Whether it was found in a folder, and not named."""
    passed_over: str = ""
    """The reason, for the summary."""
    problem: str = ""


def is_folder(name: str) -> bool:
    """Tell whether an argument names a folder."""
    return name != STANDARD_INPUT and os.path.isdir(name)


def find(names: Iterable[str], excluded: Sequence[str] = ()) -> Iterator[Found]:
    """Yield each file that is named, and those of each folder, in the order of their names."""
    for name in names:
        if name == STANDARD_INPUT:
            yield Found(name)
        elif excluded and _is_excluded(name, excluded):
            yield Found(name, passed_over=EXCLUDED)
        elif is_folder(name):
            yield from _walk(name, excluded)
        else:
            # `*.docx` also names the lock that Word keeps beside an open document.
            is_lock = _LOCK_FILE.fullmatch(os.path.basename(name)) and os.path.exists(name)
            yield Found(name, passed_over=TEMPORARY if is_lock else "")


def _exclusions(excluded: Sequence[str], folder: str) -> Rules:
    """A pattern may start from the folder that is given, or from the current one, or be a path."""
    rules = []
    for base in dict.fromkeys([os.getcwd(), folder]):
        prefix = os.path.join(base, "").replace(os.sep, "/")
        lines = (pattern.replace(os.sep, "/") for pattern in excluded)
        rules.append(
            Patterns((re.sub(rf"^(\./|{re.escape(prefix)})", "/", x) for x in lines), base)
        )
    return tuple(rules)


def _is_excluded(name: str, excluded: Sequence[str]) -> bool:
    path = Path(os.path.abspath(name))
    rules = _exclusions(excluded, str(path.parent))
    return leaves_out(rules, str(path), is_folder=is_folder(name)) or any(
        leaves_out(rules, str(parent), is_folder=True) for parent in path.parents
    )


def _walk(top: str, excluded: Sequence[str]) -> Iterator[Found]:
    # Git's rules are those of the place where the folder really is.
    real_top, given_top = os.path.realpath(top), os.path.abspath(top)
    exclusions = _exclusions(excluded, given_top)
    # A list and no recursion, since folders may be nested deeper than Python's calls.
    waiting: list[tuple[str, Rules | None]] = [("", None)]
    while waiting:
        relative, rules = waiting.pop()
        name = os.path.join(top, relative) if relative else top
        name = relative if relative and Path(top) == Path() else name
        real = os.path.normpath(os.path.join(real_top, relative))
        try:
            status = os.stat(name, follow_symlinks=not relative)
            has_files = stat.S_ISDIR(status.st_mode)
            if rules is None:
                rules = rules_above(real)
            elif leaves_out(exclusions, os.path.join(given_top, relative), is_folder=has_files):
                yield Found(name, True, EXCLUDED)
                continue
            elif reason := _reason_to_pass(real, status, rules):
                yield Found(name, True, reason)
                continue
            if has_files:
                rules = rules_within(real, rules)
                inside = sorted(os.listdir(name), reverse=True)
                waiting += [(os.path.join(relative, entry), rules) for entry in inside]
            else:
                # A file called "-" is not standard input.
                yield Found(os.path.join(os.curdir, name) if name == STANDARD_INPUT else name, True)
        except OSError as error:
            yield Found(name, True, problem=f"cannot read {name}: {cause_of(error)}")


def _reason_to_pass(path: str, status: os.stat_result, rules: Rules) -> str:
    name, has_files = os.path.basename(path), stat.S_ISDIR(status.st_mode)
    if _LOCK_FILE.fullmatch(name) or (_BACKUP.fullmatch(name) and not has_files):
        return TEMPORARY
    if (
        name.startswith(".")
        or getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN
        or getattr(status, "st_flags", 0) & stat.UF_HIDDEN
    ):
        return HIDDEN
    # A link may lead out of the folder, or round in a circle.
    is_junction = getattr(status, "st_reparse_tag", 0) == _JUNCTION
    if is_junction or not (has_files or stat.S_ISREG(status.st_mode)):
        return NO_FILE
    return IGNORED if leaves_out(rules, path, is_folder=has_files) else ""
