"""Sets the project up in .venv and runs it, on a machine that has only Python.

python tools/dev.py demo               run an example against the simulator
python tools/dev.py test [ARGS]        run the tests that need only Python; ARGS go to pytest
python tools/dev.py test --all [ARGS]  run those on the emulators too
python tools/dev.py lint               check the style, the types and the direction of imports
python tools/dev.py benchmark [ARGS]   measure speed and memory on the emulated Pico
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")

# The extra that each task needs, and its commands as programs in .venv with arguments.
TASKS = {
    "demo": ("tools", ["tlc5916 run examples/find_fault.py --fault 5:open --seconds 1.9"]),
    "test": ("dev", ["python -m pytest -n auto --dist loadgroup"]),
    "lint": ("dev", ["ruff check .", "ruff format --check .", "mypy"]),
    "benchmark": ("dev", ["python -m tlc5916_tools.benchmark"]),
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
    if task == "test":
        chosen = () if "--all" in arguments else ("-m", "not emulated")
        arguments = (*chosen, *(word for word in arguments if word != "--all"))
    if task == "lint" and "[tool.importlinter]" in (ROOT / "pyproject.toml").read_text():
        commands = [*commands, "lint-imports"]
    set_up(extra)
    for program, *words in map(str.split, commands):
        if status := subprocess.call([PROGRAMS / program, *words, *arguments], cwd=ROOT):
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
