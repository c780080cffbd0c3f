"""Reading text that is already there: to accent it, strip it, or tell of one word."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from aigu.restorer import Word
from aigu.text.letters import compose, strip
from aigu.text.sentences import Sentence
from aigu.text.syntax_words import word_spans
from aigu.text.tokens import MAX_WORD_LENGTH
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.document import TooLargeError
from aigu_server.editing.rounds import Revision
from aigu_server.editing.windows import CONTEXT
from aigu_server.editing.words import WORD
from aigu_server.editing.workspace import Workspace

MAX_PASSAGE = 1_000_000
QUICK_REACH = 3000
"""How far around the cursor a request may read if editors make it unprompted."""
_PARAGRAPH_BREAK = re.compile(r"\n[ \t\r]*\n|\r[ \t]*\r")


class Options(NamedTuple):
    """A word in its sentence, and every way to write it, likeliest first."""

    start: int
    text: str
    spellings: list[tuple[str, float]]
    sentence: Sentence


def accent(
    workspace: Workspace,
    buffer: Buffer,
    start: int,
    end: int,
    check: Callable[[], None] = lambda: None,
    *,
    refused_too: bool = False,
) -> list[Revision]:
    """Return the accents missing from `start` to `end`. `check` is called often, and may raise.

    A user who asks for accents wants those that they `refused_too`; formatting on save does not.
    """
    _check_size(start, end)
    buffer.corrections.finish_edits(refusals_only=True)
    buffer.habits.read_beginning(buffer.view, workspace.entries())
    while end - start > 2 * QUICK_REACH and buffer.habits.read_some(
        buffer.view, workspace.entries()
    ):
        check()
    origin = max(start - CONTEXT, 0)
    prose = buffer.view.prose(origin, end + CONTEXT)
    revisions = []
    elsewhere = buffer.language.elsewhere(workspace.restorer, origin, end + CONTEXT)
    restorer = workspace.restorer_for(buffer)
    for word in restorer.words(prose, workspace.usages(buffer), origin, elsewhere):
        check()
        if word.start < end and word.end > start and is_missing(buffer, word, refused_too):
            revisions.append(Revision(word.start, strip(word.choice), word.choice))
    return _commanded(buffer, revisions)


def is_missing(buffer: Buffer, word: Word, refused_too: bool = False) -> bool:
    """Tell whether a bare word wants accents, which the user has not refused."""
    if word.choice.isascii() or (not refused_too and buffer.lives.is_refused(word.start)):
        return False
    return buffer.document.text(word.start, word.end) == strip(word.choice)


def unaccent(buffer: Buffer, start: int, end: int) -> list[Revision]:
    """Return the revisions that strip the text from `start` to `end`."""
    _check_size(start, end)
    words = WORD.finditer(buffer.document.text(start, end))
    bare = (Revision(start + word.start(), word[0], strip(word[0])) for word in words)
    return _commanded(buffer, [revision for revision in bare if revision.old != revision.new])


def _check_size(start: int, end: int) -> None:
    if end - start > MAX_PASSAGE:
        raise TooLargeError(
            f"a command takes at most {MAX_PASSAGE:,} characters; `aigu restore` takes any file"
        )


def _commanded(buffer: Buffer, revisions: list[Revision]) -> list[Revision]:
    buffer.corrections.commanded = {revision.new for revision in revisions}
    return revisions


def paragraph_at(buffer: Buffer, offset: int, reach: int = MAX_PASSAGE // 2) -> tuple[int, int]:
    """Return the span between the blank lines around `offset`, within `reach` of it."""
    origin = max(offset - reach, 0)
    text = buffer.document.text(origin, offset + reach)
    start, end = origin, origin + len(text)
    for gap in _PARAGRAPH_BREAK.finditer(text):
        if origin + gap.end() > offset:
            return start, origin + gap.start()
        start = origin + gap.end()
    return start, end


def words_before(workspace: Workspace, buffer: Buffer, offset: int) -> Iterator[Options]:
    """Yield the words that start at or before `offset`, nearest first, each read as if bare."""
    origin = max(offset - 2 * CONTEXT, 0)
    prose = buffer.view.prose(origin, offset + CONTEXT)
    # Without a full stop, the last sentence may still be being typed.
    elsewhere = buffer.language.elsewhere(workspace.restorer, origin, offset + CONTEXT)
    sentences = workspace.restorer.read(prose.rstrip() + " ", origin, elsewhere, finished=False)
    for sentence in reversed([s for s in sentences if s.starts[0] <= offset]):
        for at in reversed(range(len(sentence.tokens))):
            start, token = sentence.starts[at], sentence.tokens[at]
            is_word = compose(token).isalpha() and len(token) <= MAX_WORD_LENGTH
            if (
                start <= offset
                and is_word
                and buffer.document.text(start, start + len(token)) == token
            ):
                yield Options(start, token, _spellings(workspace, buffer, sentence, at), sentence)


def word_at(workspace: Workspace, buffer: Buffer, offset: int) -> Options | None:
    """Return the word that `offset` is in or just after."""
    word = next(words_before(workspace, buffer, offset), None)
    return word if word and offset <= word.start + len(word.text) else None


def _spellings(
    workspace: Workspace, buffer: Buffer, sentence: Sentence, at: int
) -> list[tuple[str, float]]:
    # Were the neighbours' accents evidence, cycling one word would change what another offers.
    text, tokens = sentence.tokens[at], list(map(strip, sentence.tokens))
    words = workspace.restorer_for(buffer).choose(
        [sentence._replace(tokens=tokens)], workspace.usages(buffer), at
    )
    word = next((word for word in words if word.start == sentence.starts[at]), None)
    shares = (
        {word.choice: word.confidence, **dict(word.alternatives)} if word else {tokens[at]: 1.0}
    )
    # Leave out the stray spellings that only names have.
    entry = workspace.restorer.model.entries.get(tokens[at])
    strays = {s.form for s in entry.spellings if not s.readings and s.form != entry.key}
    shares.setdefault(compose(text), 0.0)
    shares.setdefault(tokens[at], 0.0)
    return [
        (spelling, share)
        for spelling, share in shares.items()
        if spelling.lower() not in strays or share > 0.001 or spelling == text or not text.islower()
    ]


def reading(workspace: Workspace, buffer: Buffer, word: Options) -> str:
    """Return the tagger's tag for a word."""
    origin = word.sentence.starts[0]
    text = buffer.document.text(origin, word.sentence.starts[-1] + len(word.sentence.tokens[-1]))
    local = word.sentence._replace(starts=[start - origin for start in word.sentence.starts])
    spans = word_spans(local, text)
    tags = workspace.restorer.model.tagger.tag([text[start:end] for start, end in spans])
    return next(tag for (_, end), tag in zip(spans, tags, strict=True) if end > word.start - origin)
