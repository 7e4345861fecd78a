"""CircuitPython on RP2: a state machine that DMA feeds with the same buffer over and over."""

import microcontroller
import rp2pio

from .circuit import cpu_hz

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LATCHED_PULL = False  # a reload frees the pins, and the chip's pull-up takes OE high


def check(program: "Any") -> None:
    """Raise ValueError if this runtime cannot give the program its pins."""
    if program.gaps:
        raise ValueError(
            f"CircuitPython would claim GPIO {program.gaps} too: put the rows on neighbouring"
            " GPIOs, and LE next to OE"
        )


class Stream:
    """Claims a state machine and the pins. `high` lists the row GPIOs that start high."""

    def __init__(self, program: "Any", divider: int, high: "list[int]", buffers: "Any") -> None:
        self._buffers = [buffer.cast("I") for buffer in buffers]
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
                **pins,
            )
        except RuntimeError:
            raise RuntimeError("no PIO state machine is free: free one, or pass refresh='software'")

    def start(self, index: int) -> None:
        """Start on a buffer."""
        try:
            self.present(index)
        except OSError:
            raise RuntimeError("no DMA channel is free: free one, or pass refresh='software'")

    def spare(self, presented: int) -> int:
        """`present` waits until the buffer before has begun, so the one before that is free."""
        return (presented + 1) % 3

    def present(self, index: int) -> None:
        """Go on with this buffer once the refresh that is under way has ended."""
        self._machine.background_write(loop=self._buffers[index], swap=True)

    def close(self) -> None:
        """Let the machine starve, which it does with OE high, then free it."""
        machine = self._machine
        machine.stop_background_write()
        machine.clear_txstall()
        while not machine.txstall:
            pass
        machine.deinit()
