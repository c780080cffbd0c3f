"""Samples, in which an accent marks prose: whatever is bare must stay so."""

from functools import cache

import aigu
from aigu.markup import scanner_for
from aigu.model import load_model
from aigu.restorer import Restorer, rewrite
from aigu_server.files import streaming
from desk import Desk


@cache
def _restorer():
    return Restorer(load_model())


def read_with(scanner, text):
    passages = streaming.passages([text], scanner.for_finished([text]))
    return "".join(rewrite(part, _restorer().words(view)) for part, view in passages)


def restored(name, text):
    return read_with(scanner_for("", name, text[:4000], is_typed=False), text)


def typed(name, keys):
    desk = Desk()
    desk.buffer.identify("", name)
    return desk.type(keys)


def warning(name, text):
    return scanner_for("", name, text[:4000], is_typed=False).for_finished([text]).unread


def check(name, sample):
    """It comes back from its bare text with either line end, wherever a scan is cut."""
    for text in (sample, sample.replace("\n", "\r\n")):
        result = restored(name, aigu.strip(text))
        assert result == text, result
        scanner = scanner_for("", name, text)
        whole = scanner.scan(text, 0, len(text), scanner.initial)[0]
        assert len(whole) == len(text)
        for step in (1, 7):
            words = _words(_in_steps(scanner, text, step))
            assert words == _words(whole), words


def check_typed(name, sample):
    result = typed(name, aigu.strip(sample))
    assert result == sample, result


def _in_steps(scanner, text, step):
    view, state = "", scanner.initial
    while len(view) < len(text):
        more, state = scanner.scan(text, len(view), min(len(view) + step, len(text)), state)
        view += more
    return view


def _words(view):
    return "".join(c if c.isalpha() or c == "\u2060" else " " for c in view)
