"""The chain's five signals as a VCD file."""

from typing import TextIO

from vcd import VCDWriter

from tlc5916_tools.sim.circuit import Circuit


class Waveform:
    """Writes the levels at the chips' own pins, in nanoseconds, from now until `close`."""

    def __init__(self, circuit: Circuit, file: TextIO) -> None:
        self._circuit = circuit
        self._writer = VCDWriter(file, timescale="1 ns", date="", version="tlc5916 run")
        self._signals = [
            self._writer.register_var("chain", name.upper(), "wire", size=1, init=level)
            for name, level in self._levels().items()
        ]
        circuit.watchers.append(self._note)

    def close(self) -> None:
        """End the file a moment after the present, so that the last edge has a sample after it."""
        self._circuit.watchers.remove(self._note)
        self._writer.close(round(self._circuit.now) + 1000)

    def _levels(self) -> dict[str, int]:
        return self._circuit.chain.pins | {"sdo": self._circuit.chain.sdo}

    def _note(self, gpio: int, level: int | None) -> None:
        levels = self._levels()
        for signal, (name, value) in zip(self._signals, levels.items(), strict=True):
            # The chip's SDO trails the rising clock. Shown with the falling one, it is sampled
            # by a decoder as the next chip samples it.
            if name != "sdo" or not levels["clk"]:
                self._writer.change(signal, round(self._circuit.now), value)
