"""Copy the library, a wiring file and a program to a board.

  tlc5916 deploy                     the library and the wiring file, to the one attached board
  tlc5916 deploy examples/chase.py   and a program, which starts now and at every power-up
  tlc5916 deploy --drive E: --board pico

Only what changed is copied, and it is verified. A wiring file that you edited on the board is
always kept. If a deploy is cut short, run it again.
"""

import argparse
import contextlib
import errno
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

from tlc5916_tools import attached, boards, values
from tlc5916_tools.deploy import payload
from tlc5916_tools.deploy.drive import Drive
from tlc5916_tools.deploy.plan import RECORD, Plan
from tlc5916_tools.deploy.port import Port
from tlc5916_tools.deploy.target import Digest, Target
from tlc5916_tools.errors import UserError

_RUNTIMES = {"micropython": "MicroPython", "circuitpython": "CircuitPython"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "program", nargs="?", type=Path, help="becomes the board's code.py or main.py"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--drive", type=Path, metavar="PATH", help="a CIRCUITPY drive")
    where.add_argument("--port", help="a serial port, or anything else that mpremote accepts")
    parser.add_argument(
        "--board",
        help=f"whose wiring file to install, where the board does not tell: {boards.names()};"
        " or a .py wiring file of your own; or none",
    )
    parser.add_argument(
        "--force", action="store_true", help="replace a code.py or main.py of your own"
    )
    parser.add_argument(
        "--source", action="store_true", help="copy .py files to MicroPython, not .mpy"
    )


def run(args: argparse.Namespace) -> int:
    """Deploy, and return the exit status."""
    program = payload.script(args.program) if args.program else None
    wiring = None if args.board in (None, "none") else _wiring(args.board)
    place = args.drive or args.port or attached.find_board()
    with contextlib.ExitStack() as stack:
        target: Target
        if isinstance(place, Path):
            target = Drive(place)
        else:
            target = Port(stack.enter_context(attached.Repl(place)))
        print(f"{target.model}: {_RUNTIMES.get(target.runtime, target.runtime)} at {target.place}")
        try:
            plan = Plan(target)
            files, form = payload.library(0 if args.source else target.mpy)
            plan.add_library(files)
            plan.add_bus_device()
            if args.board != "none":
                plan.add_wiring(wiring)
            if program is not None:
                name = plan.add_program(program, args.force)
                plan.notes.append(f"{args.program.name} is the board's {name}.")
            print(f"The library goes as {form}.", flush=True)
            _carry_out(plan)
        except OSError as error:
            raise UserError(_explain(error, target)) from error
        target.start()
    for note in plan.notes:
        print(note)
    return 0


def _wiring(board: str) -> bytes:
    if not board.endswith(".py"):
        try:
            return values.board(board).source
        except ValueError as error:
            raise UserError(str(error)) from error
    return payload.script(Path(board))


def _carry_out(plan: Plan) -> None:
    target, changed = plan.target, plan.changed()
    total = sum(map(len, changed.values()))
    freed = sum(plan.found[path].size for path in [*changed, *plan.stale] if path in plan.found)
    if changed and (short := total - freed - target.free_bytes()) > 0:
        raise UserError(
            f"{target.place} is full: free at least {-(-short // 1000)} kB, and deploy again"
        )

    # The record goes first, so that a deploy that is cut short still knows its own files.
    meanwhile, final = plan.record_text(finished=False), plan.record_text(finished=True)
    if plan.found.get(RECORD) != Digest.of(meanwhile):
        target.write(RECORD, meanwhile)
    console = Console()
    columns = BarColumn(), DownloadColumn(), TextColumn("{task.description}", markup=False)
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=total)
        for path in plan.stale:
            target.remove(path)
            print(f"  removed {path}")
        for path, content in changed.items():
            bar.update(task, description=path)
            target.write(path, content)
            bar.advance(task, len(content))
            if not console.is_terminal:
                print(f"  copied {path}", flush=True)
        bar.update(task, description="verifying")
        arrived = target.digests(list(changed))
    for path, content in changed.items():
        if arrived.get(path) != Digest.of(content):
            with contextlib.suppress(OSError):  # or it might pass for the user's own next time
                target.remove(path)
            raise UserError(f"{path} arrived damaged: check the cable, and deploy again")
    if final != meanwhile:
        target.write(RECORD, final)
    same = len(plan.wanted) - len(changed)
    print(f"{len(changed)} copied and verified, {same} up to date, {len(plan.stale)} removed.")


def _explain(error: OSError, target: Target) -> str:
    if error.errno == errno.ENOSPC:
        return f"{target.place} is full: delete some files there, and deploy again"
    if error.errno in (errno.EROFS, errno.EACCES, errno.EPERM):
        return f"{target.place} is read-only: {target.read_only_advice}"
    if error.errno in (errno.EEXIST, errno.ENOTDIR, errno.EISDIR):
        where = error.filename2 or error.filename or "something under lib"
        return f"{where} is in the way ({error.strerror}): rename it, and deploy again"
    return f"lost {target.place} ({error.strerror}): check its cable, and deploy again to finish"
