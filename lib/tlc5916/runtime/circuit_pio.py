"""CircuitPython on RP2: PIO state machines."""

import rp2pio

from .circuit import cpu_hz

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def shifter(program: "Any", most_hz: int, clk: "Any", sdi: "Any", **settings: int) -> "Any":
    """A state machine with CLK on side-set and SDI on out, at a whole divider of the CPU clock."""
    try:
        return rp2pio.StateMachine(
            program,
            cpu_hz() // -(-cpu_hz() // most_hz),
            first_sideset_pin=clk.board_pin(),
            first_out_pin=sdi.board_pin(),
            out_shift_right=False,
            user_interruptible=False,
            **settings,
        )
    except RuntimeError as error:  # all are in use
        raise ValueError(str(error))
