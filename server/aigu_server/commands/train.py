"""`aigu train`."""

from argparse import Namespace

from aigu_server.cli import CommandError
from aigu_train.pipeline import Recipe, train
from aigu_train.sources import TrainingError


def run(arguments: Namespace) -> int:
    """Build a model folder, going on from the checkpoint if there is one."""
    if (arguments.steps or 0) < 0 or arguments.seed < 0:
        raise CommandError("--steps and --seed cannot be negative")
    output = arguments.output.resolve()
    recipe = Recipe(
        arguments.files,
        arguments.treebanks,
        arguments.lexicon,
        arguments.variants,
        arguments.steps,
        arguments.seed,
    )
    try:
        train(recipe, output, arguments.work or output.with_name(output.name + ".work"))
    except TrainingError as error:
        raise CommandError(str(error)) from error
    print(f"The model is in {output}")
    return 0
