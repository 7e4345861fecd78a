"""Checks a constructor's arguments, then claims the pins and starts the chain."""

import sys

from .checks import index, number
from .link import Link, Setting
from .runtime import adapter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .transport import Transport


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
    pwm_frequency: int,
) -> "tuple[Link, tuple[int, ...]]":
    """The link to a chain that is dark and at its gain, and the unused channels."""
    if "clk" not in pins and not hasattr(bus, "write"):
        raise TypeError("spi must be an SPI bus; for pins, use from_pins()")
    number("pwm_frequency", pwm_frequency, 10, 100_000, int)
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
    currents = Setting(rext, bytearray(chips * width // 8), width // 8, 1.0, None, {})
    worked_out = currents.copy().set_master(1.0 if full else gain, current)
    currents.codes, currents.gain, currents.current = worked_out.codes, worked_out.gain, current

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
    carrier = _choose(io, transport, lines, baudrate, not full)
    link = Link(io, carrier, oe, sdo, currents)
    try:
        if sdo:
            from .faults import Reader

            link.reader = Reader(link)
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


def _choose(
    io: "Any", wanted: str, lines: "dict[str, Any]", baudrate: int, special: bool
) -> "Transport":
    """Open the transport named, or the fastest. `special` says that it must reach Special Mode."""
    auto = wanted == "auto"
    if not auto and wanted not in io.TRANSPORTS:
        raise ValueError(f"transport {wanted!r} is not on this board, which has {io.TRANSPORTS}")
    if special and "oe" not in lines:
        raise RuntimeError("gain and current need the OE wire: connect it and pass oe=")
    for name in io.TRANSPORTS if auto else (wanted,):
        transport = None
        try:
            module = __import__("tlc5916.transport." + name, None, None, ("Carrier",))
            transport = module.Carrier(io, lines, baudrate)
            if auto and "oe" in lines and not transport.lends:
                continue
            if special and not transport.lends:
                raise RuntimeError("gain and current need a spare GPIO on CLK: pass clock=")
            transport.open()
            return transport
        except (
            ImportError,
            SyntaxError,
            TypeError,
            ValueError,
            OSError,
            NotImplementedError,
        ) as error:
            reason = error
            if transport:
                transport.close()
    raise ValueError(f"transport {name!r} cannot be had: {reason}")


def short_cut(link: Link) -> "Callable[[], None]":
    """The quickest `show` that this runtime can have."""
    if sys.implementation.name == "micropython":
        try:
            from . import quick_native

            return quick_native.short_cut(link)
        except (ImportError, SyntaxError, ValueError):  # a build without viper
            pass
    from . import quick

    return quick.short_cut(link)


def strike(modules: "list[str]") -> None:
    """On MicroPython, unload these modules of the package, and empty the list."""
    while modules and sys.implementation.name == "micropython":
        package, name = ("tlc5916." + modules.pop()).rsplit(".", 1)
        if sys.modules.pop(package + "." + name, None):
            delattr(sys.modules[package], name)
