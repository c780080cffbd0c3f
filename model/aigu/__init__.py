"""Put the accents back into French text.

The names in `__all__` are the whole public interface; the submodules are internal.
"""

import re
import threading
from collections.abc import Iterator
from dataclasses import replace
from os import PathLike
from types import UnionType

from aigu.model import load_model
from aigu.restorer import Restorer, Word, rewrite
from aigu.store import ModelError
from aigu.text import letters
from aigu.text.addresses import mask_addresses
from aigu.text.tokens import TOKEN, key_of, pieces_of
from aigu.usage import Usage

__all__ = ["ModelError", "Word", "analyze", "restore", "strip"]

# A model keeps the states of the last sentence that it read.
_IN_USE = threading.Lock()


def restore(
    text: str,
    *,
    language: str | None = None,
    engine: str | None = None,
    model: str | PathLike[str] | None = None,
    spelling: str = "traditional",
    capitals: bool = True,
    ligatures: bool = True,
) -> str:
    """Return `text` with its accents and ligatures. Nothing else changes.

    With a `language` such as "markdown", "latex" or "python", only the prose in it is accented.
    """
    _check_types(text, language, engine, model, spelling)
    prose = _prose(text, language)
    with _IN_USE:
        restorer = Restorer(load_model(model), engine, spelling, capitals, ligatures)
        return rewrite(text, _contested(restorer, prose))


def analyze(
    text: str,
    *,
    language: str | None = None,
    engine: str | None = None,
    model: str | PathLike[str] | None = None,
    spelling: str = "traditional",
    capitals: bool = True,
    ligatures: bool = True,
) -> list[Word]:
    """Return each word of the prose in `text`, in order, with what `restore` would write for it."""
    _check_types(text, language, engine, model, spelling)
    prose = _prose(text, language)
    with _IN_USE:
        restorer = Restorer(load_model(model), engine, spelling, capitals, ligatures)
        chosen = {word.start: word for word in _contested(restorer, prose, bare_too=True)}
    tokens = (token for token in TOKEN.finditer(prose) if key_of(token[0])[0].isalpha())
    return [_word(text, token, chosen) for token in tokens]


def strip(text: str) -> str:
    """Return `text` as a keyboard without French letters would have typed it."""
    _expect("text", text, str, "a str")
    return letters.strip(text)


def _prose(text: str, language: str | None) -> str:
    if language is None:
        return mask_addresses(text)
    from aigu.prose import prose_of

    return prose_of(text, language)


def _word(text: str, token: re.Match[str], chosen: dict[int, Word]) -> Word:
    """Return the word of a token. The soft hyphens or markup inside it stay in each spelling."""
    start, end = token.span()
    found = [chosen[start + at] for at, _ in pieces_of(token[0]) if start + at in chosen]
    if not found:
        return Word(start, end, text[start:end], 1.0, ())
    if len(found) == 1 and (found[0].start, found[0].end) == (start, end):
        return found[0]
    local = [replace(word, start=word.start - start, end=word.end - start) for word in found]
    doubtful = min(local, key=lambda word: word.confidence)

    def spelt(piece: str) -> str:
        words = (replace(word, choice=piece) if word is doubtful else word for word in local)
        return rewrite(text[start:end], words)

    others = tuple((spelt(piece), share) for piece, share in doubtful.alternatives)
    return Word(start, end, spelt(doubtful.choice), doubtful.confidence, others)


def _check_types(
    text: object, language: object, engine: object, model: object, spelling: object
) -> None:
    _expect("text", text, str, "a str")
    _expect("language", language, str | None, "a str or None")
    _expect("engine", engine, str | None, "a str or None")
    _expect("model", model, str | PathLike | None, "a path or None")
    _expect("spelling", spelling, str, "a str")


def _expect(name: str, value: object, kind: type | UnionType, wanted: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def _contested(restorer: Restorer, prose: str, *, bare_too: bool = False) -> Iterator[Word]:
    usage = Usage()
    usage.observe(prose, restorer.model.entries)
    return restorer.words(prose, [usage], bare_too=bare_too)
