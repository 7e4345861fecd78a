"""Several drivers at once: what happens when a new one wants a pin that a live one has."""

from .link import Link, live

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from .chain import Chain

    T = TypeVar("T")

ADVICE = ". Another driver has this CLK or SDI: make one SPI bus, and pass it to both"
_SHARED = ("clk", "sdi", "clock", "bus")


def make_room(wanted: "dict[str, object]") -> "Link | None":
    """Close the drivers that a new one replaces. Returns one that shares its CLK or SDI, if any."""
    replaced, sibling = [], None
    for link in live[:]:
        held = link.pins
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


def beside(sibling: Link, job: "Callable[[], T]", undo: "Callable[[], None] | None") -> "T":
    """Do a job that claims or frees pins. The chain that shares them waits, and takes them back."""

    def paused(chain: "Chain") -> "T":
        chain.light.pause()
        sibling.doubt(None)
        try:
            return job()
        except BaseException:
            if undo:  # before the sibling recovers, for the job may hold the bus
                undo()
            raise

    return sibling.ask(paused)
