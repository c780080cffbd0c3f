"""`aigu setup`: installing Aigu in an application. No configuration is ever edited."""

from argparse import Namespace

from aigu_server.install import setup


def run(arguments: Namespace) -> int:
    """Set up one application or each that the user wants, or undo that for one or for all."""
    if arguments.remove:
        return setup.remove(arguments.application)
    return setup.set_up(arguments.application) if arguments.application else setup.offer_each()
