"""An emulated Pico with a stopwatch."""

import inspect
from importlib.util import find_spec
from pathlib import Path

from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.firmware import library_files
from tlc5916_tools.sim.pico import Pico

_MARK = 22  # the GPIO that the stopwatch watches

_PRELUDE = {
    "micropython": f"from machine import Pin\n_mark = Pin({_MARK}, Pin.OUT, value=0)",
    "circuitpython": f"""
        import board, digitalio
        _mark = digitalio.DigitalInOut(board.GP{_MARK}).switch_to_output
        _mark(0)""",
}


class Bench:
    """`runtime` with the library and adafruit_74hc595, and a chain on a Pico's usual pins."""

    def __init__(self, runtime: str) -> None:
        self.runtime = runtime
        files = library_files(compiled=runtime == "micropython")
        peer = find_spec("adafruit_74hc595")
        assert peer and peer.origin
        files["lib/adafruit_74hc595.py"] = Path(peer.origin).read_bytes()
        self.circuit = Circuit(Chain())
        self.pico = Pico(self.circuit, runtime, files=files)
        self.run, self.eval = self.pico.run, self.pico.eval
        self.run(inspect.cleandoc(_PRELUDE[runtime]) + "\nimport gc\nfrom tlc5916 import *")

    def wire(self, chips: int) -> Chain:
        """Connect a fresh chain of TLC5916s: CLK 18, SDI 19, LE 17, OE 20, SDO 16."""
        self.circuit.connect(Chain(chips=chips))
        return self.circuit.chain

    def time(self, statement: str, repeats: int = 10, after: str = "pass") -> float:
        """The emulated microseconds that `statement` takes, in a function, without its loop.

        `after` runs once, between the warm-up and the start of the stopwatch.
        """
        whole = self._loop(statement, repeats, after)
        return (whole - self._loop("pass", repeats, "pass")) / repeats / 1000

    def _loop(self, statement: str, repeats: int, after: str) -> float:
        marks: list[float] = []

        def watch(gpio: int, _level: int | None) -> None:
            if gpio == _MARK:
                marks.append(self.circuit.now)

        self.circuit.watchers.append(watch)
        self.run(
            f"def _timed():\n {statement}\n {after}\n _mark(1)\n"
            f" for _ in range({repeats}):\n  {statement}\n _mark(0)\n_timed()"
        )
        self.circuit.watchers.remove(watch)
        return marks[1] - marks[0]
