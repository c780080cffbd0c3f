"""The personal dictionary's file: plain text that people edit, and that servers share."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from aigu.text.letters import compose, strip
from aigu_server.files.patience import cause_of, patiently

FORMAT_VERSION = 2
"""Format 2 adds phrases. A file keeps format 1, which older releases read, until it has one."""
ALWAYS, NEVER, LEARNED = "always", "never", "learned"

_HEADER = """\
# aigu personal dictionary, format 1
# always WORD      write it so, whatever the context
# never WORD       leave it as typed
# learned WORD N   you corrected something to WORD, N times
"""
_HEADER_FOR_PHRASES = """\
# aigu personal dictionary, format 2
# A WORD may be a phrase. In a learned phrase, the word in [brackets] is the one you corrected.
"""
_VERSION = re.compile(r"#\s*aigu personal dictionary, format (\d+)")
_WORD = r"[^\W\d_]{1,64}(?:[-'’][^\W\d_]{1,64}){0,7}"
_PHRASE = rf"{_WORD}(?: {_WORD}){{0,7}}"
_LEARNED_PHRASE = rf"(?:{_WORD}[ '])?(?:{_WORD}[ '])?\[{_WORD}\](?: {_WORD}'?){{0,2}}"
_ENTRY = re.compile(
    rf"(?:({ALWAYS}|{NEVER}) ({_PHRASE})|({LEARNED}) ({_WORD}|{_LEARNED_PHRASE})(?: (\d{{1,9}}))?)"
)

Words = dict[tuple[str, str], int]
"""The count of each (kind, word)."""
Edit = Callable[[Words], None]


class DictionaryError(Exception):
    """The personal dictionary cannot be read or changed."""


@dataclass
class Contents:
    """What a dictionary file holds."""

    lines: list[str] = field(default_factory=_HEADER.splitlines)
    words: Words = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)


def default_path() -> Path:
    """Return where the user's dictionary is."""
    if folder := os.environ.get("XDG_DATA_HOME"):
        return Path(folder, "aigu", "words.txt")
    from platformdirs import user_data_path

    return user_data_path("aigu", appauthor=False) / "words.txt"


def checked_word(word: str) -> str:
    """Return a word or a phrase as the dictionary would hold it."""
    if not re.fullmatch(_PHRASE, word := re.sub("[ \u00a0]+", " ", compose(word)).strip(" ")):
        raise DictionaryError(
            "a dictionary entry is one word or up to eight, of letters, hyphens and apostrophes"
        )
    return word


def is_phrase(word: str) -> bool:
    """Tell whether an entry is more than one word."""
    return " " in word or "[" in word


def read(path: Path, *, waits: bool = True) -> Contents:
    """Read the dictionary; a missing file is an empty one. It `waits` for one that is held."""
    try:
        data = patiently(path.read_bytes) if waits else path.read_bytes()
    except FileNotFoundError:
        return Contents()
    except OSError as error:
        raise DictionaryError(f"cannot read {path}: {cause_of(error)}") from error
    try:
        utf16 = data.startswith((b"\xff\xfe", b"\xfe\xff"))
        text = data.decode("utf-16") if utf16 else data.decode("utf-8-sig", "surrogateescape")
    except UnicodeDecodeError as error:
        raise DictionaryError(f"{path} is damaged: save it as UTF-8") from error
    contents = Contents(re.split(r"\r\n?|\n", text.rstrip("\r\n")) if text.strip() else [])
    for number, line in enumerate(contents.lines, 1):
        if (version := _VERSION.match(line)) and int(version[1]) > FORMAT_VERSION:
            raise DictionaryError(f"{path} has format {version[1]}, which needs a newer Aigu")
        if entry := _parse(line):
            contents.words[entry[0]] = entry[1]
        elif line.strip() and not line.lstrip().startswith("#"):
            expected = "'always WORD', 'never WORD' or 'learned WORD N', in UTF-8"
            contents.problems.append(
                f"{path}, line {number}: expected {expected}; the line is kept"
            )
    return contents


