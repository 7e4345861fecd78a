"""`Link.show` in viper, for MicroPython: there the gate and the copy cost next to nothing."""

# ruff: noqa: F821, ANN202
# mypy: disable-error-code="name-defined, no-untyped-def"

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .link import Link


def short_cut(link: "Link") -> "Callable[[], None]":
    """A `show` for this link."""
    block = link.gate
    send, data = link.transport.bind(link.shown)

    @micropython.viper
    def show():
        gate = ptr8(block)
        if gate[0]:
            link.show()
            return
        gate[0] = 1  # ACTIVE
        words = ptr32(gate)
        count = i = ptr16(gate)[1]
        while i:  # `shown` follows `frame`, which follows the gate
            words[i + count] = words[i]
            i -= 1
        try:
            send(data)
            gate[0] = gate[1]
            if gate[1]:
                link.finish()
            count = 0
        finally:
            if count:
                link.recover()

    return show
