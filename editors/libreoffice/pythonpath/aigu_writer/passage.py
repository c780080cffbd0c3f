"""Paragraphs as the one text that the server reads, and the way back from it to the document.

A paragraph's own string will not do: a field is many characters there and one step for a cursor.
Only inside one of Writer's "portions" of plain text do characters and steps agree.
"""

from __future__ import annotations

from bisect import bisect_right
from typing import Iterator, NamedTuple

from aigu_writer.bridge import Uno
from aigu_writer.prose import CodeStyles, holds_free_text, is_protected

_MASK = "\ufffc"
# Portions that take no room in a word.
_UNSEEN = ("Annotation", "AnnotationEnd", "Ruby", "SoftPageBreak", "TextFieldSeparator")
_RANGES = ("Bookmark", "DocumentIndexMark", "ReferenceMark")
_FIELD_DEPTH = {"TextFieldStart": 1, "TextFieldEnd": -1}


class Run(NamedTuple):
    """A portion, and what stands for it in the passage's text."""

    start: int
    text: str
    portion: Uno
    is_prose: bool


class Passage:
    """What is not prose is masked, and what a tracked change has deleted is left out."""

    def __init__(self, model: Uno, paragraphs: list[Uno], *, masks_protected: bool = False) -> None:
        self._model, self._paragraphs, self._masks_protected = model, paragraphs, masks_protected
        self._paragraph_styles = CodeStyles(model, "ParagraphStyles")
        self._character_styles = CodeStyles(model, "CharacterStyles")
        self._is_deleted, self._field_depth = False, 0
        self._lines: list[tuple[int, list[Run]]] = []
        """Where each paragraph starts, and its runs."""
        start = 0
        for paragraph in paragraphs:
            runs = self._read(paragraph, start)
            self._lines.append((start, runs))
            start += sum(len(run.text) for run in runs) + 1
        self._runs = [run for _, runs in self._lines for run in runs]
        self._starts = [run.start for run in self._runs]
        self.text = "\n".join("".join(run.text for run in runs) for _, runs in self._lines)

    def again(self) -> Passage:
        """Read the same paragraphs as they are now."""
        return Passage(self._model, self._paragraphs, masks_protected=self._masks_protected)

    def run_at(self, offset: int) -> Run | None:
        """Return the run that holds a character, if that is prose."""
        index = bisect_right(self._starts, offset) - 1
        run = self._runs[index] if index >= 0 else None
        return run if run and run.is_prose and offset < run.start + len(run.text) else None

    def offset_of(self, place: Uno) -> int | None:
        """Return where a place of the document is in the text, if it is in these paragraphs."""
        paragraph = place.TextParagraph
        if paragraph not in self._paragraphs:
            return None
        start, runs = self._lines[self._paragraphs.index(paragraph)]
        text = paragraph.getText()
        for run in reversed(runs):
            if text.compareRegionStarts(run.portion, place) > 0:
                cursor = text.createTextCursorByRange(run.portion.getStart())
                cursor.gotoRange(place, True)
                return run.start + min(max(len(string_of(cursor)), 1), len(run.text))
        return start

    def _read(self, paragraph: Uno, start: int) -> list[Run]:
        is_prose = not self._paragraph_styles.has(paragraph.getPropertyValue("ParaStyleName"))
        is_prose = is_prose and not (self._masks_protected and is_protected(paragraph))
        runs: list[Run] = []
        is_first_mark = True
        for portion, kind in _portions(paragraph):
            if kind == "Redline":
                if portion.RedlineType == "Delete":
                    self._is_deleted = portion.IsStart
                    # Only its end shows of a deletion that starts in a paragraph above.
                    runs = [] if is_first_mark and not self._is_deleted else runs
                    is_first_mark = False
            elif kind in _FIELD_DEPTH:
                self._field_depth += _FIELD_DEPTH[kind]
                if self._field_depth < 0:
                    self._field_depth = 0
                    runs = [_masked(run) for run in runs]
            elif kind in _RANGES:
                # No letter can be put inside a range beside its last one, if that is a run alone.
                if (
                    runs
                    and len(runs[-1].text) == 1
                    and not (portion.IsStart or portion.IsCollapsed)
                ):
                    runs[-1] = _masked(runs[-1])
            elif not self._is_deleted and kind not in _UNSEEN:
                text, is_words = self._text_of(portion, kind, may_be_prose=is_prose)
                if text:
                    at = runs[-1].start + len(runs[-1].text) if runs else start
                    runs.append(Run(at, text, portion, is_words))
        return runs

    def _text_of(self, portion: Uno, kind: str, *, may_be_prose: bool) -> tuple[str, bool]:
        if kind != "Text":
            return "\n" if kind == "LineBreak" else _MASK, False
        text = string_of(portion)
        if may_be_prose and not self._field_depth:
            style, is_hidden = portion.getPropertyValues(("CharStyleName", "CharHidden"))
            if not is_hidden and not self._character_styles.has(style or ""):
                return text, True
        return _MASK * len(text), False


def _masked(run: Run) -> Run:
    return run._replace(text=_MASK * len(run.text), is_prose=False)


def string_of(text_range: Uno) -> str:
    """Return the text of a range, with one character for a line break on any system."""
    return str(text_range.getString()).replace("\r\n", "\n")


def elements(container: Uno) -> Iterator[Uno]:
    """Yield the paragraphs and tables of a text, or the portions of a paragraph."""
    enumeration = container.createEnumeration()
    while enumeration.hasMoreElements():
        yield enumeration.nextElement()


def _portions(paragraph: Uno) -> Iterator[tuple[Uno, str]]:
    for portion in elements(paragraph):
        kind = portion.getPropertyValue("TextPortionType")
        if kind == "ContentControl" and holds_free_text(portion.ContentControl):
            yield from _portions(portion.ContentControl)
        else:
            yield portion, kind
