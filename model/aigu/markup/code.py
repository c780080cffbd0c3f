"""Source code, where only comments and docstrings are prose. Pygments finds them."""

import re
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from pygments import lexers
from pygments.lexer import Lexer
from pygments.token import Comment, String, _TokenType
from pygments.util import ClassNotFound

from aigu.markup import comments
from aigu.markup.code_skimming import skimmer_of
from aigu.markup.comments import Reading
from aigu.markup.scanner import REACH, PartlyRead, Scanner, blank, plain_line_ends, stop
from aigu.markup.skimming import RUN_UP

# Many lexers see a comment or a string only if it is closed. These close one that is still being
# typed, or that the end of the window cuts short.
_CLOSERS = "\n*/ --> -} *) ]] |# ` \"\"\" '''\n"
# Here-documents, and the raw strings of C++, Lua, Rust and PostgreSQL.
_NAMED_CLOSERS = [
    (re.compile(opener), closer)
    for opener, closer in [
        (r"""<<[-~<]?(?: *['"\\]| +(?=[A-Z]))?([^\W\d]\w*)""", "{}\n"),
        (r'R"([^\s()\\"]{0,16})\(', '){}"\n'),
        (r"\[(=+)\[", "]{}]\n"),
        (r'r(#+)"', '"{}\n'),
        (r"\$(\w*)\$", "${}$\n"),
    ]
]
_WINDOW = 2000
_LONGEST_CARRY = 6000
_CHECKED = 120
# About a second of lexing. Past that, a skim gives up and the text is left alone for a while.
_MOST_LEXED_IN_A_SKIM = 200_000
_SKIMMING_WINDOW = 300
_RESTARTS_TRIED = 3
_DIRECTIVES = Comment.Preproc, Comment.PreprocFile, Comment.Hashbang
# Their values may be sentences, which someone who checks the file expects to be read.
_DATA = ("json", "json5", "yaml", "toml", "ini", "properties")


class _Token(NamedTuple):
    start: int
    kind: _TokenType
    text: str


_State = tuple[str, Reading]


