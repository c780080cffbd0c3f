"""Counting the tagger from treebanks, and re-estimating it on untagged text."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.selectors.hmm.tagger import (
    FILE_NAME,
    Tagger,
    key_for,
    normalise,
    signature,
    signature_key,
)
from aigu.selectors.hmm.tags import make_tag, part_of_speech
from aigu.selectors.hmm.transitions import BOUNDARY
from aigu.store import Array, pack_strings, write_arrays
from aigu.text import conllu
from aigu.words.lexicon import Lexicon
from aigu_train.sources import TrainingError, read_lines

Tagged = list[tuple[str, str]]

_BOUNDARY_STATE = "BOUNDARY -"
_WORDS_WITH_STATES = 100
_CLOSED_CLASSES = ("ADP", "ADV", "AUX", "CCONJ", "DET", "PRON", "PUNCT", "SCONJ")
_UNTAGGED_WEIGHT = 0.3
_MOST_ROUNDS = 3


@dataclass
class _Counts:
    trigrams: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    emissions: Counter[tuple[str, str]] = field(default_factory=Counter)


def read_treebank(path: Path) -> Iterator[tuple[Tagged, Tagged]]:
    """Yield each sentence twice: as words (de, le), and as written (du)."""
    try:
        for block in conllu.read_blocks(read_lines(path), str(path)):
            words = [(row[conllu.FORM], _tag(row)) for row in conllu.word_rows(block)]
            written = list(words)
            for row in reversed(block):
                first, dash, last = row[conllu.ID].partition("-")
                if dash and len(row) > 1:
                    span = slice(int(first) - 1, int(last))
                    written[span] = [(row[conllu.FORM], "+".join(tag for _, tag in words[span]))]
            if words:
                yield words, written
    except ValueError as error:
        raise TrainingError(str(error)) from error


def _tag(row: list[str]) -> str:
    features = dict(pair.split("=", 1) for pair in row[conllu.FEATS].split("|") if "=" in pair)
    return make_tag(row[conllu.UPOS], **features)


def train_tagger(
    folder: Path, treebanks: Sequence[Path], untagged: Sequence[list[str]], lexicon: Lexicon
) -> None:
    """Write the tagger's file, with as many rounds of Baum-Welch as help on held-out sentences."""
    sentences = [pair for path in treebanks for pair in read_treebank(path)]
    if not sentences:
        raise TrainingError("the treebanks hold no sentence")
    held_out = [words for words, _ in sentences[9::10]]
    counted = _count([pair for at, pair in enumerate(sentences) if at % 10 != 9], lexicon)
    tagger = Tagger(_arrays([counted]), lexicon)
    best, kept = _accuracy(tagger, held_out), _Counts()
    tqdm.write(f"Tagger, counted: {best:.2%} of held-out parts of speech")
    for number in range(1, _MOST_ROUNDS + 1):
        expected = _expect(tagger, untagged)
        tagger = Tagger(_arrays([counted, expected]), lexicon)
        accuracy = _accuracy(tagger, held_out)
        tqdm.write(
            f"Tagger, round {number}: {accuracy:.2%}, {'kept' if accuracy > best else 'dropped'}"
        )
        if accuracy <= best:
            break
        best, kept = accuracy, expected
    write_arrays(folder / FILE_NAME, _arrays([_count(sentences, lexicon), kept]))


def _count(sentences: Sequence[tuple[Tagged, Tagged]], lexicon: Lexicon) -> _Counts:
    closed = Counter(
        normalise(word).lower()
        for _, written in sentences
        for word, tag in written
        if tag.startswith(_CLOSED_CLASSES)
    )
    own_states = dict(closed.most_common(_WORDS_WITH_STATES))
    counts = _Counts()
    seen: set[tuple[str, bool, str]] = set()
    for versions in sentences:
        trigrams, emissions = Counter[tuple[str, str, str]](), Counter[tuple[str, str]]()
        for tagged in versions:
            words = [(normalise(word), tag) for word, tag in tagged]
            states = [_BOUNDARY_STATE] * 2
            for at, (word, tag) in enumerate(words):
                own = f" {word.lower()}" if word.lower() in own_states else ""
                states.append(f"{tag} {'C' if at and word[:1].isupper() else '-'}{own}")
                seen.add((word, at == 0, tag))
            states.append(_BOUNDARY_STATE)
            # What the two versions share is counted once.
            trigrams |= Counter(zip(states, states[1:], states[2:], strict=False))
            emissions |= Counter((key_for(word), tag) for word, tag in words)
        counts.trigrams.update(trigrams)
        counts.emissions.update(emissions)
    counts.emissions.update(
        (signature_key(signature(word, opening, lexicon)), tag) for word, opening, tag in seen
    )
    return counts


def _expect(tagger: Tagger, sentences: Iterable[list[str]]) -> _Counts:
    """Return the trigram counts that the tagger expects in untagged sentences."""
    counts = _Counts()
    for words in tqdm(sentences, "Tagger", unit="sentence", disable=None):
        columns = [tagger.column(word, at == 0) for at, word in enumerate(words)]
        columns.append((np.array([BOUNDARY]), np.ones(1)))
        for states, joint in tagger.transitions.trigram_posteriors(columns):
            for place in np.argwhere(joint > 0.1).tolist():
                first, second, third = (
                    tagger.states[s[at]] for s, at in zip(states, place, strict=True)
                )
                counts.trigrams[first, second, third] += _UNTAGGED_WEIGHT * joint[tuple(place)]
    return counts


def _arrays(parts: Sequence[_Counts]) -> dict[str, Array]:
    summed = sum((part.trigrams for part in parts), Counter[tuple[str, str, str]]())
    trigrams = {trigram: count for trigram, count in summed.items() if count >= _UNTAGGED_WEIGHT}
    emissions = sorted(parts[0].emissions.items())
    states = [_BOUNDARY_STATE, *sorted({third for *_, third in trigrams} - {_BOUNDARY_STATE})]
    numbers = {state: number for number, state in enumerate(states)}
    tags = {tag: n for n, tag in enumerate(sorted({state.split(" ")[0] for state in states}))}
    sizes = Counter(key for (key, _), _ in emissions)
    return {
        "states": pack_strings(states),
        "trigrams": np.array([[numbers[state] for state in states] for states in trigrams], "<u2"),
        "trigram_counts": np.array(list(trigrams.values())).clip(0, 60_000).astype("<f2"),
        "keys": pack_strings(sizes),
        "starts": np.cumsum([0, *sizes.values()]).astype("<i4"),
        "tags": np.array([tags[tag] for (_, tag), _ in emissions], "<u2"),
        "counts": np.array([count for _, count in emissions], "<f4"),
    }


def judge(tagger: Tagger, sentences: Iterable[Tagged]) -> Iterator[tuple[str, bool]]:
    """Yield each word, and whether the tagger finds its part of speech."""
    for sentence in sentences:
        guesses = tagger.tag([word for word, _ in sentence], contractions=False)
        for (word, tag), guess in zip(sentence, guesses, strict=True):
            yield word, part_of_speech(tag) == part_of_speech(guess)


def _accuracy(tagger: Tagger, sentences: Iterable[Tagged]) -> float:
    verdicts = [right for _, right in judge(tagger, sentences)]
    return sum(verdicts) / max(len(verdicts), 1)
