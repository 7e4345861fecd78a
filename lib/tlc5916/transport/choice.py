"""Chooses a transport, and opens it."""

from ..checks import missing
from ..runtime import NO_NATIVE_CODE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..runtime.interfaces import Hand, Line, Runtime
    from . import Transport
    from .python import PinTransport

_UNAVAILABLE = NO_NATIVE_CODE + (TypeError, OSError, RuntimeError)
_SHARING = ". Another driver has this CLK or SDI: make one SPI bus, and pass it to both"


def choose(
    runtime: "Runtime",
    wanted: str,
    lines: "dict[str, Line]",
    spi: object,
    baudrate: int,
    special: bool,
    has_sibling: bool,
) -> "Transport":
    """The transport named, or with "auto" the fastest. With `special`, one with Special Mode."""
    for name in runtime.TRANSPORTS if wanted == "auto" else (wanted,):
        transport: Transport | None = None
        try:
            if name == "spi":
                transport = _spi(runtime, lines, spi, baudrate)
            else:
                transport = _on_pins(runtime, name, lines, baudrate)
            if transport.hand or not (special or (wanted == "auto" and "oe" in lines)):
                transport.open()
                return transport
        except _UNAVAILABLE as error:
            if transport:
                transport.close()
            if wanted != "auto" or name == runtime.TRANSPORTS[-1]:
                cause = _SHARING if has_sibling and not spi else ""
                raise ValueError(f"transport {name!r} cannot be had: {error}{cause}")
    raise missing("clock")


def _on_pins(
    runtime: "Runtime", name: str, lines: "dict[str, Line]", baudrate: int
) -> "PinTransport":
    arguments = runtime, lines["clk"], lines["sdi"], lines["le"], baudrate
    if name == "asm":
        from .asm import AsmTransport

        return AsmTransport(*arguments)
    if name == "viper":
        from .viper import ViperTransport

        return ViperTransport(*arguments)
    if name == "pio":
        from .pio import PioTransport

        return PioTransport(*arguments)
    if name == "bitbangio":
        from .bitbangio import BitbangTransport

        return BitbangTransport(*arguments)
    from .python import PinTransport

    return PinTransport(*arguments)


def _spi(runtime: "Runtime", lines: "dict[str, Line]", spi: object, baudrate: int) -> "Transport":
    from .spi import SpiTransport

    le, spare = lines["le"], lines.get("clock")
    if spi:
        bus = runtime.shared_bus(spi, le, baudrate)
    else:
        bus = runtime.own_bus(lines["clk"], lines["sdi"], le, baudrate)
    hand: Hand | None = None
    if "oe" in lines and spare:
        from .spare_clock import SpareClock

        hand = SpareClock(runtime, bus, spare, le, baudrate)
    elif "oe" in lines and bus.lends:
        hand = _on_pins(runtime, "python", lines, baudrate)
    return SpiTransport(bus, le, baudrate, hand, spare)
