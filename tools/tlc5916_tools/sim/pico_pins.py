"""Wires the emulated RP2040's GPIO and SPI to a circuit, correcting rp2040py 0.3.6."""

from collections import deque
from functools import partial
from typing import Any

from tlc5916_tools.sim.circuit import Circuit, spi_edges

_FUNCTION_SPI = 1


class PicoPins:
    """Passes each edge of the emulated pins to `circuit`, and its SDO back."""

    def __init__(self, mcu: Any, circuit: Circuit) -> None:
        self._mcu, self._circuit = mcu, circuit
        self._start = circuit.now
        self._spi_edges: deque[tuple[float, int, int]] = deque()
        self._sdo: int | None = None
        for gpio in range(30):
            mcu.gpio[gpio].add_listener(partial(self._changed, gpio))
        for block, spi in enumerate(mcu.spi):
            done = mcu.clock.create_alarm(partial(self._sent, spi))
            spi.on_transmit = partial(self._transmit, block, spi, done)

    def catch_up(self) -> None:
        """Bring the circuit to the emulator's time, and SDO to the circuit's level."""
        circuit, now = self._circuit, self._start + self._mcu.clock.nanos
        while self._spi_edges and self._spi_edges[0][0] <= now + 1e-3:
            time, gpio, level = self._spi_edges.popleft()
            circuit.run_to(time)
            circuit.drive(gpio, level)
        circuit.run_to(now)
        self._answer()

    def _answer(self) -> None:
        sdo = self._circuit.wiring["sdo"]
        if sdo != self._sdo and self._sdo is not None:
            self._mcu.gpio[self._sdo].release_input()
        self._sdo = sdo
        if sdo is not None:
            self._mcu.gpio[sdo].set_input_value(bool(self._circuit.sense(sdo)))

    def _changed(self, gpio: int, state: int, _previous: int) -> None:
        function = self._mcu.gpio[gpio].function_select
        self.catch_up()
        # The emulator shows a pin of an idle SPI block as an input; the block holds it low.
        floating = 0 if function == _FUNCTION_SPI else None
        self._circuit.drive(gpio, int(state) if state <= 1 else floating)
        self._answer()

    def _transmit(self, block: int, spi: Any, done: Any, byte: int) -> None:
        """The emulator hands over whole bytes: replay each as edges, on the pins that SPI has."""
        gpio = self._mcu.gpio
        pins = [n for n in range(30) if n // 8 % 2 == block and n % 4 >= 2]
        pins = [n for n in pins if gpio[n].function_select == _FUNCTION_SPI]
        time = self._start + self._mcu.clock.nanos
        for delay, is_clock, level in spi_edges(bytes([byte]), spi.clock_frequency):
            time += delay
            self._spi_edges.extend((time, n, level) for n in pins if (n % 4 == 2) == is_clock)
        done.schedule(8e9 / spi.clock_frequency)

    def _sent(self, spi: Any) -> None:
        self.catch_up()
        spi.complete_transmit(0)
