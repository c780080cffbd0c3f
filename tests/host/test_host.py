"""The native-messaging host, spoken to as a browser does."""

import io
import json
import struct

import pytest

from aigu_server.lsp import native_messaging
from aigu_server.lsp.framing import OversizedError
from aigu_server.lsp.native_messaging import NativeMessaging
from support import run

ORIGIN = "chrome-extension://" + "a" * 32 + "/"


def frame(data):
    return struct.pack("=I", len(data)) + data


def request(number, method, **params):
    message = {"jsonrpc": "2.0", "id": number, "method": method, "params": params}
    return frame(json.dumps(message, ensure_ascii=False).encode())


def accent(number, text):
    return request(
        number, "aigu/field", id=str(number), text=text, cursor=0, typed=False, action="accent"
    )


def messages(output):
    found = []
    while output:
        (length,) = struct.unpack("=I", output[:4])
        assert length <= 1024 * 1024
        found.append(json.loads(output[4 : 4 + length]))
        output = output[4 + length :]
    return found


def replies(*sent, arguments=(ORIGIN,)):
    stdin = b"".join([request(0, "initialize", capabilities={}), *sent])
    return [reply for reply in messages(run(*arguments, stdin=stdin).stdout) if "id" in reply][1:]


@pytest.mark.parametrize(
    "arguments",
    [
        [ORIGIN],
        [ORIGIN, "--parent-window=0"],
        ["/home/some one/.mozilla/native-messaging-hosts/aigu.json", "aigu@aigu.invalid"],
        ["host"],
        ["host", ORIGIN, "--parent-window=0"],
    ],
)
def test_it_starts_with_each_browsers_arguments(arguments):
    [reply] = replies(accent(1, "😀 très tot"), arguments=arguments)
    assert reply["result"]["edits"] == [{"start": 9, "end": 10, "text": "ô"}]


def test_a_file_given_without_a_command_is_still_a_mistake():
    assert b"invalid choice" in run("notes.json", "more.json", status=2).stderr


def test_a_reply_too_large_for_a_browser_is_an_error_and_the_port_lives_on(dictionary):
    dictionary.parent.mkdir(parents=True)
    words = ("".join(chr(97 + int(digit)) for digit in str(n)) + "x" * 55 for n in range(15_000))
    dictionary.write_text("".join(f"never {word}\n" for word in words))
    large, small = replies(request(1, "aigu/words"), accent(2, "Il a deja"))
    assert (large["id"], large["error"]["code"]) == (1, -32803)
    assert "at most 1 MB" in large["error"]["message"]
    assert small["result"]["edits"]


@pytest.mark.parametrize("large", [{"method": "x" * 2_000_000}, {"id": "x" * 2_000_000}])
def test_what_cannot_become_an_error_becomes_a_warning(large):
    sink = io.BytesIO()
    NativeMessaging(io.BytesIO(), sink).write(json.dumps(large).encode())
    [warning] = messages(sink.getvalue())
    assert "at most 1 MB" in warning["params"]["message"]


def test_bad_messages_get_errors_and_a_cut_one_ends_it():
    sent = frame(b""), frame(b"\xff{"), frame(b"[]"), accent(1, "deja"), accent(2, "ete")[:-3]
    *errors, last = replies(*sent)
    assert [reply["error"]["code"] for reply in errors] == [-32700, -32700, -32600]
    assert last["id"] == 1


def test_reading_goes_on_after_an_oversized_message(monkeypatch):
    monkeypatch.setattr(native_messaging, "MAX_MESSAGE_BYTES", 10)
    framing = NativeMessaging(io.BytesIO(frame(b" " * 3_000_000) + frame(b"{}")), io.BytesIO())
    with pytest.raises(OversizedError):
        framing.read()
    assert [framing.read(), framing.read()] == [b"{}", None]
