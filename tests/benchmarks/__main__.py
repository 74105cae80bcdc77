"""Times rtpdesk beside its peers, in one run on one machine."""

import argparse
import importlib
import os
import platform
from pathlib import Path

from rtpdesk.system import leave

GROUPS = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))

parser = argparse.ArgumentParser(prog="bootstrap.py bench", description=__doc__)
parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)} (default: all)")
parser.add_argument("--data", type=Path, default=Path("../shared"), help="the folder that holds cases/ and data/")
options = parser.parse_args()
if unknown := set(options.groups) - set(GROUPS):
    parser.error(f"there is no group {', '.join(unknown)}")

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for group in options.groups or GROUPS:
    print(f"\n{group}", flush=True)
    try:
        importlib.import_module(f"tests.benchmarks.bench_{group}").run(options.data)
    except FileNotFoundError as error:
        print(f"  the rest is skipped: {error.filename} is absent; see --data")
leave(0)
