"""Telling what keys typed from what came in any other way."""

from __future__ import annotations

import time

_CONTROL, _ALT, _MAC_CONTROL = 2, 4, 8
_ENTER, _TAB, _BACKSPACE, _DELETE = 1280, 1282, 1283, 1286
# Writer holds keys back for a moment while more are waiting.
_SECONDS_TO_SHOW = 1.0
_MOST_UNSEEN = 300


def typed_by(code: int, character: str, modifiers: int) -> str | None:
    """Return the text that a key types: empty if it erases, and None if it is not typing."""
    if code in (_BACKSPACE, _DELETE):
        return ""
    if code in (_ENTER, _TAB):
        return "\n" if code == _ENTER else "\t"
    # Control with Alt is how Windows reports AltGr.
    is_shortcut = modifiers & (_CONTROL | _ALT | _MAC_CONTROL) not in (0, _CONTROL | _ALT)
    return character if character >= " " and not is_shortcut else None


class Keys:
    """The keys that have been pressed since the text was last seen to change."""

    def __init__(self) -> None:
        self._unseen: str | None = None
        self._may_correct_until = 0.0
        self._had_selection = False

    def note(self, typed: str | None, *, has_selection: bool) -> None:
        """Take a key, before Writer does."""
        if typed is not None:
            self._unseen = ((self._unseen or "") + typed)[-_MOST_UNSEEN:]
            self._had_selection = self._had_selection or has_selection
        # Erasing can join two paragraphs, and the text that comes in then was not typed.
        only_adds = typed and not self._had_selection
        self._may_correct_until = time.monotonic() + _SECONDS_TO_SHOW if only_adds else 0.0

    def forget(self) -> None:
        """Take it that the keys have done all that they will."""
        self._unseen, self._may_correct_until, self._had_selection = None, 0.0, False

    @property
    def whole_line(self) -> str:
        """The letters that Enter has come right after, if none of them has been seen yet."""
        return self._unseen[:-1] if self._unseen and self._unseen.endswith("\n") else ""

    @property
    def over_selection(self) -> str:
        """The letters that were typed in the place of a selection."""
        return self._unseen if self._unseen and self._had_selection else ""

    def explain(self, old: str, new: str, cursor: int) -> bool:
        """Tell whether keys changed `old` into `new`, with AutoCorrect's help or alone."""
        unseen, may_be_corrected = self._unseen, time.monotonic() < self._may_correct_until
        self.forget()
        if may_be_corrected:
            return True
        tail = _common_length(old[::-1], new[cursor:][::-1])
        old, new = old[: len(old) - tail], new[: len(new) - tail]
        head = _common_length(old, new)
        # Dead keys and input methods write a character with no key that can be heard.
        is_one_more = head == len(old) == len(new) - 1 == cursor - 1
        return is_one_more or (unseen is not None and new[head:] in unseen)


def _common_length(first: str, second: str) -> int:
    differences = (at for at, (one, other) in enumerate(zip(first, second)) if one != other)
    return next(differences, min(len(first), len(second)))
