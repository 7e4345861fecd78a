"""One run: wires the chain up when the program asks for it, watches it, and ends on time."""

import argparse
import math
from typing import Any, TextIO

from tlc5916_tools.errors import UserError
from tlc5916_tools.run import circuit_options
from tlc5916_tools.run.eye import Eye, Picture
from tlc5916_tools.run.hookup import Hookup
from tlc5916_tools.run.paced import PacedWires, Stop
from tlc5916_tools.run.waveform import Waveform
from tlc5916_tools.sim import Chain, Circuit


class Session:
    """`chain` is None until the program makes its driver. `problem` is why the run was cut off."""

    def __init__(self, args: argparse.Namespace, screen: Any, vcd: TextIO | None) -> None:
        self._args, self._screen, self._vcd = args, screen, vcd
        unwired: Any = dict.fromkeys(("clk", "sdi", "le", "oe", "sdo"))
        self.wires = PacedWires(Circuit(Chain(), **unwired), args.speed)
        self.wires.alarm = (args.seconds or math.inf) * 1e9
        self.wires.on_time = self.stop
        self.chain: Chain | None = None
        self.problem: BaseException | None = None
        self.violations: list[str] = []
        self.over = False
        self._eye: Eye | None = None
        self._waveform: Waveform | None = None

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
        self.chain = circuit_options.build(self._args, said)
        circuit.connect(self.chain, **said.pins)
        self._eye = Eye(self.wires, self.chain, self._show)
        self.wires.on_rest = self._eye.rest
        if self._vcd:
            self._waveform = Waveform(circuit, self._vcd)

    def _show(self, picture: Picture) -> None:
        try:
            self._screen.show(self.chain, picture)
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
            if self.over:
                return
            self.over = True
            if self.chain:
                self.violations = list(self.chain.violations)
            for watcher in (self._eye, self._waveform):
                if watcher:
                    watcher.close()
