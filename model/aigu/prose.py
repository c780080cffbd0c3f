"""The prose view of a whole text that is in memory."""

from aigu.markup import scanner_named
from aigu.markup.sniffing import OPENING
from aigu.text.addresses import mask_addresses


def prose_of(text: str, language: str) -> str:
    """Return `text` with all that is not prose in that language hidden."""
    scanner = scanner_named(language, text[:OPENING])
    if scanner is None:
        raise ValueError(
            f"unknown language {language!r}: use text, markdown, latex, html, "
            "or another that `aigu restore --language` takes"
        )
    scanner = scanner.for_finished([text])
    view, _ = scanner.scan(text, 0, len(text), scanner.initial)
    return mask_addresses(view)
