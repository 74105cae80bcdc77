"""Sets up .venv with only Python to hand, then runs the program, its tests or its benchmarks.

python packaging/bootstrap.py run [ARGS]     open the window on a solved example, or pass ARGS to rtpdesk
python packaging/bootstrap.py test [ARGS]    lint, type-check and test; ARGS go to pytest
python packaging/bootstrap.py bench [ARGS]   time the studies against peers; see --help
python packaging/bootstrap.py package        build this platform's installers in dist/
"""

import compileall
import hashlib
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"


def require(advice: str, *command: str | Path) -> None:
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit(advice)


def install(extra: str = "") -> None:
    """Needs no network while the requirements are as they were last time."""
    # Pip compiles what it installs, but not a checkout, and Python may be set to keep no bytecode of its own.
    compileall.compile_dir(ROOT / "rtpdesk", quiet=2)
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes()).hexdigest()
    stamp = VENV / f"installed-{extra or 'base'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not PYTHON.exists() or not any(BIN.glob("pip*")):
        require("Could not make .venv. On Debian or Ubuntu, install python3-venv.", sys.executable, "-m", "venv", VENV)
    print("Installing into .venv. The first time takes a minute or two.", file=sys.stderr)
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    target = f".[{extra}]" if extra else "."
    require("The installation failed. Is the network up?", PYTHON, *pip, "-c", CONSTRAINTS, "-e", target)
    stamp.write_text(wanted)


def run(arguments: list[str]) -> int:
    install()
    return subprocess.call([PYTHON, "-m", "rtpdesk", *(arguments or ["example:utility"])])


def test(arguments: list[str]) -> int:
    install("dev")
    steps = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["lint-imports", "--no-cache"],
        ["pytest", *(arguments or ["-q", "-n", "2"])],
    ]
    failed = [tool for tool, *rest in steps if subprocess.call([BIN / tool, *rest], cwd=ROOT)]
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return int(bool(failed))


def bench(arguments: list[str]) -> int:
    install("bench")
    return subprocess.call([PYTHON, "-m", "tests.benchmarks", *arguments], env={**os.environ, "PYTHONPATH": str(ROOT)})


def package(arguments: list[str]) -> int:
    install("package")
    return subprocess.call([PYTHON, ROOT / "packaging" / "installers.py", *arguments], cwd=ROOT)


COMMANDS: dict[str, Callable[[list[str]], int]] = {"run": run, "test": test, "bench": bench, "package": package}

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an older Python meets first)
        sys.exit("rtpdesk needs Python 3.11 or later.")
    if len(sys.argv) < 2 or sys.argv[1] not in COMMANDS:
        sys.exit(__doc__)
    try:
        sys.exit(COMMANDS[sys.argv[1]](sys.argv[2:]))
    except KeyboardInterrupt:
        sys.exit(130)
