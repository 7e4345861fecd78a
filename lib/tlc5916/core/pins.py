"""Which live driver has which pin, and what happens when a new one wants it."""

from .link import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from ..runtime.interfaces import Line
    from .light import Light

    T = TypeVar("T")

_SHARED = ("clk", "sdi", "clock", "bus")
_live: "list[tuple[Link, dict[str, object]]]" = []


def claims(lines: "dict[str, Line]", spi: object) -> "dict[str, object]":
    """What a driver will hold, by name. ValueError if it has one pin twice."""
    held: dict[str, object] = {"bus": spi} if spi else {}
    for name, line in lines.items():
        for other in held:
            if held[other] is line.pin:
                raise ValueError(f"{name} and {other} are the same pin")
        held[name] = line.pin
    return held


def make_room(wanted: "dict[str, object]") -> "Link | None":
    """Close the drivers that a new one replaces. Returns one that shares its CLK or SDI, if any."""
    _live[:] = [each for each in _live if each[0].chain.connected]
    replaced, sibling = [], None
    for link, held in _live:
        common = [(new, old) for new in wanted for old in held if wanted[new] is held[old]]
        taken = sorted([old.upper() for new, old in common if new != old or old == "le"])
        shared = [old for _, old in common if old in _SHARED]
        if link.closed:  # but it had no heap to free its pins
            replaced.append((link, ""))
        elif taken:
            replaced.append((link, "LE" if "LE" in taken else taken[0]))
        elif ("oe", "oe") in common:
            raise ValueError(
                "another driver has this OE: give each chain its own, or daisy-chain them; or pass"
                " oe= to one only, which then blanks both but must not dim"
            )
        elif shared and link.refusal and "bus" not in held:
            raise ValueError("a Grayscale or a Matrix is using this CLK or SDI: deinit() it first")
        elif shared:
            sibling = link
    for link, name in replaced:
        link.request(
            Link.close,
            f"this driver was closed, for a newer one took its {name} pin: give each chain an LE"
            " of its own, or daisy-chain them (SDO to SDI) under one driver",
        )
    return sibling


def borrow(sibling: "Link | None", job: "Callable[[], T]") -> "T":
    """Do a job that claims or frees pins. A chain that shares them waits, and takes them back."""
    if not sibling:
        return job()

    def paused(light: "Light") -> "T":
        light.pause()
        sibling.doubt(None)
        return job()

    return sibling.ask(paused)


def register(link: "Link", held: "dict[str, object]") -> None:
    """Note what a new driver holds."""
    _live.append((link, held))
