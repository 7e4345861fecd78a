"""Sets the project up in .venv and runs it, on a machine that has only Python.

python tools/dev.py demo              run an example against the simulator
python tools/dev.py test [ARGS]       run the tests; ARGS go to pytest
python tools/dev.py lint              run ruff on everything and mypy on the source
python tools/dev.py benchmark [ARGS]  measure speed and memory on the emulated Pico
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# The extra that each task needs, and its commands as modules with arguments.
TASKS = {
    "demo": ("tools", ["tlc5916_tools run examples/find_fault.py --fault 5:open"]),
    "test": ("dev", ["pytest -n auto --dist loadgroup"]),
    "lint": ("dev", ["ruff check .", "ruff format --check .", "mypy"]),
    "benchmark": ("dev", ["tlc5916_tools.benchmark"]),
}


def set_up(extra: str) -> None:
    """Install the project with `extra`, unless that was done since its metadata last changed."""
    stamp = VENV / f"installed-{extra}"
    wanted = (ROOT / "pyproject.toml").read_bytes() + (ROOT / "setup.py").read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing into {VENV} ...", flush=True)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "-e", f".[{extra}]"]
    if subprocess.call(install, cwd=ROOT):
        sys.exit("pip failed: see above")
    stamp.write_bytes(wanted)


def main(task: str = "", *arguments: str) -> int:
    """Run a task, and return its exit status."""
    if task not in TASKS:
        sys.exit(__doc__)
    extra, commands = TASKS[task]
    set_up(extra)
    for command in commands:
        if status := subprocess.call([str(PYTHON), "-m", *command.split(), *arguments], cwd=ROOT):
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
