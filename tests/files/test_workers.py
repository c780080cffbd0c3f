import multiprocessing
import subprocess
import sys
import threading

import pytest

from aigu_server.commands import accenting
from aigu_server.files import streaming, text_files, workers


def numbered(count):
    return ((number, number) for number in range(count))


def test_workers_give_what_one_process_gives(command, write, monkeypatch):
    """With a thread about, the workers are spawned, as on Windows and macOS."""
    for module, name, value in [
        (accenting, "_BATCH", 1000),
        (accenting, "_WORTH_WORKERS", 2000),
        (text_files, "BLOCK", 1000),
        (streaming, "_LONGEST_REMAINDER", 800),
    ]:
        monkeypatch.setattr(module, name, value)
    monkeypatch.setattr(threading, "active_count", lambda: 2)
    line = "Il a deja vu Zorglube a la fenetre.\n"
    write("site/long.txt", line * 100 + "Zorglubé est là.\n" + line * 100)
    for number in range(20):
        write(f"site/{number}.md", line * number)
    alone = command("restore", "--diff", "--jobs", 1, "site")
    assert "Zorglube à".encode() in alone.out
    assert "Zorglubé à".encode() in alone.out
    monkeypatch.setattr(accenting.Restorer, "words_of_each", None)
    assert command("restore", "--diff", "--jobs", 2, "site") == alone
    assert not multiprocessing.active_children()


def test_a_small_input_starts_no_worker(command, write, monkeypatch):
    monkeypatch.setattr(workers, "in_order", None)
    assert command("restore", "--jobs", 4, write("a.txt", "deja")).out == "déjà".encode()


def test_only_a_few_jobs_are_read_ahead():
    jobs = numbered(1000)
    results = workers.in_order(str, jobs, 2, int)
    assert [next(results) for _ in range(20)] == [(number, str(number)) for number in range(20)]
    results.close()
    assert next(jobs)[0] < 30
    assert not multiprocessing.active_children()


def test_the_jobs_of_workers_that_die_are_done_all_the_same():
    assert list(workers.in_order(str, numbered(9), 2, sys.exit)) == [(n, str(n)) for n in range(9)]


@pytest.mark.posix("signals")
def test_workers_die_with_a_parent_that_is_killed():
    program = (
        "import multiprocessing, time\n"
        "from aigu_server.files.workers import in_order\n"
        "def jobs():\n"
        "    yield from [(0, 600), (1, 600)]\n"
        "    print(len(multiprocessing.active_children()), flush=True)\n"
        "list(in_order(time.sleep, jobs(), 2, int))\n"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline() == b"2\n"
        parent.kill()
        # The workers share the pipe, which ends only once they all have.
        assert parent.communicate(timeout=60)[0] == b""
