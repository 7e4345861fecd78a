"""Reads the simulated chain as a person would, with shapes that owe nothing to the fonts."""

from rig import Setup, on

BLINKA, UNIX = Setup("blinka", "python"), Setup("unix", "spi")
on_both = on([BLINKA, UNIX])
# These two have a clock that `rig.wait` moves.
on_clocked = on([Setup("machine", "spi"), UNIX])

IMPORTS = """
from tlc5916.bargraph import BarGraph
from tlc5916.segments import FourteenSegment, SevenSegment, SixteenSegment
"""
SHAPES = dict(
    zip(
        "0123456789AbCdEFHLPo°-_ ",
        bytes.fromhex("3f 06 5b 4f 66 6d 7d 07 7f 6f 77 7c 39 5e 79 71 76 38 73 5c 63 40 08 00"),
        strict=True,
    )
)
_CHARACTERS = {shape: character for character, shape in SHAPES.items()}


def make(rig, thing, chips=4, **options):
    """Construct `leds`, and `d` from the source `thing`. Returns the chain."""
    chain = rig.make(chips=chips, **options)
    rig.run(f"{IMPORTS}\nd = {thing}")
    return chain


def read(mask, digits=4):
    """The text on digits that are wired a b c d e f g dp, a chip each."""
    shapes = mask.to_bytes(digits, "little")
    return "".join(_CHARACTERS[shape & 0x7F] + "." * (shape >> 7) for shape in shapes)


def channels(text, wiring):
    """The channels that show `text` on digits whose segments a to g are on `wiring`."""
    return sorted(
        digit[bit]
        for character, digit in zip(text, wiring, strict=True)
        for bit in range(7)
        if SHAPES[character] >> bit & 1
    )


def refuses(rig, error, source, saying):
    """Assert that `source` is refused, and that nothing is latched."""
    with rig.chain.record() as seen:
        rig.refuses(error, source, saying)
    assert seen.frames == []
