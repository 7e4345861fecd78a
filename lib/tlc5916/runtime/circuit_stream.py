"""CircuitPython on RP2: a state machine that DMA feeds with the same buffer over and over."""

import atexit
import sys
from array import array

import microcontroller
import rp2pio

from .circuit import cpu_hz
from .circuit_dma import Loop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LATCHED_PULL = False  # a reload frees the pins, and the chip's pull-up takes OE high

_live: "list[Stream]" = []  # which also keeps the buffers from the collector


def _starve_all() -> None:
    for stream in _live:
        stream.starve()


atexit.register(_starve_all)  # the runtime's own clean-up knows nothing of the loop


def check(program: "Any") -> None:
    """Raise ValueError if this runtime cannot give the program its pins."""
    if sys.implementation.version < (9, 2, 4):
        raise RuntimeError("PIO needs CircuitPython 9.2.4 or newer: or pass refresh='software'")
    if program.gaps:
        raise ValueError(
            f"CircuitPython would claim GPIO {program.gaps} too: put the rows on neighbouring"
            " GPIOs, and LE next to OE"
        )


class Stream:
    """Claims a state machine and the pins. `high` lists the row GPIOs that start high."""

    def __init__(self, program: "Any", divider: int, high: "list[int]", buffers: "Any") -> None:
        self._program = program
        pins = {}
        for name, run in (("out", program.out), ("set", program.set), ("sideset", program.side)):
            if run:
                pins[f"first_{name}_pin"] = getattr(microcontroller.pin, f"GPIO{run[0]}")
                pins[f"{name}_pin_count"] = len(run)
                state = program.row_word(high) if name == "out" else program.levels(run)
                pins[f"initial_{name}_pin_state"] = state
        try:
            self._machine = rp2pio.StateMachine(
                program.code,
                cpu_hz() // divider,
                out_shift_right=False,
                user_interruptible=False,
                fifo_type="txrx",  # so that a background read finds its FIFO empty
                **pins,
            )
        except RuntimeError:
            raise RuntimeError("no PIO state machine is free: free one, or pass refresh='software'")
        self._loop = Loop(self._machine, buffers)
        self.present = self._loop.present
        _live.append(self)

    def start(self, index: int) -> None:
        """Claim two DMA channels, and start on a buffer."""
        machine = self._machine
        self._loop.claim()
        self._wait_until_dry()
        machine.run(array("H", (self._program.idle(machine.offset),)))  # jmp: forget that word
        self._loop.start(index)

    def spare(self, _presented: int) -> int:
        """A buffer that is neither being read nor waiting."""
        return self._loop.spare()

    def starve(self) -> None:
        """Let the machine finish the refresh and run dry, which it does with OE high."""
        self._loop.stop()
        self._wait_until_dry()

    def close(self) -> None:
        """Go dark, and free the machine and the channels."""
        if self in _live:
            self.starve()
            _live.remove(self)
        self._machine.deinit()

    def _wait_until_dry(self) -> None:
        machine = self._machine
        machine.clear_txstall()
        while not machine.txstall:
            pass
