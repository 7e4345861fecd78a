"""Runs `tlc5916 run` as a user does, in a process of its own."""

import os
import re
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "tlc5916_tools", "run"]
RUNTIMES = ["blinka", "micropython"]
PRELUDE = "import time\nfrom tlc5916 import *\n"


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def timed(self):
        """(seconds, the rest of the line) for each change."""
        return [(float(t), rest) for t, rest in re.findall(r"(?m)^ *([\d.]+) s  (.*)$", self.out)]

    @property
    def changes(self):
        return [rest for _, rest in self.timed]

    @property
    def leds(self):
        return [rest.split("  ")[0] for rest in self.changes]


def write(folder, source):
    program = folder / "program.py"
    program.write_text(PRELUDE + textwrap.dedent(source), encoding="utf-8")
    return program


def run_file(program, options="", stdin="", **environment):
    done = subprocess.run(
        [*COMMAND, str(program), "--speed", "1000", *options.split()],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        cwd=Path(program).parent,
        env=os.environ | {"PYTHONUTF8": "1"} | environment,
    )
    return Result(done.returncode, done.stdout, done.stderr)


def run(folder, source, options="", **more):
    return run_file(write(folder, source), options, **more)
