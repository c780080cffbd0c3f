"""The `aigu` command: its arguments, and what its errors look like."""

import argparse
import errno
import io
import os
import signal
import sys
from importlib import import_module
from pathlib import Path

from aigu_server import VERSION

_EDITORS = ("emacs", "neovim", "vim", "vscode", "libreoffice")
_BROWSERS = ("chrome", "chromium", "edge", "brave", "firefox", "thunderbird")
# The commands that are not in a module of their own name.
_MODULES = {"strip": "restore", "learn": "words", "eval": "evaluate", "host": "serve"}


class CommandError(Exception):
    """A command cannot do what it was asked."""


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not {text!r}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "aigu", description="Put the accents back into French text.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"aigu {VERSION}")
    parser.add_argument("--model", metavar="DIR", help="use this model folder")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, *, model: bool = True) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if model:
            added.add_argument(
                "--model", metavar="DIR", default=argparse.SUPPRESS, help="use this model folder"
            )
        return added

    restore = command("restore", "accent files, folders, or standard input")
    strip = command("strip", "remove accents and ligatures", model=False)
    clip = command("clip", "accent the clipboard's text in place")
    tag = command("tag", "print each word's part of speech and features")
    learn = command("learn", "pick up your vocabulary from your own texts")
    evaluate = command("eval", "count words per error on correctly accented texts")
    serve = command("serve", "run the language server on standard input and output")
    host = command("host", "run the server for a browser, which starts it by itself")

    for reader in (restore, strip, tag, learn, evaluate):
        reader.add_argument(
            "files",
            nargs="+" if reader in (learn, evaluate) else "*",
            metavar="FILE",
            help="a file or a folder" if reader in (restore, strip, learn) else None,
        )
    for reader in (restore, strip, tag, learn):
        reader.add_argument(
            "--encoding", help="read the files in this encoding instead of detecting it"
        )
    for reader in (restore, strip, learn):
        reader.add_argument(
            "--exclude",
            action="append",
            default=[],
            metavar="PATTERN",
            help="pass over what matches, as a line of .gitignore would; may be repeated",
        )
        reader.add_argument(
            "--columns",
            action="extend",
            type=lambda names: names.split(","),
            metavar="NAMES",
            help="read only these columns of a CSV file, by name or number: nom,ville or 2,3",
        )
    for reader in (restore, strip, learn, clip):
        reader.add_argument(
            "--language", help="markdown, latex, python… (default: by file name, or plain text)"
        )
    for writer in (restore, strip):
        writer.add_argument("-i", "--in-place", action="store_true", help="rewrite the files")
        writer.add_argument(
            "--diff", action="store_true", help="print the changes as a unified diff"
        )
        writer.add_argument(
            "--check", action="store_true", help="exit with 1 if a file would change"
        )
    strip.add_argument(
        "--prose",
        action="store_true",
        help="leave code, addresses and link targets alone, as in folders and office documents",
    )
    restore.add_argument(
        "--jobs",
        type=_count,
        metavar="N",
        help="use at most N processes for a long job (default: one for each core, up to 8)",
    )
    for chooser in (restore, evaluate, serve):
        chooser.add_argument(
            "--engine",
            choices=("network", "hmm", "frequency"),
            help="how to choose a spelling (default: network)",
        )

    for writer in (restore, clip):
        writer.add_argument("--spelling", choices=("traditional", "1990"), default="traditional")
        writer.add_argument("--no-capitals", action="store_true", help="leave capitals bare")
        writer.add_argument(
            "--no-ligatures", action="store_true", help="leave oe and ae as they are"
        )
        writer.add_argument(
            "--no-personal", action="store_true", help="ignore the personal dictionary"
        )
    clip.set_defaults(engine=None, repair=False, jobs=1)
    restore.add_argument(
        "--repair",
        action="store_true",
        help="also mend r?sum? and itait; this changes more than accents",
    )
    tag.add_argument(
        "--conllu", action="store_true", help="read CoNLL-U, and fill in UPOS and FEATS"
    )
    evaluate.add_argument(
        "--window", type=int, metavar="W", help="simulate typing, revising the last W words"
    )
    evaluate.add_argument(
        "--feedback", action="store_true", help="simulate typing by a user who fixes each error"
    )
    evaluate.add_argument(
        "--show", type=int, default=0, metavar="N", help="list the N commonest errors"
    )
    serve.add_argument(
        "--stdio", action="store_true", help="accepted for editors that insist on it"
    )

    host.add_argument("ignored", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    host.set_defaults(engine=None)

    train = command("train", "build a model folder", model=False)
    train.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="accented text, plain or .xz, named GENRE.*; english.* and foreign-*.* are not French",
    )
    train.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write"
    )
    train.add_argument(
        "--lexicon",
        type=Path,
        metavar="FILE",
        help="rows of form, lemma and morphology",
    )
    train.add_argument(
        "--treebanks", type=Path, nargs="+", default=[], metavar="FILE", help="CoNLL-U files"
    )
    train.add_argument("--names", type=Path, metavar="FILE", help="rows of name, kind and weight")
    train.add_argument(
        "--from",
        dest="earlier",
        type=Path,
        metavar="MODEL",
        help="go on from this model folder, or from 'shipped'",
    )
    train.add_argument(
        "--recount",
        action="store_true",
        help="with --from: keep only the network, and count the rest afresh",
    )
    train.add_argument(
        "--average",
        action="store_true",
        help="with --from: end on the mean of the two networks, which forgets less",
    )
    train.add_argument(
        "--variants", type=Path, metavar="FILE", help="pairs of traditional and 1990 spellings"
    )
    train.add_argument(
        "--steps",
        type=int,
        metavar="N",
        help="steps of network training; 0 for no network (default: by the text's size)",
    )
    train.add_argument(
        "--recipe",
        type=Path,
        metavar="FILE",
        help="run or resume this recipe's stages; the FILEs are then the folders of its inputs",
    )
    train.add_argument("--seed", type=int, default=1)
    train.add_argument(
        "--work", type=Path, metavar="DIR", help="where checkpoints go (default: OUTPUT.work)"
    )

    words = command("words", "manage the personal dictionary", model=False)
    actions = words.add_subparsers(dest="action", required=True)
    actions.add_parser("list", help="print the entries")
    add = actions.add_parser("add", help="always write these words so")
    add.add_argument("--never", action="store_true", help="never touch them instead")
    for editor in (add, actions.add_parser("remove", help="forget these words")):
        editor.add_argument("words", nargs="+", metavar="WORD")

    setup = command("setup", "install Aigu in an editor or a browser", model=False)
    setup.add_argument(
        "application",
        nargs="?",
        choices=(*_EDITORS, *_BROWSERS),
        help="with no name, find those that are installed and offer each",
    )
    setup.add_argument(
        "--remove", action="store_true", help="undo the set-up; with no name, everywhere"
    )
    command("doctor", "tell what is installed, and what to do about each problem")
    return parser


