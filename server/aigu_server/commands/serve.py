"""`aigu serve`."""

import os
import sys
from argparse import Namespace

from aigu_server.lsp.framing import Headers
from aigu_server.lsp.server import Server
from aigu_server.personal import word_file
from aigu_server.settings import Settings


def run(arguments: Namespace) -> int:
    """Serve one editor."""
    server = Server(
        Settings(engine=arguments.engine, model=arguments.model), word_file.default_path()
    )
    # A stream of its own, since Python aborts at exit if a thread is still reading sys.stdin.
    source = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    return server.serve(Headers(source, sys.stdout.buffer))
