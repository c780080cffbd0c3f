"""`aigu train`."""

from argparse import Namespace
from pathlib import Path

from aigu.model import SHIPPED
from aigu_server.cli import CommandError
from aigu_train.pipeline.run import Recipe, train
from aigu_train.sources import TrainingError


def run(arguments: Namespace) -> int:
    """Build a model folder, going on from the checkpoint if there is one."""
    if (arguments.steps or 0) < 0 or arguments.seed < 0:
        raise CommandError("--steps and --seed cannot be negative")
    if (arguments.recount or arguments.average) and not arguments.earlier:
        raise CommandError("--recount and --average go with --from")
    output = arguments.output.resolve()
    recipe = Recipe(
        arguments.files,
        arguments.treebanks,
        arguments.lexicon,
        arguments.variants,
        arguments.steps,
        arguments.seed,
        arguments.names,
        SHIPPED if arguments.earlier == Path("shipped") else arguments.earlier,
        arguments.recount,
        arguments.average,
    )
    try:
        train(recipe, output, arguments.work or output.with_name(output.name + ".work"))
    except TrainingError as error:
        raise CommandError(str(error)) from error
    print(f"The model is in {output}")
    return 0
