"""`aigu train`."""

from argparse import Namespace
from pathlib import Path

from aigu.model import SHIPPED
from aigu_server.cli import CommandError
from aigu_train.pipeline.run import Run, train
from aigu_train.pipeline.stages import follow
from aigu_train.recipe import Inputs, read_recipe
from aigu_train.sources import TrainingError


def run(arguments: Namespace) -> int:
    """Build a model folder, going on from the checkpoint if there is one."""
    output = arguments.output.resolve()
    work = arguments.work or output.with_name(output.name + ".work")
    flags = _read_flags(arguments)
    try:
        if arguments.recipe is None:
            train(flags, output, work)
        elif flags == Run(Inputs(arguments.files, [], None)):
            follow(read_recipe(arguments.recipe), arguments.files, output, work)
        else:
            raise CommandError("--recipe goes with --output and --work alone: it holds the rest")
    except TrainingError as error:
        raise CommandError(str(error)) from error
    print(f"The model is in {output}")
    return 0


def _read_flags(arguments: Namespace) -> Run:
    if (arguments.steps or 0) < 0 or arguments.seed < 0:
        raise CommandError("--steps and --seed cannot be negative")
    if (arguments.recount or arguments.average) and not arguments.earlier:
        raise CommandError("--recount and --average go with --from")
    inputs = Inputs(
        arguments.files, arguments.treebanks, arguments.lexicon, arguments.variants, arguments.names
    )
    earlier = SHIPPED if arguments.earlier == Path("shipped") else arguments.earlier
    return Run(
        inputs, arguments.steps, arguments.seed, earlier, arguments.recount, arguments.average
    )
