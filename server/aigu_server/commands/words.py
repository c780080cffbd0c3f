"""`aigu words` and `aigu learn`."""

from argparse import Namespace

from aigu.model import load_model
from aigu.restorer import Restorer
from aigu.usage import Usage
from aigu_server.cli import complain
from aigu_server.commands.inputs import prose_of
from aigu_server.commands.report import Report
from aigu_server.personal import learning, word_file
from aigu_server.personal.recurring import RecurringPhrases


def run(arguments: Namespace) -> int:
    """List or change the personal dictionary."""
    path = word_file.default_path()
    contents = word_file.read(path)
    for problem in contents.problems:
        complain(problem)
    if arguments.command == "learn":
        return _learn(arguments, contents)
    if arguments.action == "list":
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


def _learn(arguments: Namespace, contents: word_file.Contents) -> int:
    model, usage, report = load_model(arguments.model), Usage(), Report()
    recurring = RecurringPhrases(Restorer(model))
    for prose in prose_of(arguments, model.sentence_spans, report):
        usage.observe(prose, model.entries)
        recurring.read(prose)
    found = learning.vocabulary(usage, model.entries) | recurring.found()

    def merge(words: word_file.Words) -> None:
        words.update({entry: max(count, words.get(entry, 0)) for entry, count in found.items()})

    path = word_file.default_path()
    word_file.change(path, [merge])
    new = [word for _, word in found.keys() - contents.words.keys()]
    phrases = sum(map(word_file.is_phrase, new))
    also = f" and {phrases} new phrases" if phrases else ""
    print(f"Learned {len(new) - phrases} new words{also}, in {path}")
    return report.status
