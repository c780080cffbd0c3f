"""The patterns of `.gitignore` files and of `--exclude`."""

import contextlib
import os
import re
from collections.abc import Iterable
from pathlib import Path

from aigu.text.letters import compose


class Patterns:
    """Lines in git's syntax, about the paths under one folder."""

    def __init__(self, lines: Iterable[str], folder: str) -> None:
        self._prefix = os.path.join(folder, "")
        self._rules = [rule for line in lines if (rule := _rule(compose(line)))]

    def verdict(self, path: str, *, is_folder: bool) -> bool | None:
        """Tell whether an absolute path is left out, or None if no pattern speaks of it."""
        if not path.startswith(self._prefix):
            return None
        # The Finder writes the accents of a name apart from their letters.
        relative = compose(path[len(self._prefix) :].replace(os.sep, "/"))
        for pattern, leaves_out, is_for_folders in reversed(self._rules):
            # pathspec also matches all that is under a match, and marks that with a group. Git
            # asks anew at each level, so that `!docs/` does not bring back docs/a.log.
            match = pattern.search(relative)
            if match and not match.lastgroup and (is_folder or not is_for_folders):
                return leaves_out
        return None


def _rule(line: str) -> tuple[re.Pattern[str], bool, bool] | None:
    from pathspec import GitIgnoreSpec

    is_for_folders = line.rstrip(" ").endswith("/")
    # Git passes over a line that it cannot read.
    with contextlib.suppress(ValueError, re.error):
        bare = line.rstrip(" ").removesuffix("/") if is_for_folders else line
        for pattern in GitIgnoreSpec.from_lines([bare], backend="simple").patterns:
            if pattern.regex and pattern.include is not None:
                # The disks of Windows ignore case, and so does git there.
                flags = re.IGNORECASE if os.name == "nt" else 0
                return re.compile(pattern.regex.pattern, flags), pattern.include, is_for_folders
    return None


Rules = tuple[Patterns, ...]
"""The last that speaks of a path decides."""


def leaves_out(rules: Rules, path: str, *, is_folder: bool) -> bool:
    """Tell whether rules leave an absolute path out."""
    verdicts = (patterns.verdict(path, is_folder=is_folder) for patterns in reversed(rules))
    return next((verdict for verdict in verdicts if verdict is not None), False)


def rules_within(folder: str, outer: Rules) -> Rules:
    """Return git's rules for what is in a folder. A repository heeds nothing above it."""
    if os.path.exists(os.path.join(folder, ".git")):
        outer = _read(folder, ".git/info/exclude")
    return outer + _read(folder, ".gitignore")


def rules_above(folder: str) -> Rules:
    """Return git's rules from the folders above one, unless they leave out that folder itself."""
    rules: Rules = ()
    for inner in reversed([Path(folder), *Path(folder).parents][:-1]):
        rules = rules_within(str(inner.parent), rules)
        # The user has named it, and so wants it.
        if leaves_out(rules, str(inner), is_folder=True):
            rules = ()
    return rules


def _read(folder: str, name: str) -> Rules:
    path = os.path.join(folder, name)
    if not os.path.isfile(path):
        return ()
    data = Path(path).read_bytes()
    # PowerShell 5.1's `>` writes UTF-16.
    encoding = "utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig"
    return (Patterns(re.split(r"\r?\n", data.decode(encoding, "replace")), folder),)
