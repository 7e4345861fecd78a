"""Runs the emulated RP2040's PIO blocks on time, correcting rp2040py 0.3.6.

On its own the emulator gives a state machine at most one step for each CPU instruction. It drops
the steps that a slow instruction leaves over, and nearly all of them while the CPU sleeps.
"""

from typing import Any

_ADDRESSES = 0x50200, 0x50300  # of the blocks, as the emulator's bus looks them up
_PER_NANOSECOND = 32  # the emulator counts in 256ths of a cycle of 8 ns
_NEVER = 1 << 62
_TX_FIFOS = range(0x10, 0x20)
_COUNTERS = {0x40: "x", 0x80: "y"}  # by `jmp x--` and `jmp y--`, less address, side-set and delay


class TimedPio:
    """Stands between the bus and one block, and takes each step at an alarm of its own.

    An instruction that jumps to itself while it counts down is a wait, and is taken in one step.
    """

    def __init__(self, mcu: Any, block: int) -> None:
        self._clock, self._pio = mcu.clock, mcu.pio[block]
        self._leaps: dict[Any, tuple[str, int]] = {}  # a machine's counter, and the time of a turn
        self._alarm = mcu.clock.create_alarm(self._step)
        mcu.peripherals[_ADDRESSES[block]] = self

    def read_uint32(self, offset: int) -> int:
        """A read by the CPU or by DMA, which may wake a machine."""
        self._set_time()
        value: int = self._pio.read_uint32(offset)
        self._plan()
        return value

    def write_uint32_atomic(self, offset: int, value: int, kind: int) -> None:
        """A write, likewise."""
        self._set_time()
        if offset not in _TX_FIFOS:
            self._take_leaps_back()
        self._pio.write_uint32_atomic(offset, value, kind)
        # Or an `out` that stalled on autopull would reach its pin after the next clock edge.
        self._pio.check_changed_pins()
        self._plan()

    def _set_time(self) -> None:
        self._pio.cycle_fp = round(self._clock.nanos * _PER_NANOSECOND)

    def _step(self) -> None:
        pio = self._pio
        self._set_time()
        due = [
            (machine, machine.pc, machine.next_due_fp)
            for machine in pio.machines
            if machine.enabled and machine.next_due_fp <= pio.cycle_fp and not machine.waiting
        ]
        pio.recompute_due()
        pio.advance(0)
        for machine, address, time in due:
            self._leaps.pop(machine, None)
            if machine.pc == address:
                self._leap(machine, machine.next_due_fp - time)
        self._plan()

    def _leap(self, machine: Any, turn: int) -> None:
        counter = _COUNTERS.get(self._pio.instructions[machine.pc] & 0xE0FF ^ machine.pc)
        if counter:
            machine.next_due_fp += getattr(machine, counter) * turn
            setattr(machine, counter, 0)
            self._leaps[machine] = counter, turn

    def _take_leaps_back(self) -> None:
        """A write may stop or redirect a machine, so give it back the turns that lie ahead."""
        while self._leaps:
            machine, (counter, turn) = self._leaps.popitem()
            turns = max(0, machine.next_due_fp - self._pio.cycle_fp - 1) // turn
            machine.next_due_fp -= turns * turn
            setattr(machine, counter, turns)

    def _plan(self) -> None:
        pio = self._pio
        pio.recompute_due()
        if pio.next_due_fp < _NEVER:
            self._alarm.schedule(max(0, pio.next_due_fp - pio.cycle_fp) / _PER_NANOSECOND)
        # Now the emulator sees nothing to do, unless a pin ends a `wait`: that machine runs the
        # emulator's way until the block is next read or written.
        pio.next_due_fp = _NEVER
