"""Hiding what is never French, in any kind of text: addresses, paths and identifiers."""

import re

from aigu.text.tokens import BREAK, JOINER, OPAQUE, matched_length

_IN_CHUNK = r"[^\s«»“”\"<>\ufffc]"
_CHUNK = re.compile(f"{_IN_CHUNK}*")
# Starting on a set of characters lets the search skip plain words at full speed.
_SUSPECT = re.compile(
    r"[@/\\_=$#\d.:(A-Z-](?:(?<=[@/\\_=$#\d])|(?<=[.:])(?=\w)|(?<=\w\()|(?<=[a-zß-ÿ\u2060][A-Z])|(?<=--)(?=\w))"
)
_OPENING = re.compile(r"(?:[(\[{'‘*]|(?i:[cdjlmnst]|\w{0,5}qu)['’])*")
_CLOSING = ".,;:!?…)]}'’*"
_WHOLE = re.compile(
    r"""
    :// | ^(?:www\.|mailto:|tel:|urn:|doi:) | @ | \\\w
    | ^(?:~\w{0,32}|\.{1,2})?/[\w.]   # an absolute, home or explicit relative path
    | ^\.[^\W\d] | ^--\w | ^[$\#]\w   # a dot file, an option, a variable, a hash tag
    | \w\.[a-z] | [A-Z]\.[A-Z]{2,4}$ | [a-z]\.[A-Z]{2,4}$ | \w::\w | \w=\S
    | /.*[_.]\w | _.*/ | _\w*[(\[]\w
    """,
    re.VERBOSE,
)
_ORDINAL = re.compile(r"(?:\d+|[IVXL]+)(?:i?[eè]me|[eè]re)s?")
_IN_NAME = rf"[\w\u0300-\u036f{JOINER}]"
_NAME = re.compile(rf"(?<!{_IN_NAME}){_IN_NAME}+(\(\)|\((?=\w+[,_]))?")
_CAMEL_CASE = re.compile(rf"[a-zß-ÿ]{JOINER}*[A-Z]")
# As in "ls -la". A dash that opens a line is a bullet.
_SHORT_OPTION = re.compile(
    rf"-(?:(?<=[^\s:;,!?{BREAK}][ \t\xa0\u202f]-)|(?<=\s[(\[\"'“‘«]-)|(?<=\w  -)|(?<=-\w, -)"
    # In a list of options, what follows tells.
    rf"|(?<![^\s{BREAK}]-)(?=[a-z]{{1,3}}(?:  |\t|, -| :| ?{BREAK})))"
    rf"[a-zA-Z]{{1,3}}(?![\w'’{JOINER}-])"
)
# Only quotation marks tell where a name with spaces starts.
_QUOTED_FILE = re.compile(
    r"[\"“«](?<!\S.)(?:(?<=«)\s)?(?:[\w'’/\\:~()-]{1,80} ){1,6}[\w'’/\\()-]{1,80}"
    r"\.(?i:pdf|docx?|xlsx?|pptx?|od[tsp]|txt|md|tex|csv|zip|jpe?g|png|gif|svg|mp[34])(?=\s?»|[\"”])"
)
# Inclusive endings (étudiant.e.s). Without their ".s", most could be a country's domain.
_INCLUSIVE = re.compile(
    r"[^\W\d_]{3,}(?:\.(?:e|t?rice|euse|[eè]re)s?(?<![^eé]\.es)|\.(?:[lnstv]?e|t?rice|euse|[eè]re)\.s)"
)
_INCLUSIVE_WITH_SLASHES = re.compile(
    r"(?i:(?:[^\W\d_]+-)*[^\W\d_]{3,}/(?:[lnstv]?e|t?rice|euse|[eè]re)/(?:s|x|aux))"
)
# Folder names that make "a/b" a path rather than a choice between two words.
_FOLDER = re.compile(r"(?:^|/)(?:src|docs?|lib|bin|usr|etc|var|tmp|home|tests?|img|origin|feat)/")
_LONGEST_CHUNK = 2000


def mask_addresses(prose: str) -> str:
    """Return `prose` with each address, path, file name and identifier made opaque."""
    prose = _SHORT_OPTION.sub(lambda option: OPAQUE * len(option[0]), prose)
    prose = _QUOTED_FILE.sub(lambda name: name[0][0].ljust(len(name[0]), OPAQUE), prose)
    parts: list[str] = []
    done, backwards = 0, prose[::-1]
    while suspect := _SUSPECT.search(prose, done):
        at = suspect.start()
        start = at - matched_length(_CHUNK, backwards, len(prose) - at)
        end = at + matched_length(_CHUNK, prose, at)
        parts += prose[done:start], _mask_chunk(prose[start:end])
        done = end
    return "".join(parts) + prose[done:]


def _mask_chunk(chunk: str) -> str:
    if len(chunk) > _LONGEST_CHUNK:
        return OPAQUE * len(chunk)
    start = matched_length(_OPENING, chunk)
    core = chunk[start:].rstrip(_CLOSING)
    if _is_address(core):
        return chunk[:start] + OPAQUE * len(core) + chunk[start + len(core) :]
    return _NAME.sub(_mask_identifier, chunk)


def _is_address(core: str) -> bool:
    if "/" in core and (core.count("/") > 1 or core.endswith("/") or _FOLDER.search(core)):
        return any(map(str.isalpha, core)) and not _INCLUSIVE_WITH_SLASHES.fullmatch(core)
    return bool(_WHOLE.search(core)) and not _INCLUSIVE.fullmatch(core)


def _mask_identifier(match: re.Match[str]) -> str:
    name = match[0]
    if name.isdigit() or _ORDINAL.fullmatch(name):
        return name
    if match[1] or "_" in name or any(map(str.isdecimal, name)) or _CAMEL_CASE.search(name):
        return OPAQUE * len(name)
    return name
