import os
import random
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from aigu_server.files import folders, unified_diff
from support import ROOT

TYPED, ACCENTED = b"Il a deja ete vu.\n", "Il a déjà été vu.\n".encode()


def listed(done):
    lines = done.out.decode().splitlines()
    return [Path(line.removesuffix(" would change")).as_posix() for line in lines]


def test_a_folder_is_accented_but_for_what_is_passed_over(command, write):
    changed = [write(f"site/{name}") for name in ("a.txt", "b/c.md", "b/kept.log.txt")]
    left = [
        write(f"site/{name}")
        for name in (".cache/a.txt", ".b.txt", "out/a.txt", "b/x.log.txt", "~$a.docx", "a.txt~")
    ]
    write("site/.gitignore", "out/\r\n*.log.txt\r\n")
    write("site/b/.gitignore", "!kept.log.txt\n")
    write("site/photo.png", b"\x89PNG\0\0 deja")
    write("site/table.xyz", b"\xd6\xd0\xce\xc4=1;\n")
    fine = write("site/fine.txt", ACCENTED)
    date = fine.stat().st_mtime_ns
    assert command("restore", "-i", "site").err == (
        "4 files read: 3 changed, 1 unchanged. Passed over: 1 binary, 4 hidden, "
        "2 ignored by git, 1 of unknown type, 2 temporary.\n"
    )
    assert {path.read_bytes() for path in changed} == {ACCENTED}
    assert {path.read_bytes() for path in left} == {TYPED}
    assert fine.stat().st_mtime_ns == date


def test_a_folder_needs_a_destination(command, write):
    write("site/a.txt")
    for name in ("restore", "strip"):
        done = command(name, "site/a.txt", "site", status=2)
        assert not done.out
        assert all(word in done.err for word in ("site is a folder", "--in-place", "--check"))


def test_files_come_in_order_and_once_and_a_bad_one_stops_nothing(command, write):
    for name in ("z.txt", "m/b.txt", "a.txt", "m/a.txt"):
        write(name)
    write("b.txt", b"\xc3\xa9t\xe9")
    done = command("restore", "--check", ".", "a.txt", "missing.txt", status=2)
    assert listed(done) == ["a.txt", "m/a.txt", "m/b.txt", "z.txt"]
    assert re.search("b.txt is not valid.*\n.*missing.txt.*\n4 files read.* 2 failed", done.err)
    assert command("restore", "--diff", "m").out.count(b"+Il a d") == 2


def test_the_rules_above_a_folder_hold_up_to_its_repository(command, write, tmp_path):
    write(".gitignore", "a.txt\n")
    write("project/.git/info/exclude", "b.txt\n")
    write("project/.gitignore", "/docs/c.txt\nbuild\n")
    for name in ("docs/a.txt", "docs/b.txt", "docs/c.txt", "build/d.txt"):
        write(f"project/{name}")
    assert listed(command("restore", "--check", "project/docs", status=1)) == ["project/docs/a.txt"]
    # What the user names is wanted.
    command("restore", "--check", "project/build", status=1)
    command("restore", "--check", "project/docs/c.txt", status=1)


@pytest.mark.parametrize("pattern", ["old", "old/", "/old", "site/old", "./site/old/", "b.*", None])
def test_exclude(command, write, tmp_path, pattern):
    write("site/a.txt")
    write("site/old/b.txt")
    option = "--exclude", pattern or tmp_path / "site" / "old"
    assert listed(command("restore", "--check", *option, "site", status=1)) == ["site/a.txt"]
    if pattern != "/old":
        assert not command("restore", "--check", *option, "site/old/b.txt").out


def test_a_pattern_matches_a_name_however_its_accents_are_stored(command, write):
    write("site/e\u0301te\u0301/a.txt")
    assert "1 excluded" in command("restore", "--check", "--exclude", "été", "site").err


@pytest.mark.posix("symbolic links and named pipes")
def test_links_and_pipes_in_a_folder_are_not_followed(command, write, tmp_path):
    inside, outside = write("site/a.txt"), write("other/b.txt")
    for name, target in {"loop": ".", "out": "../other", "b.txt": outside, "dead": "no"}.items():
        (tmp_path / "site" / name).symlink_to(target)
    os.mkfifo(tmp_path / "site" / "pipe.txt")
    assert "5 linked or special" in command("restore", "-i", "site").err
    assert (inside.read_bytes(), outside.read_bytes()) == (ACCENTED, TYPED)
    command("restore", "-i", "site/out")
    assert outside.read_bytes() == ACCENTED


