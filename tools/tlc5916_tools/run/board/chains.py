"""The simulated circuit: wired up when the program asks for it, and watched until the end."""

import argparse
import math
from collections.abc import Callable
from typing import Any, TextIO

from tlc5916.refresh.scan import Scan
from tlc5916.refresh.software import Engine
from tlc5916_tools.errors import UserError
from tlc5916_tools.run.board import drivers, options
from tlc5916_tools.run.clock.scheduler import PacedWires, Stop
from tlc5916_tools.run.drawing.frames import Eye
from tlc5916_tools.run.drawing.layout import Layout
from tlc5916_tools.run.drawing.picture import Picture
from tlc5916_tools.run.drawing.refreshes import Meter
from tlc5916_tools.run.drawing.waveform import Waveform
from tlc5916_tools.run.patching import Patches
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
        self.layout = Layout()
        self._observer: Eye | Meter | None = None
        self._waveform: Waveform | None = None
        self._last: Picture | None = None

    def watch(self, patches: Patches) -> None:
        """Follow what the program makes. Of a refresh, only the moment of its end is taken."""
        drivers.watch(patches, self._wire_up)
        self.layout.watch(patches)
        patches.after(Scan, "begin", lambda _: self._observe(Meter))
        patches.after(Engine, "_cycle", self._refreshed)
        patches.after(Scan, "close", lambda _: self._observe(Eye))

    @property
    def refreshing(self) -> bool:
        """Whether a Grayscale or a Matrix has the chain."""
        return isinstance(self._observer, Meter)

    def seconds(self) -> float:
        """The simulated time, which stands still after the end."""
        return self.wires.circuit.now / 1e9 if self.ended is None else self.ended

    def _wire_up(self, said: drivers.Hookup) -> None:
        with self.wires.lock:
            try:
                self._connect(said)
            except UserError as error:
                self.problem = error
                self.close()
                raise Stop from None

    def _connect(self, said: drivers.Hookup) -> None:
        circuit = self.wires.circuit
        if self.chain:
            if any(said.pins[name] != circuit.wiring[name] for name in ("clk", "sdi", "le")):
                raise UserError("the program drives a second chain: run one chain at a time")
            added = {name: gpio for name, gpio in said.pins.items() if gpio is not None}
            pins: Any = circuit.wiring | added
            circuit.connect(self.chain, **pins)
            return
        self.chain = chain = options.build(self._args, said)
        circuit.connect(chain, **said.pins)
        self._observe(Eye)
        if self._vcd and self.ended is None:
            self._waveform = Waveform(circuit, self._vcd, said.chips * PARTS[said.part].width)

    def _observe(self, kind: type[Eye | Meter] | None) -> None:
        wires = self.wires
        with wires.lock:
            if self._observer:
                self._observer.close()
            if kind is None or self.ended is not None:
                self._observer, wires.on_rest = None, lambda seconds: None
                return
            if kind is Eye:
                self._observer = Eye(wires, wires.circuit.chain, self._show)
            else:
                self._observer = Meter(wires.circuit, self.layout, self._show)
            wires.on_rest = self._observer.rest

    def _refreshed(self, _: Engine) -> None:
        with self.wires.lock:
            if isinstance(self._observer, Meter):
                self._observer.refreshed()

    def _show(self, picture: Picture) -> None:
        if picture != self._last:
            self._last = picture
            try:
                self.show(self.wires.circuit.chain, picture)
            except BrokenPipeError as error:  # `| head` has had enough
                self.problem, self.wires.alarm = error, 0

    def stop(self) -> None:
        """End the program. What it does on its way out is neither drawn nor saved."""
        self.close()
        self.wires.ending = True

    def close(self) -> None:
        """Stop watching."""
        with self.wires.lock:
            self.wires.alarm = math.inf
            if self.ended is None:
                self.ended = self.seconds()
                self.violations = list(self.chain.violations) if self.chain else []
                self._observe(None)
                if self._waveform:
                    self._waveform.close()
