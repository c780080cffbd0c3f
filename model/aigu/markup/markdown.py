"""Markdown and MDX."""

import re
from collections.abc import Iterator

from aigu.markup import links, skimming
from aigu.markup.common import SWITCHED_OFF
from aigu.markup.lines import LineScanner
from aigu.markup.markdown_blocks import RAW_STRETCHES, Blocks, Leaf, LineReading
from aigu.markup.markdown_inline import LABEL

_DEFINED = re.compile(rf"\[({LABEL})\]:")
# In a link, a definition, a tag or a wiki link; or by title, as Pandoc allows.
_TARGET = re.compile(
    r"""(?:\]\(\s*<?|\]:\s*<?|href=["'])(?:[\w./-]{0,99})#([^\s)>"']+)"""
    rf"|\[\[[^\[\]#|\n]{{0,99}}#([^\[\]|\n]+)|\]\[({LABEL})\]"
)


def _survey(text: str) -> Iterator[str]:
    yield from map(links.label_fact, _DEFINED.findall(text))
    yield from links.target_facts(map("".join, _TARGET.findall(text)))


def _skim(text: str) -> tuple[int, Blocks]:
    return skimming.restart(text, [SWITCHED_OFF, *RAW_STRETCHES], fences=True), Blocks()


def _scanner(*, is_mdx: bool) -> LineScanner:
    return LineScanner(
        lambda text, start, blocks, facts: LineReading(text, start, facts, is_mdx).after(blocks),
        Blocks(leaf=Leaf.START),
        _survey,
        _skim,
    )


SCANNER = _scanner(is_mdx=False)
MDX = _scanner(is_mdx=True)
