"""The chain's signals as a VCD file."""

from collections import deque
from typing import TextIO

from vcd import VCDWriter

from tlc5916_tools.sim.chain import Chain
from tlc5916_tools.sim.circuit import Circuit

_TICK = 10  # ns: half the shortest legal pulse. Decoders take time for every tick.


class Waveform:
    """Writes the levels at the chips' own pins from now until `close`, and a CS for decoders.

    The chips have no chip select, and a mode switch's five clocks would put a decoder out of step.
    So CS is made up: it is low for the clocks of each frame, up to its latch. That is known
    only afterwards, so the edges since those clocks are held back.
    """

    def __init__(self, circuit: Circuit, chain: Chain, file: TextIO) -> None:
        self._circuit, self._chain = circuit, chain
        self._writer = VCDWriter(file, timescale=f"{_TICK} ns", date="", version="tlc5916 run")
        self._levels = self._read()
        self._signals = {
            name: self._writer.register_var("chain", name.upper(), "wire", size=1, init=level)
            for name, level in (self._levels | {"cs": 1}).items()
        }
        self._held: deque[tuple[int, str, int]] = deque()
        self._clocks: deque[int] = deque()
        circuit.watchers.append(self._edge)
        chain.watchers.append(self._event)

    def follow(self, chain: Chain, bits: int) -> None:
        """A driver starts on this chain, with frames of so many bits."""
        self._chain.watchers.remove(self._event)
        self._chain, self._clocks = chain, deque(maxlen=bits)
        chain.watchers.append(self._event)

    def close(self) -> None:
        """End the file a moment after the present, so that the last edge has a sample after it."""
        self._circuit.watchers.remove(self._edge)
        self._chain.watchers.remove(self._event)
        end = self._now() + 100
        self._write_before(end)
        self._writer.close(end)

    def _now(self) -> int:
        return round(self._circuit.now / _TICK)

    def _read(self) -> dict[str, int]:
        return self._chain.pins | {"sdo": self._chain.sdo}

    def _edge(self, gpio: int, level: int | None) -> None:
        now, levels = self._now(), self._read()
        if levels["clk"]:
            # SDO trails the rising clock. Shown with the falling one, it is sampled by a decoder
            # as the next chip would sample it.
            levels["sdo"] = self._levels["sdo"]
            if not self._levels["clk"]:
                self._clocks.append(now)
        self._held.extend((now, *pair) for pair in sorted(levels.items() - self._levels.items()))
        self._levels = levels
        self._write_before(self._clocks[0] - 1 if self._clocks else now - 1)

    def _event(self, event: str, value: int) -> None:
        if event == "frame" and len(self._clocks) == self._clocks.maxlen:
            for tick, level in ((self._clocks[0] - 1, 0), (self._now(), 1)):
                self._write_before(tick)
                self._writer.change(self._signals["cs"], tick, level)
        if event in ("frame", "mode"):
            self._clocks.clear()

    def _write_before(self, tick: int) -> None:
        while self._held and self._held[0][0] < tick:
            when, name, level = self._held.popleft()
            self._writer.change(self._signals[name], when, level)
