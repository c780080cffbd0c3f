"""`python -m aigu_server`, and the start of the stand-alone program."""

import contextlib
import os
import sys

from aigu_server import cli


def run_stand_alone() -> int:
    """Run the command line in a frozen build, and return its exit status."""
    import multiprocessing

    multiprocessing.freeze_support()
    _give_back_library_path()
    if sys.argv[1:] or not (sys.stdin and sys.stdin.isatty()):
        return cli.main()
    # A double click gives no argument, and its window closes as soon as the program ends.
    sys.argv.append("setup")
    status = cli.main()
    with contextlib.suppress(EOFError, KeyboardInterrupt):
        input("\nPress Enter to finish.")
    return status


def _give_back_library_path() -> None:
    """PyInstaller points it at Aigu's own libraries, which would break the programs that we run."""
    if "LD_LIBRARY_PATH_ORIG" in os.environ:
        os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG")
    elif sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
    # Another Aigu that we start must then set it again.
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"


if __name__ == "__main__":
    sys.exit(run_stand_alone() if getattr(sys, "frozen", False) else cli.main())
