"""`aigu serve` and `aigu host`, which differ only in how messages are framed."""

import os
import sys
from argparse import Namespace

from aigu_server.lsp.framing import Headers
from aigu_server.lsp.native_messaging import NativeMessaging
from aigu_server.lsp.server import Server
from aigu_server.personal import word_file
from aigu_server.settings import Settings


def run(arguments: Namespace) -> int:
    """Serve one editor or browser."""
    server = Server(
        Settings(engine=arguments.engine, model=arguments.model), word_file.default_path()
    )
    # A stream of its own, since Python aborts at exit if a thread is still reading sys.stdin.
    source = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    framing = NativeMessaging if arguments.command == "host" else Headers
    return server.serve(framing(source, sys.stdout.buffer))
