"""The frozen program's entry point."""

import multiprocessing
import os
import sys

if __name__ == "__main__":
    # Without a console, Windows gives a program no streams at all.
    sys.stdout, sys.stderr = (each or open(os.devnull, "w") for each in (sys.stdout, sys.stderr))  # noqa: PTH123, SIM115
    multiprocessing.freeze_support()
    from rtpdesk.cli import main

    sys.exit(main())