def _parse(line: str) -> tuple[tuple[str, str], int, str] | None:
    text, mark, comment = line.strip().partition("#")
    match = _ENTRY.fullmatch(" ".join(compose(text).split()))
    if match is None:
        return None
    return (match[1] or match[3], match[2] or match[4]), int(match[5] or 1), mark + comment


def change(path: Path, edits: list[Edit], patience: float = 20) -> Contents:
    """Make `edits` to the file as it is now, under a lock. Other lines stay as they are."""
    from filelock import FileLock, Timeout

    from aigu_server.files.atomic import replacing

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(f"{path.resolve()}.lock", timeout=patience):
            before = read(path)
            words = dict(before.words)
            for edit in edits:
                edit(words)
            if words != before.words:
                with replacing(path) as file:
                    file.write(_render(before, words).encode("utf-8", "surrogateescape"))
            return read(path)
    except Timeout as error:
        raise TimeoutError(f"another program is holding {path}") from error
    except OSError as error:
        raise DictionaryError(f"cannot write {path}: {cause_of(error)}") from error


def line_for(entry: tuple[str, str], count: int, comment: str = "") -> str:
    """Return an entry as the file has it."""
    return " ".join(filter(None, (*entry, str(count) if entry[0] == LEARNED else "", comment)))


def _render(before: Contents, words: Words) -> str:
    lines = [] if any(map(_VERSION.match, before.lines)) else _HEADER.splitlines()
    for line in before.lines:
        entry = _parse(line)
        if entry is None or words.get(entry[0]) == entry[1]:
            lines.append(line)
        elif entry[0] in words:
            lines.append(line_for(entry[0], words[entry[0]], entry[2]))
    lines += [line_for(key, words[key]) for key in words if key not in before.words]
    if any(is_phrase(word) for _, word in words):
        lines = [new for line in lines for new in _for_phrases(line)]
    return "\n".join(lines) + "\n"


def _for_phrases(line: str) -> list[str]:
    version = _VERSION.match(line)
    return _HEADER_FOR_PHRASES.splitlines() if version and int(version[1]) < 2 else [line]


def forget(word: str, *, any_case: bool = True) -> Edit:
    """Return the edit that removes every entry for any spelling of `word`, and its phrases."""
    fold: Callable[[str], str] = (lambda text: strip(text).lower()) if any_case else strip
    word = " ".join(word.split())

    def edit(words: Words) -> None:
        for key in [key for key in words if fold(key[1]) == fold(word) or _teaches(key[1], word)]:
            del words[key]

    return edit


def _teaches(entry: str, words: str) -> bool:
    """Tell whether `words` are a part of a learned phrase that has its corrected word."""
    if "[" not in entry:
        return False
    before, word, after = (_bare_words(part) for part in re.split(r"[\[\]]", entry))
    starts, ends = range(len(before) + 1), range(len(after) + 1)
    return _bare_words(words) in (before[i:] + word + after[:j] for i in starts for j in ends)


def _bare_words(text: str) -> list[str]:
    return re.findall(r"\w+", strip(text).lower())


def remove(word: str) -> Edit:
    """Return the edit that removes `word` as it is listed or, if it is not, any spelling of it."""

    def edit(words: Words) -> None:
        listed = [key for key in words if key[1] == compose(word)]
        for key in listed:
            del words[key]
        if not listed:
            forget(word)(words)

    return edit


def decree(kind: str, word: str) -> Edit:
    """Return the edit that makes `word` an `ALWAYS` or a `NEVER`."""
    word = checked_word(word)

    def edit(words: Words) -> None:
        forget(word, any_case=word.islower() or is_phrase(word))(words)
        words[kind, strip(word) if kind == NEVER else word] = 1

    return edit
