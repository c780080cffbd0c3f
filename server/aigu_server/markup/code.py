"""Source code, where only comments and docstrings are prose. Pygments finds them."""

import re
from collections.abc import Hashable, Iterator
from typing import Any

from pygments import lexers
from pygments.lexer import Lexer
from pygments.token import Comment, String, _TokenType
from pygments.util import ClassNotFound

from aigu_server.markup.common import OFF, ON
from aigu_server.markup.scanner import REACH, blank, opaque, plain_line_ends, stop

# Closes a comment that is still being typed, or that the end of the text cuts short.
_CLOSERS = "\n*/ --> -} *) ]] |#\n"
_WINDOW = 2000
_LONGEST_CARRY = 1600
_DIRECTIVES = Comment.Preproc, Comment.PreprocFile, Comment.Hashbang
_SWITCH = re.compile(f"(?P<off>{OFF})|{ON}")
_NOT_PROSE = re.compile(
    r"""
    (?P<marker> ^[ \t]{0,200}(?:[rRuU](?=["']))?[-#/*;%!"'<{(|=]+ | [-*/"'>})#|]{2,9}[ \t]{0,9}$ )
    | (?P<line> >>>.* | \.\.\.\ .* | \b(?:noqa|type:|pylint:|eslint-|coding[:=]).* )
    # Code that was commented out: a statement, what is assigned to, a call.
    | (?<=[-\#/*;%])[ \t]{0,40}(?:
        [a-zà-ÿ}][^\n]{0,200}(?:[)\]];|\{)[ \t]{0,9}$ | (?:return|import)\ \S{1,99}[ \t]{0,9}$
        | (?:(?:const|let|var)\ )?[a-zà-ÿ_][\w.]{0,60}\ [-+]?=\  )
    | \b[a-zà-ÿ]\w{0,60}\((?!(?:[lnstv]?e|t?rice|euse|[eè]re)?[sx]?\))[^ )\n]{0,99}\)
    | `+[^`\n]*`* | :(?:param|type|raises?|var)\ [^:\n]{0,99}:? | (?<!\w):\w{1,20}:
    | [@\\](?:param|arg|throws)\ +(?:\{[^}\n]{0,99}\}\ +)?\S+
    | \{@[^}\n]{0,99}\}? | </?\w[^<>\n]{0,99}>
    | ^\ {4,40}[a-z]\w*(?:\ \([^)\n]{0,99}\))?:   # an argument's name in a docstring
    """,
    re.VERBOSE | re.MULTILINE,
)


class CodeScanner:
    """A `Scanner`. A lexer cannot resume, so the state is the text to lex again before going on."""

    initial = ("", False)

    def __init__(self, lexer: Lexer) -> None:
        self._lexer = lexer
        self._is_python = "python" in lexer.aliases
        self._is_lisp = "Lisp" in lexer.name or lexer.name == "Clojure"

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """See `Scanner`."""
        views = []
        # Some lexers take quadratic time on odd input, so they never get much at once.
        for first in range(start, stop, _WINDOW):
            last = min(first + _WINDOW, stop)
            view, state = self._scan_window(text[first : last + REACH], last - first, state)
            views.append(view)
        return "".join(views), state

    def _scan_window(self, text: str, length: int, state: tuple[str, bool]) -> tuple[str, Hashable]:
        carry, off = state
        source = carry + plain_line_ends(text)
        end = len(carry) + length
        parts, position = [], 0
        restart, off_at_restart = 0, off
        for kind, piece in self._runs(source + _CLOSERS):
            if position > end:
                break
            if kind == "line":
                restart, off_at_restart = position, off
            elif kind == "prose":
                view, off = _comment_view(piece, off)
                parts.append(view)
            else:
                parts.append(_code_view(piece))
            position += len(piece)
        carry_on = source[restart:end]
        if len(carry_on) > _LONGEST_CARRY:
            carry_on = carry_on[: _LONGEST_CARRY // 4] + carry_on[-_LONGEST_CARRY // 4 :]
        return "".join(parts).ljust(end)[len(carry) : end], (carry_on, off_at_restart)

    def _runs(self, source: str) -> Iterator[tuple[str, str]]:
        """Yield runs of "prose" and "code", and an empty "line" where lexing may start afresh."""
        run_kind, run_start, position = "code", 0, 0
        last_code = ""
        in_string = is_doc = False
        for _, token, value in self._lexer.get_tokens_unprocessed(source):
            if not value:
                continue
            line_start = source.rfind("\n", max(position - 200, 0), position) + 1
            opens_line = position - line_start < 200 and not source[line_start:position].strip()
            is_string = _is_a(token, String)
            if is_string and not in_string:
                is_doc = self._is_docstring(
                    token, source[position : position + 4], last_code, opens_line
                )
            prose = is_doc if is_string else _is_a(token, Comment) and token not in _DIRECTIVES
            starts_afresh = _is_a(token, Comment.Single) or not (prose or in_string or is_string)
            if opens_line and starts_afresh and not value.isspace() and run_start <= line_start:
                yield run_kind, source[run_start:line_start]
                yield "line", ""
                run_start = line_start
            kind = "prose" if prose else "code"
            if kind != run_kind:
                yield run_kind, source[run_start:position]
                run_kind, run_start = kind, position
            in_string = is_string
            if not prose and not value.isspace():
                last_code = value.rstrip()[-1]
            position += len(value)
        yield run_kind, source[run_start:]

    def _is_docstring(
        self, token: _TokenType, opening: str, last_code: str, opens_line: bool
    ) -> bool:
        if self._is_python:
            # Pygments misses an unclosed docstring, and takes a long argument for one.
            is_long = opening.lstrip("rRuU").startswith(('"""', "'''"))
            return is_long and opens_line and last_code not in tuple("([{,=+%\\")
        return _is_a(token, String.Doc) or (self._is_lisp and opens_line and last_code == ")")


def _is_a(token: _TokenType, kind: _TokenType) -> bool:
    return token[: len(kind)] == kind


def _code_view(code: str) -> str:
    # The blanks between two comments leave their sentence whole.
    return code if code.isspace() else stop(code)


def _comment_view(comment: str, off: bool) -> tuple[str, bool]:
    """Return the view of a comment, and whether Aigu is switched off after it."""
    view = _NOT_PROSE.sub(lambda m: blank(m[0]) if m.lastgroup else opaque(m[0]), comment)
    parts: list[str] = []
    start = 0
    for switch in _SWITCH.finditer(comment):
        parts += (blank if off else str)(view[start : switch.start()]), stop(switch[0])
        start, off = switch.end(), bool(switch["off"])
    return "".join([*parts, (blank if off else str)(view[start:])]), off


def code_scanner(language: str = "", file_name: str = "") -> CodeScanner | None:
    """Return a scanner by language name, or else by file name, if Pygments knows it."""
    try:
        if language:
            return CodeScanner(lexers.get_lexer_by_name(language, startinline=True))
        return CodeScanner(lexers.get_lexer_for_filename(file_name, startinline=True))
    except ClassNotFound:
        return None