class CodeScanner(Scanner):
    """A lexer cannot resume, so the state is the text to lex again before going on.

    After a skim that gave up, the state is None, and nothing is prose.
    """

    def __init__(self, lexer: Lexer) -> None:
        self._lexer = lexer
        self._is_python = "python" in lexer.aliases
        self._is_lisp = "Lisp" in lexer.name or lexer.name == "Clojure"

    @property
    def initial(self) -> Hashable:
        """See `Scanner`."""
        return "", Reading()

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """See `Scanner`."""
        if state is None:
            return blank(text[start:stop]), None
        views = []
        # Some lexers take quadratic time on odd input, so they never get much at once.
        for first in range(start, stop, _WINDOW):
            last = min(first + _WINDOW, stop)
            view, state = self._scan_window(text[first : last + REACH], last - first, state)
            views.append(view)
        return "".join(views), state

    def for_finished(self, blocks: Iterable[str]) -> Scanner:
        """See `Scanner`."""
        kind = next((name for name in self._lexer.aliases if name in _DATA), None)
        warning = f"has values that are not read; if they are French, use --language fr.{kind}"
        return PartlyRead(self, warning) if kind else self

    def skim(self, text: str) -> tuple[int, Hashable]:
        """See `Scanner`. The skimmer passes over what it knows, and the lexer reads the rest."""
        text, end = plain_line_ends(text), max(len(text) - RUN_UP, 0)
        skimmer = skimmer_of(self._lexer.aliases[0]) if self._lexer.aliases else None
        if skimmer is None:
            return (0, self.initial) if end < _MOST_LEXED_IN_A_SKIM else (end, None)
        at = lexed = 0
        understood = switch = -1
        state: _State = "", Reading()
        while at < end:
            carry, reading = state
            line = at - len(carry)
            if line > understood and text.startswith(carry, line):
                if switch < line:
                    # Only the lexer can tell whether `aigu: off` is in a comment.
                    switch = found if (found := text.find("aigu:", line, end)) >= 0 else end
                at, understood = skimmer.last_plain_line(text, line, switch)
                state = "", reading.after_code() if at > line else reading
                if understood == end and end - at < _LONGEST_CARRY:
                    break
            length = min(max(_SKIMMING_WINDOW, len(state[0])), _WINDOW, end - at)
            lexed += len(state[0]) + length + REACH
            if lexed > _MOST_LEXED_IN_A_SKIM:
                return end, None
            _, state = self._scan_window(text[at : at + length + REACH], length, state)
            at += length
        return at, state

    def _scan_window(self, text: str, length: int, state: _State) -> tuple[str, _State]:
        carry, reading = state
        source = carry + plain_line_ends(text)
        end = len(carry) + length
        tokens = self._lex(source, 0, len(source))
        parts, position, restarts = [], 0, {0: reading}
        for kind, piece in self._runs(source, tokens):
            if position > end:
                break
            if kind == "line":
                restarts[position] = reading
            elif kind == "prose":
                view, reading = comments.read(piece, reading)
                parts.append(view)
            elif piece.strip():
                parts.append(stop(piece))
                reading = reading.after_code()
            else:
                # The blanks between two comments leave their sentence whole.
                parts.append(piece)
                reading = reading.after_code() if piece.count("\n") > 1 else reading
            position += len(piece)
        restart = self._restart(source, tokens, list(restarts), end)
        view = "".join(parts).ljust(end)[len(carry) : end]
        return view, (_shortened(source[restart:end]), restarts[restart])

    def _lex(self, source: str, start: int, stop: int) -> list[_Token]:
        """Return the tokens that start before `stop`, for a lexer that begins at `start`."""
        # CRLF has become " \n", where a lexer may want a line feed alone, as after <<<END.
        pieces = source[start:].split(" \n")
        text = "\n".join(pieces)
        blanks_removed = [end - 1 for end in accumulate(len(piece) + 1 for piece in pieces[:-1])]
        tokens, position, length = [], start, 0
        for _, kind, value in self._lexer.get_tokens_unprocessed(text + _closers(text)):
            if position >= stop:
                break
            if value:
                tokens.append(_Token(position, kind, value))
                length += len(value)
                position = start + length + bisect_left(blanks_removed, length)
        return tokens

    def _restart(self, source: str, tokens: list[_Token], lines: list[int], end: int) -> int:
        """Return a late line from which a fresh lexer reads what this one did.

        In the middle of an entry, a block or a here-document, it would not.
        """
        unindented = [line for line in lines if source[line : line + 1].strip()]
        stop = min(end + _CHECKED, len(source))
        for line in sorted({lines[-1], *unindented[-_RESTARTS_TRIED:]} - {0}, reverse=True):
            ours, fresh = (
                [token[:2] for token in found if line <= token.start < stop and token.text.strip()]
                for found in (tokens, self._lex(source, line, stop))
            )
            if ours == fresh:
                return line
        return 0

    def _runs(self, source: str, tokens: list[_Token]) -> Iterator[tuple[str, str]]:
        """Yield runs of "prose" and "code", and an empty "line" where lexing may start afresh."""
        run_kind, run_start = "code", 0
        last_code = ""
        in_string = is_doc = False
        for position, token, value in tokens:
            line_start = source.rfind("\n", max(position - 200, 0), position) + 1
            opens_line = position - line_start < 200 and not source[line_start:position].strip()
            is_string = _is_a(token, String)
            if is_string and not in_string:
                is_doc = self._is_docstring(
                    token, source[position : position + 4], last_code, opens_line
                )
            prose = is_doc if is_string else _is_a(token, Comment) and token not in _DIRECTIVES
            starts_afresh = _is_a(token, Comment.Single) or not (prose or in_string or is_string)
            # Minified code has no lines to start from.
            is_statement = last_code == ";" and not line_start and position - run_start > 200
            if is_statement and not opens_line:
                line_start, opens_line = position, True
            if opens_line and starts_afresh and not value.isspace() and run_start <= line_start:
                yield run_kind, source[run_start:line_start]
                yield "line", ""
                run_start = line_start
            kind = "prose" if prose else "code"
            if kind != run_kind:
                # A comment comes with its indent, which its later lines are measured by.
                cut = max(line_start, run_start) if prose and opens_line else position
                yield run_kind, source[run_start:cut]
                run_kind, run_start = kind, cut
            in_string = is_string
            if not prose and not value.isspace():
                last_code = value.rstrip()[-1]
        yield run_kind, source[run_start:]

    def _is_docstring(
        self, token: _TokenType, opening: str, last_code: str, opens_line: bool
    ) -> bool:
        if self._is_python:
            # Pygments misses an unclosed docstring, and takes a long argument for one.
            is_long = opening.lstrip("rRuU").startswith(('"""', "'''"))
            return is_long and opens_line and last_code not in tuple("([{,=+%\\")
        return _is_a(token, String.Doc) or (self._is_lisp and opens_line and last_code == ")")


def _closers(text: str) -> str:
    named = (
        closer.format(name) for opener, closer in _NAMED_CLOSERS for name in opener.findall(text)
    )
    return _CLOSERS + "".join(dict.fromkeys(named))


def _is_a(token: _TokenType, kind: _TokenType) -> bool:
    return token[: len(kind)] == kind


def _shortened(carry: str) -> str:
    """Drop lines from the middle of a long construct: how it opened and how it goes on remain."""
    if len(carry) <= _LONGEST_CARRY:
        return carry
    kept = _LONGEST_CARRY // 6
    head, tail = carry[:kept], carry[-kept:]
    return head[: head.rfind("\n") + 1 or None] + tail[tail.find("\n") + 1 :]


@lru_cache(maxsize=32)
def _scanner(lexer: type[Lexer]) -> CodeScanner:
    return CodeScanner(lexer(startinline=True))


@lru_cache(maxsize=64)
def scanner_of_language(language: str) -> CodeScanner | None:
    """Return the scanner for a language, if Pygments knows it."""
    try:
        return _scanner(lexers.find_lexer_class_by_name(language))
    except ClassNotFound:
        return None


@lru_cache(maxsize=64)
def scanner_of_file(name: str, opening: str) -> CodeScanner | None:
    """Return the scanner for a file's name; given an opening, only if that speaks for it too."""
    lexer = lexers.find_lexer_class_for_filename(name, opening or None)
    if lexer and opening and not lexer.analyse_text(opening):
        return None
    return _scanner(lexer) if lexer else None