@pytest.mark.posix("git")
def test_the_files_are_those_that_git_would_add(write, tmp_path):
    chance = random.Random(1)
    shapes = "{} {}/ /{} {}/* {}/** **/{} {}/**/x.md {}/b * *.md */ ?.t[x]t b/{}/ # [".split()
    for top in map(str, range(60)):
        places = [f"{top}/{a}{b}" for a in ("", "a/", "b/") for b in ("", "a/", "b/")]
        for place in places:
            write(f"{place}x.md")
            write(f"{place}y.txt")
        for place in (places[0], *chance.sample(places, 2)):
            lines = (
                chance.choice(["", "", "!"]) + shape.format(chance.choice(["a", "b", "x.md"]))
                for shape in chance.sample(shapes, 3)
            )
            write(f"{place}.gitignore", "\n".join(lines))
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    git = ["git", "-C", tmp_path, "ls-files", "--others", "--exclude-per-directory=.gitignore"]
    added = subprocess.check_output(git, text=True).split()
    ours = [found.name for found in folders.find([str(tmp_path)]) if not found.passed_over]
    assert len(ours) > 100
    assert set(ours) == {str(tmp_path / name) for name in added if ".gitignore" not in name}


def test_strip_keeps_to_prose_when_asked_and_in_folders(command, write):
    page = "Œuvre d'été : `é`, [déjà](été.md), https://a.fr/été, *cœur* e\u0301\n"
    prose = "Oeuvre d'ete : `é`, [deja](été.md), https://a.fr/été, *coeur* e\n".encode()
    path = write("site/a.md", page)
    assert command("strip", path).out.isascii()
    assert command("strip", "--prose", path).out == prose
    command("strip", "-i", "site")
    assert path.read_bytes() == prose


def test_the_hooks_run_as_defined(command, write):
    definition = (ROOT / ".pre-commit-hooks.yaml").read_text()
    fix, check = (shlex.split(entry)[1:] for entry in re.findall("entry: (.*)", definition))
    path = write("a.md")
    command(*check, path, status=1)
    command(*fix, path)
    command(*check, path)
    assert path.read_bytes() == ACCENTED


def test_columns(command, write):
    table = "code;texte;note\ndeja;Deja;Il a deja lu\n"
    path, other = write("site/a.csv", table), write("site/b.txt")
    expected = table.replace("Deja", "Déjà").encode()
    assert command("restore", "--columns", "texte", path).out == expected
    assert "code, texte, note" in command("restore", "--columns", "nom", path, status=2).err
    assert "CSV" in command("restore", "--columns", "texte", other, status=2).err
    command("restore", "-i", "--columns", "2", "site")
    assert (path.read_bytes(), other.read_bytes()) == (expected, ACCENTED)
    assert command("strip", "--columns", "code,note", path).out == expected
    assert command("strip", "--columns", "texte", path).out == table.encode()


def test_a_check_never_passes_in_silence_over_what_it_has_not_read(command, write):
    path = write("site/data.json", '{"a": "Il a deja ete vu."}')
    assert "data.json" in command("restore", "--check", path).err
    assert "1 not read in full" in command("restore", "--check", "site").err


def test_strip_keeps_the_columns_of_a_drawn_table(convert):
    table = "+--------+---+\n| un œuf | é |\n+--------+---+\n\n"
    stripped = convert("a.rst", table + "Un œuf.\n", "strip", "--prose").decode()
    assert stripped.startswith("+--------+---+\n| un œuf |")
    assert stripped.endswith("Un oeuf.\n")


def test_learn_reads_a_folder_whatever_fails_in_it(command, write):
    write("site/a.txt", b"\xc3\xa9t\xe9")
    write("site/b.rtf", rb"{\rtf1\ansi Il a vu Zorglub\'e9 hier.}")
    write("site/c.txt", "Il a vu Krémolin hier.")
    assert "1 file read. 1 failed" in command("learn", "site", "--exclude", "c.*", status=2).err
    words = command("words", "list").out.decode()
    assert "Zorglubé" in words
    assert "Krémolin" not in words


@pytest.mark.posix("patch")
def test_a_diff_with_hunks_too_long_for_memory_still_applies(command, write, monkeypatch):
    monkeypatch.setattr(unified_diff, "_PAIRS_IN_MEMORY", 5)
    chance = random.Random(5)
    text = (
        "".join(chance.choice(["été\n"] * 3 + ["Bon\r\n", "Bon\n" * 8]) for _ in range(300)) + "é"
    )
    path = write("site/a.txt", text)
    diff = command("strip", "--diff", "site").out
    subprocess.run(["patch", "-p0", "--fuzz=0", "--binary"], input=diff, check=True)
    assert path.read_bytes() == text.replace("é", "e").encode()
