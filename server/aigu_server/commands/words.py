"""`aigu words` and `aigu learn`."""

from argparse import Namespace

from aigu.model import load_model
from aigu.restorer import Restorer
from aigu.usage import Usage
from aigu_server.cli import complain
from aigu_server.commands.inputs import blocks_with_progress, choose_scanner
from aigu_server.files import streaming
from aigu_server.files.text_files import open_text
from aigu_server.personal import learning, word_file
from aigu_server.personal.recurring import RecurringPhrases


def run(arguments: Namespace) -> int:
    """List or change the personal dictionary."""
    path = word_file.default_path()
    contents = word_file.read(path)
    for problem in contents.problems:
        complain(problem)
    if arguments.command == "learn":
        found = _vocabulary(arguments)

        def merge(words: word_file.Words) -> None:
            words.update({entry: max(count, words.get(entry, 0)) for entry, count in found.items()})

        word_file.change(path, [merge])
        new = [word for _, word in found.keys() - contents.words.keys()]
        phrases = sum(map(word_file.is_phrase, new))
        also = f" and {phrases} new phrases" if phrases else ""
        print(f"Learned {len(new) - phrases} new words{also}, in {path}")
    elif arguments.action == "list":
        for entry, count in contents.words.items():
            print(word_file.line_for(entry, count))
    elif arguments.action == "add":
        kind = word_file.NEVER if arguments.never else word_file.ALWAYS
        word_file.change(path, [word_file.decree(kind, word) for word in _words(arguments)])
    else:
        return _remove(contents, _words(arguments))
    return 0


def _words(arguments: Namespace) -> list[str]:
    # In the C locale, the bytes of an accent arrive undecoded.
    return [
        word.encode(errors="surrogateescape").decode(errors="replace") for word in arguments.words
    ]


def _remove(contents: word_file.Contents, words: list[str]) -> int:
    status = 0
    for word in words:
        remaining = dict(contents.words)
        word_file.forget(word)(remaining)
        if remaining == contents.words:
            complain(f"“{word}” is not in the personal dictionary")
            status = 1
    word_file.change(word_file.default_path(), [word_file.forget(word) for word in words])
    return status


def _vocabulary(arguments: Namespace) -> word_file.Words:
    model, usage = load_model(arguments.model), Usage()
    entries, phrases = model.entries, RecurringPhrases(Restorer(model))
    for name in arguments.files:
        with open_text(name, arguments.encoding) as file:
            scanner = choose_scanner(arguments, name, file)
            for _, prose in streaming.passages(
                blocks_with_progress(file), scanner, model.sentence_spans
            ):
                usage.observe(prose, entries)
                phrases.read(prose)
    return learning.vocabulary(usage, entries) | phrases.found()