def complain(message: object) -> None:
    """Tell the user of a problem."""
    print(f"aigu: {message}", file=sys.stderr)


def _is_from_a_browser(arguments: list[str]) -> bool:
    """A browser cannot be told to run `aigu host`: it passes arguments of its own.

    Chromium's first is the extension's origin. Mozilla's are the host's manifest and an id.
    """
    match arguments:
        case [origin, *_] if origin.startswith("chrome-extension://"):
            return True
        case [manifest, _]:
            return os.path.isabs(manifest) and manifest.endswith(".json")
    return False


def _suit_windows(arguments: argparse.Namespace) -> None:
    """Do what a Unix shell would have done."""
    from aigu_server.files import shells

    if files := getattr(arguments, "files", None):
        arguments.files = [type(f)(name) for f in files for name in shells.expanded(str(f))]
    if arguments.command not in ("serve", "host"):
        shells.announce_utf8(sys.stdout)
        shells.announce_utf8(sys.stderr)


def _is_closed_pipe(error: OSError) -> bool:
    """Tell whether an error only says that nobody reads the output any more."""
    is_invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid)


def main() -> int:
    """Run the command line, and return its exit status."""
    if getattr(sys, "frozen", False):
        from multiprocessing import freeze_support

        # A stand-alone build starts its workers by running itself.
        freeze_support()
    given = sys.argv[1:]
    arguments = _parser().parse_args(["host"] if _is_from_a_browser(given) else given)
    # The matrices are small: more threads gain nothing, and spin between keys.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[variable] = "1"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
    if sys.platform == "win32":
        _suit_windows(arguments)
    module = _MODULES.get(arguments.command, arguments.command)
    from aigu import ModelError
    from aigu_server.files.sources import FileError
    from aigu_server.personal.word_file import DictionaryError

    try:
        status: int = import_module(f"aigu_server.commands.{module}").run(arguments)
        sys.stdout.flush()
        return status
    except (CommandError, DictionaryError, FileError, ModelError, OSError) as error:
        if isinstance(error, OSError) and _is_closed_pipe(error):
            # Python would otherwise complain when it flushes the stream on its way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        complain(error)
        return 2
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
