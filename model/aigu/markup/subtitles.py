"""Subtitles: SubRip, WebVTT and SubStation Alpha. A sentence may run over several cues."""

import re
from functools import cache

from aigu.markup.common import PHRASE, switch
from aigu.markup.html import ENTITY
from aigu.markup.scanner import (
    LINE_END,
    PARAGRAPH_END,
    Mode,
    Rule,
    TableScanner,
    blank,
    keep,
    opaque,
    silent,
    stop,
    until,
)

_TIME = r"\d{1,3}:\d{1,2}(?::\d{1,2})?(?:[,.:]\d{1,3})?"
_TIMING = rf"[ \t]{{0,9}}{_TIME}(?: {{0,9}}--?>[^\n]{{0,200}}|,{_TIME} ?)"
# The lines of a cue are as short as the screen asks, so only a capital or a dash tells of a new
# sentence.
_GOES_ON = r"(?=(?:[ \t]|<[^<>\n]{1,60}>|\{[^{}\n]{1,60}\}){0,4}[a-zà-ÿœ\d])"


def _wrap(text: str) -> str:
    """The end of a line, and all that is hidden before the next."""
    return "\n".ljust(len(text))


_TAGS = [
    Rule(r"(?i:<br ?/?>)", _wrap),
    # A speaker's name, or how a word is pronounced.
    Rule(r"<v[ .][^<>\n]{0,200}>?", blank),
    Rule(r"<rt\b", blank, until("</r(?:t|uby)>", blank, LINE_END)),
    Rule(r"</?(?:[A-Za-z]|\d{1,3}:)[^<>\n]{0,280}(?:>|$)", silent),
    Rule(r"\{(?:\\|[A-Za-z]:)[^{}\n]{0,280}\}?|\{/?[biu]\}", silent),
    ENTITY,
]
_SUBSTATION_BREAKS = [
    Rule(rf"\\[Nn]{_GOES_ON}|\\h", blank),
    Rule(r"\\[Nn]", _wrap),
]

_NUMBER = r"[ \t\ufeff]{0,9}\d{1,9}[ \t]{0,9}"
_SUBRIP_RULES = [
    Rule(rf"\n(?:[ \t]{{0,9}}\n){{0,5}}(?:{_NUMBER}\n)?{_TIMING}\n?", _wrap),
    Rule(rf"\n{_GOES_ON}", blank),
    *_SUBSTATION_BREAKS,
    *_TAGS,
]
# Emacs has templates of code named .srt, so nothing is prose before a first time.
_FIRST_CUE = Rule(rf"^{_TIMING}\n", blank, Mode(keep, _SUBRIP_RULES, r"\n<{&\\"))
SUBRIP = TableScanner(Mode(blank, [_FIRST_CUE], r"\n"))

_CUE = Mode(
    keep,
    [
        Rule(rf"\n(?=[ \t]{{0,200}}\n|{_TIMING})", keep, leave=True),
        # A track of data for a program has JSON for its cues.
        Rule(r'^\[?\{(?=\s{0,40}")', stop, until(PARAGRAPH_END, blank)),
        Rule(rf"\n{_GOES_ON}", blank),
        *_TAGS,
    ],
    r"\n<{&",
)
_NOTE = Mode(keep, [Rule(PARAGRAPH_END, stop, leave=True)], r"\n")
_WEBVTT_RULES = [
    switch("^NOTE"),
    Rule(rf"^{_TIMING}\n", blank, _CUE),
    Rule(rf"^NOTE\s{{1,2}}(?={PHRASE})(?![\w-]{{1,40}}[:=])", stop, _NOTE),
]
WEBVTT = TableScanner(Mode(blank, _WEBVTT_RULES, r"\n"))

_DRAWING = Mode(
    opaque, [Rule(rf"\{{[^{{}}\n]{{0,200}}\\p0[^{{}}\n]{{0,80}}\}}|{LINE_END}", blank, leave=True)]
)
_DIALOGUE = Mode(
    keep,
    [
        Rule(r"\n", keep, leave=True),
        Rule(r"\{[^{}\n]{0,200}\\p[1-9]", blank, _DRAWING),
        # Whatever is in braces is not shown, even if it is no command.
        Rule(r"\{", silent, until(r"\}", silent, LINE_END)),
        *_SUBSTATION_BREAKS,
    ],
    r"\n{\\",
)
_USUAL_COMMAS = 9


def _after_format(line: re.Match[str]) -> Mode:
    return _events(line[0].count(","))


@cache
def _events(commas: int) -> Mode:
    """The text is an event's last field."""
    rules = [
        switch("^;"),
        Rule(rf"^Dialogue:(?:[^,\n]{{0,99}},){{{commas}}}", blank, _DIALOGUE),
        Rule(r"^Format:[^\n]{0,200}, ?Text ?$", blank, _after_format, leave=True),
    ]
    return Mode(blank, rules, r"\n")


SUBSTATION = TableScanner(_events(_USUAL_COMMAS))
