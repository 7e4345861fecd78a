"""Checks a constructor's arguments, then claims the pins and starts the chain."""

from .checks import index, number
from .currents import Currents
from .link import Link
from .runtime import adapter
from .transport import choose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def connect(
    width: int,
    bus: "Any",
    pins: "dict[str, Any]",
    transport: str,
    chips: int,
    rext: "Any",
    gain: float | None,
    current: float | None,
    unused: "Any",
    baudrate: int,
) -> "tuple[Link, tuple[int, ...]]":
    """The link to a chain that is dark and at its gain, and the unused channels."""
    number("chips", chips, 1, 1024, int)
    # CLK to SDO takes 45 ns on the 16-channel parts.
    cascade = width == 16 and (chips > 1 or pins["sdo"] is not None)
    number("baudrate", baudrate, 1, 19_000_000 if cascade else 25_000_000, int)
    unused = tuple(index("channel", channel, chips * width) for channel in unused)
    if rext is not None:
        rext = rext if isinstance(rext, (list, tuple)) else [rext] * chips
        if len(rext) != chips:
            raise ValueError(f"rext has {len(rext)} values for {chips} chips")
        rext = [number("rext", ohms, 1, 1_000_000) for ohms in rext]
    if gain is not None and current is not None:
        raise ValueError("give gain or current, not both")
    full = gain is None and current is None
    currents = Currents(rext, bytes(chips * width // 8), width // 8)
    currents = currents.with_master(1.0 if full else gain, current)

    io = adapter()
    lines: dict[str, Any] = {}
    for name, pin in pins.items():
        if pin is not None or name in ("clk", "sdi", "le"):
            lines[name] = line = io.Gpio(name, pin)
            for other in lines:
                if other != name and lines[other].pin is line.pin:
                    raise ValueError(f"{name} and {other} are the same pin")
    oe, sdo = lines.get("oe"), lines.get("sdo")
    lines["bus"] = bus
    carrier = choose(io, transport, lines, baudrate, not full)
    link = Link(io, carrier, oe, currents)
    try:
        if sdo:
            from .faults import Reader

            link.reader = Reader(link, sdo)
            sdo.listen(True)
        if oe:
            # Blinka drives a new output low first, so OE becomes one only after the zeros.
            oe.listen(True)
            io.delay_us(20)
        carrier.send(link.zeros)
        if oe:
            oe.drive(1)
        link.request("stale", True)
    except BaseException:
        link.release()
        raise
    return link, unused
