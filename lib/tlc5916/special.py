"""The Special Mode sequences (SLVS695D 9.4), written once for all transports.

Each starts with OE high and with a whole frame sent since it rose, so that no half-spelled mode
switch is pending. CLK changes hands only while OE is high and LE low, where a stray edge does
no harm.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .link import Link


def _switch(link: "Link", special: bool) -> None:
    # CLK  1 2 3 4 5
    # OE   1 0 1 1 1
    # LE   0 0 0 s 0
    tick, oe = link.tick, link.set_oe
    le = link.transport.le.set
    tick()
    oe(0)
    link.io.delay_us(2)  # no OE pulse may be under 1 us
    tick()
    oe(1)
    tick()
    le(special)
    tick()
    le(0)
    tick()


def _enter(link: "Link", frame: memoryview | bytearray, special: bool) -> None:
    """Latch `frame` and switch mode. The switch's OE pulse lights whatever the outputs hold."""
    bus = link.transport
    bus.send(frame)
    bus.lend()
    _switch(link, special)
    bus.reclaim()


def write_config(link: "Link", codes: bytearray) -> None:
    """Set each chip's code, and end in Normal Mode with the outputs off."""
    link.dark()
    lost = link.lost or not link.written
    link.lost = link.stale = True
    if lost:
        # In Special Mode the outputs cannot be cleared. Zeros then set the lowest gain, for the
        # one flash that cannot be avoided.
        _enter(link, link.zeros, False)
    _enter(link, link.zeros, True)
    _enter(link, codes, False)


def read_status(link: "Link", frame: "Any", filler: "Any", status: memoryview) -> None:
    """From Normal Mode, light `frame` for an instant and shift out its error status."""
    bus = link.transport
    tick, sdo = link.tick, link.sdo.get
    bus.send(frame)
    bus.write(filler)  # what comes out in place of a status if LE or OE is not connected
    bus.lend()
    _switch(link, True)
    link.set_oe(0)
    link.io.delay_us(3)  # 9.4.2: detection takes 2 us, and the third clock loads the result
    tick()
    tick()
    tick()
    link.set_oe(1)
    for i in range(len(status)):
        byte = 1
        while byte < 256:
            byte += byte + sdo()  # the first bit is there before any clock
            tick()
        status[i] = byte & 255
    _switch(link, False)
    bus.reclaim()
