"""The `shiftmatch` command, which is also `python -m shiftmatch`."""

import signal
import sys

from ._native import command


def main() -> int:
    """Runs the command line, and returns its exit status."""
    # Python's handler only takes a note, which nothing reads while the command runs.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(sys.argv)


if __name__ == "__main__":
    sys.exit(main())
