"""Learns from the driver's constructor how the program's chain is wired."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tlc5916 import TLC5916
from tlc5916_tools import boards
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.sim.parts import PARTS

_ON_BOARDS_ONLY = ("asm", "viper", "pio", "bitbangio")  # transports; pin calls stand in for them


@dataclass(frozen=True)
class Hookup:
    """What a program says of its circuit. `pins` has the keywords of `Circuit.connect`."""

    part: str
    chips: int
    rext: Any
    pins: dict[str, Any]


def gpio_of(pin: Any) -> int | None:
    """The number of a board pin, a DigitalInOut or a machine.Pin; None for anything else."""
    pin = getattr(pin, "_pin", pin)
    number = getattr(pin, "id", pin)
    return number if type(number) is int else None


def wire_as_pico(patches: Patches) -> None:
    """Let `from_board` find the Pico's wiring file."""
    patches.module(boards.WIRING_FILE.removesuffix(".py"), **boards.named("pico").gpios)


def _bus_pins(bus: Any) -> tuple[Any, Any]:
    if isinstance(bus, tuple):  # from_pins
        return bus[:2]
    if hasattr(bus, "sck"):  # machine.SPI
        return bus.sck, bus.mosi
    return getattr(getattr(bus, "_spi", None), "pins", (None, None))  # busio.SPI


def watch(patches: Patches, connect: Callable[[Hookup], None]) -> None:
    """From now on, call `connect` before a driver touches its first pin.

    Arguments that describe no circuit are left for the driver to refuse in its own words.
    """
    construct = TLC5916.__init__

    def spy(*args: Any, **kwargs: Any) -> None:
        if len(args) > 1 and isinstance(args[1], tuple) and args[1][-1] in _ON_BOARDS_ONLY:
            args = args[0], (*args[1][:-1], "python"), *args[2:]
        if hookup := _read(construct, args, kwargs):
            connect(hookup)
        construct(*args, **kwargs)

    patches.set(TLC5916, __init__=spy)


def _read(construct: Callable[..., None], args: Any, kwargs: Any) -> Hookup | None:
    try:
        bound = inspect.signature(construct).bind(*args, **kwargs)
    except TypeError:
        return None
    bound.apply_defaults()
    given = bound.arguments
    given["clk"], given["sdi"] = _bus_pins(given["spi"])
    pins = {name: gpio_of(given[name]) for name in ("clk", "sdi", "le", "oe", "sdo", "clock")}
    chips, rext = given["chips"], given["rext"]
    if None in (pins["clk"], pins["sdi"], pins["le"]):
        return None
    if type(chips) is not int or not 1 <= chips <= 1024:
        return None
    each = rext if isinstance(rext, list | tuple) else [rext] * chips
    if rext is not None and (
        len(each) != chips or not all(isinstance(ohms, int | float) and ohms > 0 for ohms in each)
    ):
        return None
    part = next(kind.__name__ for kind in type(given["self"]).__mro__ if kind.__name__ in PARTS)
    return Hookup(part, chips, None if rext is None else each, pins)
