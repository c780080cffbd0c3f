"""Put the accents back into French text.

The names in `__all__` are the whole public interface; the submodules are internal.
"""

import threading
from collections.abc import Iterator
from os import PathLike

from aigu.model import load_model
from aigu.restorer import Restorer, Word, rewrite
from aigu.store import ModelError
from aigu.text.addresses import mask_addresses
from aigu.text.letters import strip
from aigu.text.tokens import TOKEN, key_of
from aigu.usage import Usage

__all__ = ["ModelError", "Word", "analyze", "restore", "strip"]

# A model keeps the states of the last sentence that it read.
_IN_USE = threading.Lock()


def restore(
    text: str,
    *,
    engine: str | None = None,
    model: str | PathLike[str] | None = None,
    spelling: str = "traditional",
    capitals: bool = True,
    ligatures: bool = True,
) -> str:
    """Return `text` with its accents and ligatures. Nothing else changes."""
    with _IN_USE:
        restorer = Restorer(load_model(model), engine, spelling, capitals, ligatures)
        return rewrite(text, _contested(restorer, mask_addresses(text)))


def analyze(
    text: str,
    *,
    engine: str | None = None,
    model: str | PathLike[str] | None = None,
    spelling: str = "traditional",
    capitals: bool = True,
    ligatures: bool = True,
) -> list[Word]:
    """Return each word of `text` in order, with what `restore` would write for it."""
    prose = mask_addresses(text)
    with _IN_USE:
        restorer = Restorer(load_model(model), engine, spelling, capitals, ligatures)
        chosen = {word.start: word for word in _contested(restorer, prose, bare_too=True)}
    return [
        chosen.get(token.start()) or Word(*token.span(), token[0], 1.0, ())
        for token in TOKEN.finditer(prose)
        if key_of(token[0])[0].isalpha()
    ]


def _contested(restorer: Restorer, prose: str, *, bare_too: bool = False) -> Iterator[Word]:
    usage = Usage()
    usage.observe(prose, restorer.model.entries)
    return restorer.words(prose, [usage], bare_too=bare_too)
