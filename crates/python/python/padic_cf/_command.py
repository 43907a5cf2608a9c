"""The command `padic-cf`, as the wheel installs it."""

import os
import signal
import sys

from . import _native


def main() -> int:
    """Run the command line in a process that is set up as the binary's is."""
    # Python's handler would act only once the command had returned.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        # A file of results must not take the number of a standard stream that was closed.
        while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:
            os.set_inheritable(spare, True)
        os.close(spare)
    return _native.command(sys.argv, os.path.realpath(sys.argv[0]))
