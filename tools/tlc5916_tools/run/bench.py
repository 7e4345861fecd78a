"""The simulated circuit: wired up when the program asks for it, and watched until the end."""

import argparse
import math
from collections.abc import Callable
from typing import Any, TextIO

from tlc5916_tools.errors import UserError
from tlc5916_tools.run import circuit_options
from tlc5916_tools.run.eye import Eye, Picture
from tlc5916_tools.run.hookup import Hookup
from tlc5916_tools.run.paced import PacedWires, Stop
from tlc5916_tools.run.waveform import Waveform
from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.parts import PARTS


class Bench:
    """`chain` is None until the program makes its driver. `problem` is why the run was cut off."""

    def __init__(self, args: argparse.Namespace, vcd: TextIO | None) -> None:
        self._args, self._vcd = args, vcd
        unwired: Any = dict.fromkeys(("clk", "sdi", "le", "oe", "sdo"))
        self.wires = PacedWires(Circuit(Chain(), **unwired), args.speed)
        self.wires.alarm = (args.seconds or math.inf) * 1e9
        self.wires.on_time = self.stop
        self.show: Callable[[Chain, Picture], None] = lambda chain, picture: None
        self.chain: Chain | None = None
        self.problem: Exception | None = None
        self.violations: list[str] = []
        self.ended: float | None = None  # in seconds
        self._watchers: list[Eye | Waveform] = []

    def seconds(self) -> float:
        """The simulated time, which stands still after the end."""
        return self.wires.circuit.now / 1e9 if self.ended is None else self.ended

    def connect(self, said: Hookup) -> None:
        """Put a chain on the pins that the program named."""
        with self.wires.lock:
            try:
                self._connect(said)
            except UserError as error:
                self.problem = error
                self.close()
                raise Stop from None

    def _connect(self, said: Hookup) -> None:
        circuit = self.wires.circuit
        if self.chain:
            if any(said.pins[name] != circuit.wiring[name] for name in ("clk", "sdi", "le")):
                raise UserError("the program drives a second chain: run one chain at a time")
            added = {name: gpio for name, gpio in said.pins.items() if gpio is not None}
            circuit.connect(self.chain, **circuit.wiring | added)
            return
        self.chain = chain = circuit_options.build(self._args, said)
        circuit.connect(chain, **said.pins)
        if self.ended is None:
            eye = Eye(self.wires, chain, lambda picture: self._show(chain, picture))
            self.wires.on_rest = eye.rest
            self._watchers.append(eye)
            if self._vcd:
                bits = said.chips * PARTS[said.part].width
                self._watchers.append(Waveform(circuit, self._vcd, bits))

    def _show(self, chain: Chain, picture: Picture) -> None:
        try:
            self.show(chain, picture)
        except BrokenPipeError as error:  # `| head` has had enough
            self.problem, self.wires.alarm = error, 0

    def stop(self) -> None:
        """End the program. What it does on its way out is neither drawn nor saved."""
        self.close()
        self.wires.ending = True

    def close(self) -> None:
        """Stop watching."""
        with self.wires.lock:
            self.wires.alarm, self.wires.on_rest = math.inf, lambda: None
            if self.ended is None:
                self.ended = self.seconds()
                self.violations = list(self.chain.violations) if self.chain else []
                for watcher in self._watchers:
                    watcher.close()
