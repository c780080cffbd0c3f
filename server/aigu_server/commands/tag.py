"""`aigu tag`."""

import re
from argparse import Namespace
from collections.abc import Iterator

from aigu.markup.common import PLAIN
from aigu.model import Model, load_model
from aigu.selectors.hmm.tags import features_of, part_of_speech
from aigu.text import conllu
from aigu.text.sentences import read_sentences
from aigu.text.syntax_words import word_spans
from aigu_server.cli import CommandError
from aigu_server.commands.inputs import blocks_with_progress
from aigu_server.files import streaming
from aigu_server.files.text_files import STANDARD_INPUT, TextFile, open_text


def run(arguments: Namespace) -> int:
    """Tag each file."""
    model = load_model(arguments.model)
    for name in arguments.files or [STANDARD_INPUT]:
        with open_text(name, arguments.encoding) as file:
            (_tag_conllu if arguments.conllu else _tag_text)(model, file)
    return 0


def _tag_text(model: Model, file: TextFile) -> None:
    for text, prose in streaming.passages(blocks_with_progress(file), PLAIN, model.sentence_spans):
        for sentence in read_sentences(prose, model.sentence_spans(prose)):
            words = [" ".join(text[start:end].split()) for start, end in word_spans(sentence, text)]
            for word, tag in zip(words, model.tagger.tag(words), strict=True):
                print(word, part_of_speech(tag), features_of(tag), sep="\t")
            print()


def _tag_conllu(model: Model, file: TextFile) -> None:
    try:
        for block in conllu.read_blocks(_lines(file), file.name):
            rows = conllu.word_rows(block)
            tags = model.tagger.tag([row[conllu.FORM] for row in rows], contractions=False)
            for row, tag in zip(rows, tags, strict=True):
                row[conllu.UPOS], row[conllu.FEATS] = part_of_speech(tag), features_of(tag)
            print("\n".join(map("\t".join, block)))
    except ValueError as error:
        raise CommandError(str(error)) from error


def _lines(file: TextFile) -> Iterator[str]:
    rest = ""
    for block in blocks_with_progress(file):
        *lines, rest = re.split(r"\r?\n", rest + block)
        yield from lines
    if rest:
        yield rest
