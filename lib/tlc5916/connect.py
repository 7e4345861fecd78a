"""Checks a constructor's arguments, then claims the pins and starts the chain."""

import sys

from .checks import index, missing, number
from .link import FULL, Link, Setting, part

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .driver import TLC5916
    from .transport import Transport

# Needed to make a driver, but not to run one. MicroPython unloads them after the first is made.
_SCAFFOLDING = (
    "connect",
    "checks",
    "currents",
    "gain",
    "runtime.micro_survey",
    "runtime.rates",
    "transport.thumb",
)
_UNAVAILABLE = (ImportError, SyntaxError, TypeError, ValueError, OSError, NotImplementedError)


def board_settings(options: "dict[str, Any]") -> "dict[str, Any]":
    """The keywords for `from_pins`: the wiring file's, under these."""
    values = part("core.wiring_file").load()
    if "gain" in options or "current" in options:
        values["gain"] = values["current"] = None
    values.update(options)
    return values


def connect(
    leds: "TLC5916",
    spi: "Any",
    le: "Any",
    oe: "Any",
    sdo: "Any",
    clock: "Any",
    chips: int,
    rext: "Any",
    gain: float | None,
    current: float | None,
    unused: "Any",
    baudrate: int,
) -> None:
    """Give `leds` a chain that is dark and at its gain. `spi` may be (CLK, SDI, transport)."""
    pins, wanted = {"le": le, "oe": oe, "sdo": sdo, "clock": clock}, "spi"
    if isinstance(spi, tuple):
        pins["clk"], pins["sdi"], wanted = spi
        spi = None
    elif not hasattr(spi, "write"):
        raise TypeError("spi must be an SPI bus; for pins, use from_pins()")
    width = leds.channels_per_chip
    number("pwm_frequency", leds._pwm_frequency, 10, 100_000, int)
    number("chips", chips, 1, 1024, int)
    # CLK to SDO takes 45 ns on the 16-channel parts.
    slow = width == 16 and (chips > 1 or sdo is not None)
    number("baudrate", baudrate, 1, 19_000_000 if slow else 25_000_000, int)
    leds._count = chips * width
    if isinstance(unused, int):
        raise TypeError(f"unused is a list of channels, such as [{unused}]")
    leds._unused = tuple(index("channel", channel, leds._count) for channel in unused)
    currents = _setting(chips, width // 8, rext, gain, current)
    io = adapter()
    lines = _lines(io, pins)
    lines["bus"] = spi
    transport = _choose(io, wanted, lines, baudrate, gain is not None or current is not None)
    link = leds._link = _link(io, transport, lines, currents)
    try:
        start(link)
    except BaseException:
        part("disconnect").release(link)
        raise
    base = part("driver").TLC5916
    if type(leds).show is base.show:
        leds.show = short_cut(link)  # type: ignore[method-assign]
    if sys.implementation.name == "micropython" and not base._trimmed:
        base._trimmed = True
        _unload(_SCAFFOLDING if link.reader else _SCAFFOLDING + ("special",))


def adapter() -> "Any":
    """The adapter for this runtime. On a computer, a loaded `machine` stands for MicroPython."""
    if sys.implementation.name == "micropython" or "machine" in sys.modules:
        return part("runtime.micro")
    return part("runtime.circuit")


def _setting(chips: int, step: int, rext: "Any", gain: "Any", current: "Any") -> Setting:
    if rext is not None:
        rext = rext if isinstance(rext, (list, tuple)) else [rext] * chips
        if len(rext) != chips:
            raise ValueError(f"rext has {len(rext)} values for {chips} chips")
        rext = [number("rext", value, 1, 1_000_000) for value in rext]
    if gain is not None and current is not None:
        raise ValueError("give gain or current, not both")
    new = Setting()
    new.rext, new.codes, new.step = rext, bytearray(chips * step), step
    new.gain, new.current, new.trims = 1.0, current, {}
    done = new.copy().set_master(1.0 if gain is None and current is None else gain, current)
    new.codes, new.gain = done.codes, done.gain  # `done` itself would keep its module in memory
    return new


def _lines(io: "Any", pins: "dict[str, Any]") -> "dict[str, Any]":
    lines: dict[str, Any] = {}
    for name, pin in pins.items():
        if pin is not None or name in ("clk", "sdi", "le"):
            lines[name] = line = io.Gpio(name, pin)
            for other in lines:
                if other != name and lines[other].pin is line.pin:
                    raise ValueError(f"{name} and {other} are the same pin")
    return lines


def _link(io: "Any", transport: "Transport", lines: "dict[str, Any]", currents: Setting) -> Link:
    link, size = Link(), len(currents.codes)
    link.io, link.transport, link.currents = io, transport, currents
    link.oe, link.sdo = lines.get("oe"), lines.get("sdo")
    link.tick, link.set_oe = transport.tick, link.oe and link.oe.set
    link.special = bool(link.oe and transport.lends)
    step = size + 3 & ~3
    link.gate = bytearray(4 + 2 * step)
    link.gate[3], link.gate[2] = divmod(step // 4, 256)
    link.frame = memoryview(link.gate)[4 : 4 + size]
    link.shown = memoryview(link.gate)[4 + step : 4 + step + size]
    link.queued, link.zeros = memoryview(bytearray(size)), memoryview(bytearray(size))
    link.ones = memoryview(b"\xff" * size)
    link.painter = link.reader = link.written = None
    link.enabled = link.open = link.lost = True
    link.slow = link.unshown = link.stale = link.upset = False
    link.refusal, link.level, link.lit = "", FULL, -1
    return link


def start(link: Link) -> None:
    if link.sdo:
        link.reader = part("faults").Reader(link)
        link.sdo.listen(True)
    if link.oe:
        # Blinka drives a new output low first, so OE becomes one only after the zeros.
        link.oe.listen(True)
        link.io.delay_us(20)
    link.transport.send(link.zeros)
    if link.oe:
        link.oe.drive(1)
    link.request("stale", True)


def _choose(
    io: "Any", wanted: str, lines: "dict[str, Any]", baudrate: int, special: bool
) -> "Transport":
    """Open the transport named, or the fastest. `special` says that it must reach Special Mode."""
    auto = wanted == "auto"
    if not auto and wanted not in io.TRANSPORTS:
        raise ValueError(f"transport {wanted!r} is not on this board, which has {io.TRANSPORTS}")
    if special and "oe" not in lines:
        missing("oe")
    for name in io.TRANSPORTS if auto else (wanted,):
        transport = None
        try:
            transport = part("transport." + name).Carrier(io, lines, baudrate)
            if auto and "oe" in lines and not transport.lends:
                continue
            if special and not transport.lends:
                missing("clock")
            transport.open()
            return transport
        except _UNAVAILABLE as error:
            result = error
            if transport:
                transport.close()
    raise ValueError(f"transport {name!r} cannot be had: {result}")


def short_cut(link: Link) -> "Callable[[], None]":
    """The quickest `show` that this runtime can have."""
    if sys.implementation.name == "micropython":
        try:
            return part("quick_native").short_cut(link)
        except (ImportError, SyntaxError, ValueError):  # a build without viper
            pass
    elif sys.implementation.name == "circuitpython":
        return part("quick").short_cut(link)
    return link.show


def _unload(modules: "tuple[str, ...]") -> None:
    for name in modules:
        path, name = ("tlc5916." + name).rsplit(".", 1)
        if sys.modules.pop(path + "." + name, None):
            delattr(sys.modules[path], name)
    # The collector takes any stray word for a pointer. One into this module would keep them all.
    globals().clear()
