"""Which of a document's text is prose that may be changed."""

from __future__ import annotations

import re

from aigu_writer.bridge import Uno

# Writer's, Word's and Pandoc's names. Writer gives its own in English, whatever its menus say.
_CODE_STYLE = re.compile(
    r"preformatted|source ?(text|code)|teletype|user entry|verbatim|macro text|\bcode\b"
    r"|html (keyboard|sample|typewriter|variable)",
    re.IGNORECASE,
)
_NOT_FREE_TEXT = ("Checkbox", "DataBindingXpath", "Date", "ListItems", "ShowingPlaceHolder")


class CodeStyles:
    """One family of styles: "ParagraphStyles" or "CharacterStyles"."""

    def __init__(self, model: Uno, family: str) -> None:
        self._styles = model.getStyleFamilies().getByName(family)
        self._known = {"": False, "Standard": False}
        if model.getURL().lower().endswith(".txt"):
            # Writer gives this style to the whole of a text file.
            self._known["Preformatted Text"] = False

    def has(self, name: str) -> bool:
        """Tell whether a style is for code, or comes from one that is."""
        if name not in self._known:
            self._known[name] = bool(_CODE_STYLE.search(name)) or (
                self._styles.hasByName(name)
                and self.has(self._styles.getByName(name).getParentStyle())
            )
        return self._known[name]


def holds_free_text(control: Uno) -> bool:
    """Tell whether a content control, which is a blank of a form, is for the user's own words."""
    return not any(getattr(control, name, None) for name in _NOT_FREE_TEXT)


def is_read_only(model: Uno) -> bool:
    """Tell whether a whole document is. Writer stops keys there, but not an extension."""
    if model.isReadonly():
        return True
    return bool(model.createInstance("com.sun.star.document.Settings").ProtectForm)


def is_protected(paragraph: Uno) -> bool:
    """Tell whether a paragraph is in a protected section, cell or frame."""
    start = paragraph.getStart()
    section, cell, frame = map(start.getPropertyValue, ("TextSection", "Cell", "TextFrame"))
    while section and not section.IsProtected:
        section = section.getParentSection()
    return bool(section or (cell and cell.IsProtected) or (frame and frame.ContentProtected))
