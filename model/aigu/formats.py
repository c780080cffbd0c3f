"""All that differs between model formats. A stored model must give the results it always gave."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from aigu.selectors import close_calls
from aigu.selectors.close_calls_1 import FixedCloseCalls
from aigu.selectors.collocations import Collocations
from aigu.words import languages, novelty
from aigu.words.entries import Selector
from aigu.words.guesser import Guesser
from aigu.words.languages import Languages
from aigu.words.lexicon import Lexicon


class Format(NamedTuple):
    """How a model's parts are opened, and how text is read for it."""

    open_guesser: Callable[[Path, Lexicon], tuple[Guesser, Languages | None]]
    add_close_calls: Callable[[Selector, Path], Selector]
    missing_files: tuple[str, ...]
    """Those that the newest format has, and this one has not."""
    splits_lists: bool
    """Whether short lines with no full stop are sentences of their own."""
    keeps_letters_bare: bool
    """Whether a letter that stands alone, other than à and ô, is always a name."""
    reads_inclusive_endings: bool
    """Whether invite·e·s is spelt as the word that its parts make."""
    spots_foreign_words: bool
    """Whether one foreign word in a French sentence is kept from the document's accents."""


def _guesser_with_judge(folder: Path, lexicon: Lexicon) -> tuple[Guesser, Languages]:
    leans = Languages(folder)
    return Guesser(folder, lexicon, novelty.Novelty(folder, lexicon, leans).sureness), leans


_FORMATS = {
    1: Format(
        open_guesser=lambda folder, lexicon: (Guesser(folder, lexicon), None),
        add_close_calls=lambda selector, folder: FixedCloseCalls(selector, Collocations(folder)),
        missing_files=(languages.FILE_NAME, novelty.FILE_NAME, close_calls.FILE_NAME),
        splits_lists=False,
        keeps_letters_bare=False,
        reads_inclusive_endings=False,
        spots_foreign_words=False,
    ),
    2: Format(
        open_guesser=_guesser_with_judge,
        add_close_calls=close_calls.CloseCalls,
        missing_files=(),
        splits_lists=True,
        keeps_letters_bare=True,
        reads_inclusive_endings=True,
        spots_foreign_words=True,
    ),
}


def format_of(lexicon: Lexicon) -> Format:
    """Return the format of the model that has this lexicon."""
    return _FORMATS[lexicon.version]
