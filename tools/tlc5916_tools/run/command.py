"""Run an unmodified board program against the simulator, and draw its LEDs.

A CircuitPython program runs under Blinka, and one for MicroPython gets a `machine`. The chain is
wired to whichever pins the program names; from_board() takes tlc5916_wiring.py from beside the
program, or else the Pico's. In a terminal the LEDs are drawn live. Piped, each change is a line.

  tlc5916 run examples/find_fault.py --fault 5:open
  tlc5916 run examples/chase.py --seconds 2 --vcd chase.vcd
"""

import argparse
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any, TextIO

from tlc5916_tools.errors import UserError
from tlc5916_tools.run import circuit_options, hookup, program, runtimes
from tlc5916_tools.run.lines import Lines
from tlc5916_tools.run.paced import Stop
from tlc5916_tools.run.session import Session
from tlc5916_tools.run.watchdog import watchdog


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add, positive = parser.add_argument, circuit_options.positive
    add("program", type=Path, help="the program, as it would go on a board")
    add("--seconds", type=positive, metavar="N", help="end after N simulated seconds")
    add(
        "--speed",
        type=positive,
        default=1,
        metavar="FACTOR",
        help="simulated seconds to a real one, as far as the computer keeps up (default: 1)",
    )
    add("--vcd", type=Path, metavar="FILE", help="save CLK, SDI, LE, OE and SDO as a waveform")
    add(
        "--runtime",
        choices=("blinka", "micropython"),
        help="what to run the program on (default: told from its imports)",
    )
    circuit_options.add_arguments(parser)


class _Ordered:
    """The program's stdout: a change of the LEDs is reported before what is printed after it."""

    def __init__(self, session: Session) -> None:
        self._out, self._wires = sys.stdout, session.wires

    def write(self, text: str) -> int:
        self._wires.rest()
        return self._out.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._out, name)


def _open(path: Path, source: Path) -> TextIO:
    try:
        if path.exists() and path.samefile(source):
            raise UserError(
                f"--vcd would overwrite the program: name a file such as {path.stem}.vcd"
            )
        return path.open("w", encoding="ascii")
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}; give --vcd another") from error


def run(args: argparse.Namespace) -> int:
    """Run the program, and return its exit status."""
    detected = program.runtime_of(args.program)
    status, last_words = 0, ""
    with ExitStack() as stack:
        vcd = stack.enter_context(_open(args.vcd, args.program)) if args.vcd else None
        session = Session(args, Lines(), vcd)

        def abandon() -> None:
            sys.stdout.flush()
            if vcd:
                vcd.close()
            os._exit(0)

        stack.enter_context(runtimes.enter(args.runtime or detected, session.wires))
        stack.enter_context(hookup.watch(session.connect))
        sys.path[:0] = map(str, program.folders(args.program))
        if not any((f / "tlc5916_wiring.py").exists() for f in program.folders(args.program)):
            sys.modules["tlc5916_wiring"] = runtimes.module(
                "tlc5916_wiring", CLK=18, SDI=19, LE=17, OE=20, SDO=16
            )
        out, sys.stdout = sys.stdout, _Ordered(session)
        try:
            with watchdog(session.wires, lambda: session.over, abandon):
                status, last_words = program.execute(args.program)
            session.wires.rest()
        except Stop:
            pass
        finally:
            session.close()
            sys.stdout = out
    if isinstance(session.problem, UserError):
        raise session.problem
    sys.stderr.write(last_words)
    return status
