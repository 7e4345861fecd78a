"""One run, from setting the process up as a board to the last words on the terminal."""

import argparse
import asyncio
import os
import sys
import time
from typing import Any, TextIO

from tlc5916_tools.errors import UserError
from tlc5916_tools.run import program
from tlc5916_tools.run.board.chains import Bench
from tlc5916_tools.run.board.runtimes import RUNTIMES
from tlc5916_tools.run.clock.scheduler import PacedWires, Stop
from tlc5916_tools.run.clock.watchdog import watchdog
from tlc5916_tools.run.drawing.lines import Lines
from tlc5916_tools.run.drawing.terminal import Terminal, View
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.sim.upy import machine

_INTERRUPTED = 130
_LAST_LOOK = 0.1  # seconds in which a refresh shows what the program's last line set


class _Ordered:
    """The program's stdout: a change of the LEDs is reported before what is printed after it."""

    def __init__(self, wires: PacedWires) -> None:
        self._out, self._wires = sys.stdout, wires

    def write(self, text: str) -> int:
        self._wires.rest()
        count = self._out.write(text)
        if text.endswith("\n"):  # a board's console is not buffered
            self._out.flush()
        return count

    def __getattr__(self, name: str) -> Any:
        return getattr(self._out, name)


class Session:
    """A run of `args.program`."""

    def __init__(self, args: argparse.Namespace, vcd: TextIO | None) -> None:
        self._program, self._vcd = args.program, vcd
        # Not rich's own test, by which FORCE_COLOR on a CI server would turn lines into drawings.
        terminal = sys.stdout.isatty() or os.environ.get("TTY_COMPATIBLE") == "1"
        self._console = Terminal(terminal)
        self._bench, self._patches = Bench(args, vcd), Patches()
        self._status, self._last_words = 0, ""

    def run(self, runtime: str) -> int:
        """Run the program, and return its exit status."""
        bench = self._bench
        with self._patches:
            self._set_up(runtime)
            try:
                with watchdog(bench.wires, lambda: bench.ended is not None, self._abandon):
                    bench.wires.follow_threads(self._patches)
                    self._status, self._last_words = program.execute(self._patches, self._program)
                    bench.wires.rest()
                    self._linger()
            except Stop:
                pass
            except KeyboardInterrupt:
                self._status = _INTERRUPTED
                bench.wires.rest()
            finally:
                bench.close()
                bench.wires.ending = False
        return self._report()

    def _set_up(self, runtime: str) -> None:
        patches, bench, console, layout = (
            self._patches,
            self._bench,
            self._console,
            self._bench.layout,
        )
        RUNTIMES[runtime](patches, bench.wires)
        loop = asyncio.new_event_loop()  # for get_event_loop(), which would make an ordinary one
        asyncio.set_event_loop(loop)
        bench.watch(patches)
        if console.is_terminal and not console.is_dumb_terminal and console.encoding[:3] == "utf":
            view = View(console, layout, self._program.name, bench.seconds)
            view.start(patches)
            bench.show = view.show
        else:
            bench.show = Lines(layout).show
        patches.set(sys, stdout=_Ordered(bench.wires))

    def _linger(self) -> None:
        """A board's timers and threads go on after the program's last line."""
        if self._status:
            return
        if machine.timers_run():
            print("tlc5916: the program has ended, but a timer runs on", file=sys.stderr)
        workers = self._bench.wires.workers
        try:
            if self._bench.refreshing:
                time.sleep(_LAST_LOOK)
            while machine.timers_run() or any(thread.is_alive() for thread in workers):
                time.sleep(0.05)
        except Exception as error:  # from a timer's callback
            self._status, self._last_words = 1, program.describe(error)

    def _report(self) -> int:
        bench = self._bench
        if isinstance(bench.problem, UserError):
            raise bench.problem
        if bench.problem or self._last_words.rstrip().endswith("] Broken pipe"):
            # Nobody reads the output, and Python would say so again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        sys.stderr.write(self._last_words)
        if not bench.chain and not self._status:
            raise UserError(
                f"{self._program} made no driver, so nothing was simulated: "
                "it needs a line such as leds = TLC5916.from_board()"
            )
        if violations := bench.violations:
            more = f", and {len(violations) - 1} more" if len(violations) > 1 else ""
            print(f"tlc5916: out of the chip's limits: {violations[0]}{more}", file=sys.stderr)
        return self._status

    def _abandon(self) -> None:
        """Leave a program that will not end, such as one that catches every exception."""
        status = 2
        try:
            self._patches.close()
            if self._vcd:
                self._vcd.close()
            status = self._report()
        except UserError as error:
            print(f"tlc5916: {error}", file=sys.stderr)
        finally:
            sys.stdout.flush()
            os._exit(status)
