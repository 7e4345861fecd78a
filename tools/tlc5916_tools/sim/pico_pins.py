"""Wires the emulated RP2040's GPIO, SPI and PIO to a circuit, correcting rp2040py 0.3.6."""

from collections import deque
from functools import partial
from typing import Any

from tlc5916_tools.sim.circuit import Circuit, spi_edges

_FUNCTION_SPI, _FUNCTION_PIO = 1, (6, 7)


class PicoPins:
    """Passes each edge of the emulated pins to `circuit`, and its SDO back."""

    def __init__(self, mcu: Any, circuit: Circuit) -> None:
        self._mcu, self._circuit = mcu, circuit
        self._start = circuit.now
        self._spi_edges: deque[tuple[float, int, int]] = deque()
        self._sdo: int | None = None
        self._nudger, self._nudging = mcu.clock.create_alarm(self._nudge), False
        for gpio in range(30):
            mcu.gpio[gpio].add_listener(partial(self._changed, gpio))
        for block, spi in enumerate(mcu.spi):
            done = mcu.clock.create_alarm(partial(self._sent, spi))
            spi.on_transmit = partial(self._transmit, block, spi, done)

        # An `out` that stalled on autopull would reach its pin only after the next clock edge.
        set_dreq = mcu.dma.set_dreq

        def set_dreq_and_pins(channel: int) -> None:
            set_dreq(channel)
            if channel < 16:
                mcu.pio[channel // 8].check_changed_pins()
                if not self._nudging:
                    self._nudge()

        mcu.dma.set_dreq = set_dreq_and_pins

    def catch_up(self, less: float = 0) -> None:
        """Bring the circuit to the emulator's time, and SDO to the circuit's level."""
        circuit, now = self._circuit, self._start + self._mcu.clock.nanos - less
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
        self.catch_up(self._pio_lateness(function) if function in _FUNCTION_PIO else 0)
        # The emulator shows a pin of an idle SPI block as an input; the block holds it low.
        floating = 0 if function == _FUNCTION_SPI else None
        self._circuit.drive(gpio, int(state) if state <= 1 else floating)
        self._answer()

    def _nudge(self) -> None:
        """While the CPU sleeps, PIO steps only at alarms: give a busy machine one every cycle."""
        machines = [sm for pio in self._mcu.pio for sm in pio.machines if sm.enabled]
        cycles = [sm.div_fp / 32 for sm in machines if not sm.waiting]
        self._nudging = bool(cycles)
        if cycles:
            self._nudger.schedule(min(cycles))

    def _pio_lateness(self, function: int) -> float:
        """PIO steps only between CPU instructions: the nanoseconds since this step was due."""
        pio = self._mcu.pio[_FUNCTION_PIO.index(function)]
        late = [pio.cycle_fp - sm.next_due_fp + sm.div_fp for sm in pio.machines if sm.enabled]
        return min((each / 32 for each in late if 0 <= each <= 8 << 8), default=0)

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
