"""Wires an emulated RP2040's or RP2350's pads and SPI blocks to a circuit."""

from collections import deque

from tlc5916_tools.sim.circuit import Circuit

# What a pad does. With the last two it follows the signal that its SPI block has for it.
LOW, HIGH, FLOATING, SPI, SPI_INVERTED = range(5)
_RX, _SCK, _TX = 0, 2, 3  # a GPIO's signal is its number modulo 4, on block number // 8 % 2
_SLACK = 1e-3  # ns; times are floats


class Pins:
    """Passes each edge to `circuit`, and each SDO back. Times are the emulator's, in nanoseconds.

    The emulators hand over whole SPI words. Each is replayed as edges, which reach only the pads
    that follow the block at that moment.
    """

    def __init__(self, circuit: Circuit) -> None:
        self._circuit, self._start = circuit, circuit.now
        self._following: dict[tuple[int, int], dict[int, int]] = {
            (block, signal): {} for block in range(2) for signal in range(4)
        }
        self._signals = {(block, signal): 0 for block in range(2) for signal in (_SCK, _TX)}
        self._due: list[deque[tuple[float, int, int]]] = [deque(), deque()]
        self._received = [0, 0]
        self._settling: dict[int, tuple[float, int]] = {}  # until when an SDO keeps which level
        self.inputs_settle = 0.0  # when the last clock has reached every SDO

    def change(self, time: float, gpio: int, state: int) -> None:
        """A pad has gone to this state."""
        self.run_to(time)
        signal = gpio // 8 % 2, gpio % 4
        if state < SPI:
            self._following[signal].pop(gpio, None)
            self._drive(time, gpio, None if state == FLOATING else state)
            return
        self._following[signal][gpio] = inverted = state - SPI
        level = self._signals.get(signal)
        self._drive(time, gpio, None if level is None else level ^ inverted)

    def transmit(self, time: float, block: int, word: int, control: int, rate: float) -> None:
        """An SPI block starts on a word. `control` is its SSPCR0, and `rate` is 0 if it is off."""
        if not rate:
            raise RuntimeError(f"SPI{block} is off, and was given a word to send")
        self.run_to(time)
        half, idle, late = 5e8 / rate, control >> 6 & 1, control >> 7 & 1
        self._received[block] = 0
        due = self._due[block]
        due.append((time, _SCK, idle))
        for n, bit in enumerate(range(control & 15, -1, -1)):
            start, middle, end = (time + (2 * n + step) * half for step in range(3))
            data, leading = (start, _TX, word >> bit & 1), (middle, _SCK, 1 - idle)
            if late:
                due.extend([(start, _SCK, 1 - idle), data, (middle, _RX, 0), (middle, _SCK, idle)])
            else:
                due.extend([data, (middle, _RX, 0), leading, (end, _SCK, idle)])

    def received(self, block: int) -> int:
        """The word that a block has read from SDO."""
        return self._received[block]

    def run_to(self, time: float) -> None:
        """Bring the circuit to this time."""
        first, second = self._due
        while first or second:
            block = int(not first or (bool(second) and second[0] < first[0]))
            if self._due[block][0][0] > time + _SLACK:
                break
            self._replay(block, *self._due[block].popleft())
        self._circuit.run_to(self._start + time)

    def inputs(self, time: float) -> tuple[int, int]:
        """Two masks of GPIOs: those that have a chain's SDO on them, and those where it is high.

        SDO follows a clock as late as the datasheet allows.
        """
        wired = high = 0
        for branch in self._circuit.branches:
            if (gpio := branch.wiring["sdo"]) is not None:
                settles, before = self._settling.get(gpio, (0, 0))
                wired |= 1 << gpio
                high |= (
                    bool(before if time < settles - _SLACK else self._circuit.sense(gpio)) << gpio
                )
        return wired, high

    def steady(self, time: float) -> bool:
        """Whether the inputs will keep their levels until the next `change` or `transmit`."""
        return time >= self.inputs_settle and not any(self._due)

    def _replay(self, block: int, time: float, signal: int, level: int) -> None:
        pads = self._following[block, signal]
        if signal == _RX:
            heard = any(self.inputs(time)[1] >> gpio & 1 for gpio in pads)
            self._received[block] = self._received[block] << 1 | heard
        elif self._signals[block, signal] != level:
            self._signals[block, signal] = level
            self._circuit.run_to(self._start + time)
            for gpio, inverted in pads.items():
                self._drive(time, gpio, level ^ inverted)

    def _drive(self, time: float, gpio: int, level: int | None) -> None:
        branches = self._circuit.branches
        levels = [branch.chain.sdo for branch in branches] if level else ()
        self._circuit.drive(gpio, level)
        for branch, before in zip(branches, levels, strict=False):
            sdo = branch.wiring["sdo"]
            if branch.chain.sdo != before and sdo is not None and branch.sdo_stuck is None:
                settles = time + branch.chain.part.clk_to_sdo
                self._settling[sdo] = settles, before
                self.inputs_settle = max(self.inputs_settle, settles)
