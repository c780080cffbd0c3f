"""The cycle key: which word it goes to."""

from itertools import islice

from aigu.text.letters import compose, strip
from aigu.usage import is_common
from aigu.words.entries import Entry
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.passages import Options, words_before
from aigu_server.editing.rounds import Revision
from aigu_server.editing.workspace import Workspace

_WORDS_SEARCHED = 12
# A rival is plausible with this share of the odds here, or of the word's uses anywhere.
_LIKELY_HERE, _COMMON_ELSEWHERE = 0.02, 0.1
# A spelling this much rarer than a very common word is not worth even a counted stop.
_NEGLIGIBLE, _VERY_COMMON = 1 / 1000, 100_000


def cycle(workspace: Workspace, buffer: Buffer, cursor: int, count: int | None) -> Revision | None:
    """Give its next spelling to the `count`th word before `cursor` that has a choice.

    Without a count, it is the word that the cursor is inside, or the nearest with a likely rival.
    """
    entries = workspace.entries()
    read = ((w, entries.get(strip(w.text))) for w in words_before(workspace, buffer, cursor - 1))
    choices = ((word, entry) for word, entry in read if _has_choice(word, entry))
    if count:
        word = next((word for word, _ in islice(choices, count - 1, None)), None)
    else:
        near = list(islice(choices, _WORDS_SEARCHED))
        meant = (w for w, entry in near if cursor < w.start + len(w.text) or _has_rival(w, entry))
        word = next(meant, near[0][0] if near else None)
    if word is None:
        return None
    spellings = [spelling for spelling, _ in word.spellings]
    return Revision(
        word.start, word.text, buffer.corrections.cycle(word.start, word.text, spellings)
    )


def _has_choice(word: Options, entry: Entry) -> bool:
    if len(word.spellings) < 2:
        return False
    bare = sum(spelling.occurrences for spelling in entry.spellings if spelling.form == entry.key)
    others = sum(spelling.occurrences for spelling in entry.spellings) - bare
    is_usual = bare > _VERY_COMMON and others < bare * _NEGLIGIBLE
    return not (is_usual and word.spellings[0][0] == word.text and word.spellings[0][1] > 0.99)


def _has_rival(word: Options, entry: Entry) -> bool:
    current = compose(word.text)
    if any(share >= _LIKELY_HERE for spelling, share in word.spellings if spelling != current):
        return True
    # Only the writer knows how a name or a new word is spelt.
    if not is_common(entry):
        return True
    uses = sum(spelling.occurrences for spelling in entry.spellings)
    rivals = (s for s in entry.spellings if s.readings and s.form != current.lower())
    return any(rival.occurrences >= _COMMON_ELSEWHERE * uses for rival in rivals)
