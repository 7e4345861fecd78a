"""The options that describe the simulated circuit, and the chain that they make."""

import argparse
import math

from tlc5916_tools.errors import UserError
from tlc5916_tools.run.board.drivers import Hookup
from tlc5916_tools.sim.chain import Chain
from tlc5916_tools.sim.load import FAULTS
from tlc5916_tools.sim.parts import PARTS

_REXT = 720.0


def positive(text: str) -> float:
    """An argparse type: a number above zero."""
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")


def _several(text: str) -> list[float]:
    return [positive(each) for each in text.split(",")]


def _chips(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 1024):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of chips from 1 to 1024")
    return int(text)


def _fault(text: str) -> tuple[int, str]:
    channel, _, kind = text.lower().partition(":")
    if not channel.isdecimal() or kind not in FAULTS:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not CHANNEL:KIND, such as 5:open; the kinds are {', '.join(FAULTS)}"
        )
    return int(channel), kind


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options."""
    group = parser.add_argument_group(
        "the circuit",
        "Part, chips and R-EXT are what the program says, unless given here.\n"
        "Where the two differ, the program meets the mismatch as it would on a board.",
    )
    add = group.add_argument
    add("--part", type=str.upper, choices=PARTS, metavar="PART", help=", ".join(PARTS))
    add("--chips", type=_chips, metavar="N", help="chips in the chain")
    add(
        "--rext",
        type=_several,
        metavar="OHMS",
        help=f"R-EXT, or one for each chip with commas ({_REXT:g} if the program names none)",
    )
    add("--supply", type=positive, metavar="VOLTS", help="the LEDs' supply (default: 3.6)")
    add(
        "--forward",
        type=_several,
        metavar="VOLTS",
        help="an LED's voltage at 20 mA, or several with commas that repeat along the chain "
        "(default: 2.0)",
    )
    add(
        "--fault",
        type=_fault,
        action="append",
        default=[],
        metavar="CHANNEL:KIND",
        help="break a channel: an open or short LED, an output shorted to ground, or a hot one; "
        "for example 5:open; may be repeated",
    )


def build(args: argparse.Namespace, said: Hookup) -> Chain:
    """The chain that the options describe, with what the program `said` for the rest."""
    part, chips = args.part or said.part, args.chips or said.chips
    if args.rext and len(args.rext) not in (1, chips):
        raise UserError(f"--rext has {len(args.rext)} values: give 1, or one a chip ({chips})")
    rext = args.rext or said.rext or [_REXT]
    channels = chips * PARTS[part].width
    loads = {}
    if args.supply:
        loads["supply"] = args.supply
    if args.forward:
        loads["forward"] = (args.forward * channels)[:channels]
    chain = Chain(part, chips, (rext + rext[-1:] * chips)[:chips], **loads)
    for channel, kind in args.fault:
        if channel >= channels:
            raise UserError(f"--fault {channel}:{kind}: the chain has channels 0 to {channels - 1}")
        chain.fail(channel, kind)
    return chain
