import errno
import os
import signal
import struct
import subprocess
import sys

import pytest

from aigu_server.files import atomic, patience

ACL = "system.posix_acl_access"
# Owner, user 4321, group, mask and others, as Linux stores them.
ENTRIES = [(1, 6, -1), (2, 6, 4321), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
RIGHTS = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in ENTRIES)


def attributes(path):
    status = path.stat()
    names = os.listxattr(path) if sys.platform == "linux" else []
    return status.st_uid, status.st_gid, status.st_mode, {n: os.getxattr(path, n) for n in names}


def try_to(action, *arguments):
    """Not every user and disk allows each of these; what was set must stay all the same."""
    try:
        getattr(os, action)(*arguments)
    except (OSError, AttributeError):
        return


@pytest.mark.posix("owners and extended attributes")
def test_owner_group_rights_and_attributes_stay(command, write, tmp_path):
    shared, private = write("shared.txt"), write("private.txt")
    private.chmod(0o640)
    try_to("setxattr", shared, "user.origin", b"mail")
    try_to("setxattr", shared, ACL, RIGHTS)
    try_to("setxattr", tmp_path, "system.posix_acl_default", RIGHTS)
    try_to("chown", shared, 1234, 5678)
    before = attributes(shared), attributes(private)
    command("restore", "-i", shared, private)
    assert "déjà" in shared.read_text()
    assert (attributes(shared), attributes(private)) == before


@pytest.mark.parametrize("new", [b"short", b"a much longer text"])
def test_a_file_whose_owner_cannot_be_copied_is_written_into(write, monkeypatch, tmp_path, new):
    monkeypatch.setattr(atomic, "copy_attributes", lambda *_: False)
    path = write("a.txt", "old text")
    number = path.stat().st_ino
    with atomic.replacing(path) as draft:
        draft.write(new)
    assert (path.read_bytes(), path.stat().st_ino) == (new, number)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.posix("signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_leaves_no_draft(write, tmp_path, name):
    path, number = write("a.txt", "old"), getattr(signal, name)
    program = (
        "import pathlib, signal, sys\n"
        "from aigu_server.files.atomic import replacing\n"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL)\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "with replacing(pathlib.Path(sys.argv[1])) as draft:\n"
        "    draft.write(b'new')\n"
        f"    signal.raise_signal(signal.{name})\n"
    )
    done = subprocess.run([sys.executable, "-c", program, path], capture_output=True)
    assert done.returncode == -number
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.parametrize("refusals", [3, 100])
def test_a_file_that_another_program_holds(command, write, monkeypatch, tmp_path, refusals):
    path, replace, pauses = write("a.txt", "deja"), atomic._replace, []

    def held(*paths):
        if len(pauses) < refusals:
            error = PermissionError(errno.EACCES, "The file is in use")
            error.winerror = 32
            raise error
        replace(*paths)

    monkeypatch.setattr(atomic, "_replace", held)
    monkeypatch.setattr(patience.time, "sleep", pauses.append)
    done = command("restore", "-i", path, status=0 if refusals == 3 else 2)
    assert path.read_bytes().decode() == ("déjà" if refusals == 3 else "deja")
    assert ("another program" in done.err) == (refusals == 100)
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_that_changes_meanwhile_is_left_alone(command, write, monkeypatch):
    path, replacing = write("a.txt"), atomic.replacing

    def edited_first(target):
        write("a.txt", "new words")
        return replacing(target)

    monkeypatch.setattr(atomic, "replacing", edited_first)
    assert "changed while" in command("restore", "-i", path, status=2).err
    assert path.read_text() == "new words"
