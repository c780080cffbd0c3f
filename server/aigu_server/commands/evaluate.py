"""`aigu eval`."""

from argparse import Namespace
from pathlib import Path

from tqdm import tqdm

import aigu
from aigu.restorer import rewrite
from aigu.text.letters import compose
from aigu_server.cli import CommandError, complain
from aigu_server.editing.typist import type_text
from aigu_server.editing.workspace import Workspace
from aigu_server.settings import Settings, updated
from aigu_train.scoring.accents import CLASSES, Score, Scorer, describe_confidence
from aigu_train.small_models.tagger import judge, read_treebank
from aigu_train.sources import TrainingError, read_lines


def run(arguments: Namespace) -> int:
    """Score accents on text files, and parts of speech on CoNLL-U files."""
    sent = {"window": arguments.window, "engine": arguments.engine, "model": arguments.model}
    settings, complaints = updated(Settings(), sent)
    if complaints:
        raise CommandError(complaints[0].replace("the setting 'window'", "--window"))
    paths = [Path(name) for name in arguments.files]
    try:
        for path in paths:
            if ".conllu" in path.suffixes:
                _score_tagger(Workspace(settings, None, complain), path)
        if texts := [path for path in paths if ".conllu" not in path.suffixes]:
            _score_accents(arguments, settings, texts)
    except TrainingError as error:
        raise CommandError(str(error)) from error
    return 0


def _score_tagger(workspace: Workspace, path: Path) -> None:
    tagger = workspace.restorer.model.tagger
    groups: dict[str, list[bool]] = {"all": [], "known": [], "unknown": []}
    for word, right in judge(tagger, (words for words, _ in read_treebank(path))):
        groups["all"].append(right)
        groups["known" if tagger.knows(word) else "unknown"].append(right)
    shares = (f"{name} {sum(v) / max(len(v), 1):.2%} of {len(v)}" for name, v in groups.items())
    print(f"{path.name}: UPOS", ", ".join(shares))


def _score_accents(arguments: Namespace, settings: Settings, paths: list[Path]) -> None:
    workspace = Workspace(settings, None, complain)
    scorer = Scorer(workspace.restorer.model.entries.lexicon)
    typing = arguments.window is not None or arguments.feedback
    total, unaided, changed_again = Score(), Score(), 0
    confidences: list[tuple[float, bool]] = []
    for path in tqdm(paths, unit="file", leave=False, disable=None):
        reference = compose("".join(line + "\n" for line in read_lines(path)))
        if typing:
            # Each file is a new user's.
            typed = type_text(Workspace(settings, None, complain), reference)
            changed_again += typed.changed_again
            output = typed.text
            if arguments.feedback:
                unaided += scorer.score(reference, output)
                output = type_text(
                    Workspace(settings, None, complain), reference, scorer.agrees
                ).text
        else:
            bare = aigu.strip(reference)
            words = aigu.analyze(bare, engine=settings.engine, model=settings.model)
            output = rewrite(bare, words)
            confidences += scorer.confidences(reference, bare, words)
        score = scorer.score(reference, output)
        tqdm.write(f"{path.name:24} {score}")
        total += score
    print(f"{'all':24} {total}\n")
    for name in CLASSES:
        count = total.classes[name]
        print(f"{name:24} {count:7} errors {count / max(total.errors, 1):6.0%}")
    for (expected, got), count in total.mistakes.most_common(arguments.show):
        print(f"{count:5}  {expected} -> {got}")
    if arguments.feedback:
        gain = 1 - total.errors / unaided.errors if unaided.errors else 0
        print(f"\nWithout feedback: {unaided.errors} errors. With it: {gain:.1%} fewer.")
    if typing:
        rarity = total.words / max(changed_again, 1)
        print(f"\nChanged again after being shown: {changed_again} times, 1 per {rarity:.0f} words")
    else:
        print(f"\n{describe_confidence(confidences, settings.doubt_threshold)}")
