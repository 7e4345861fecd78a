"""Turns a wiring, as read off a schematic, into the channel of each segment of each digit.

`names` is always the display's segments in the order of a glyph's bits, with "dp" last.
"""

from ..checks import number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Digit = tuple[Any, ...]  # a channel for each of `names`; None for a point that is not wired

GAPS = ("-", "_", "nc", None)


def words(text: "Any") -> "list[Any]":
    """Names that spaces or commas separate, or that are in a list already."""
    if isinstance(text, (list, tuple)):
        return list(text)
    if not isinstance(text, str):
        raise TypeError(f"expected segment names such as 'a b c': {text!r}")
    if "," in text and not all(field.strip() for field in text.split(",")):
        raise ValueError(f"a comma too many in {text!r}: write - for an unused output")
    return text.replace(",", " ").split()


def bits(names: "Sequence[str]", given: "Sequence[Any]") -> "list[int | None]":
    """The place in `names` of each given name, and None for each gap."""
    found: list[int | None] = []
    for word in given:
        name = word.lower() if isinstance(word, str) else word
        name = "dp" if name == "." else name
        if name in GAPS:
            found.append(None)
        elif name not in names:
            raise ValueError(f"unknown segment {word!r}: use {' '.join(names)}, or - for a gap")
        elif names.index(name) in found:
            raise ValueError(f"segment {word!r} is given twice")
        else:
            found.append(names.index(name))
    return found


def glyph(names: "Sequence[str]", segments: "Any") -> int:
    """The bit mask for segments that are given by name, or as a mask."""
    if isinstance(segments, int):
        return number("a mask of segments", segments, 0, (1 << len(names)) - 1, int)
    return sum(1 << bit for bit in bits(names, words(segments)) if bit is not None)


def _digit(names: "Sequence[str]", order: "Sequence[Any]", channels: "Any") -> "Digit":
    if isinstance(channels, dict):
        order, channels = list(channels), list(channels.values())
    elif not isinstance(channels, (list, tuple, range)):
        raise TypeError(f"a digit's wiring must be a dict or a list of channels: {channels!r}")
    if len(channels) != len(order):
        raise ValueError(f"{channels} must have {len(order)} channels, one for each of {order}")
    wired = dict(zip(bits(names, order), channels))
    missing = [name for bit, name in enumerate(names[:-1]) if wired.get(bit) is None]
    if missing:
        raise ValueError(f"the wiring lacks segment {', '.join(missing)}: only dp is optional")
    return tuple(wired.get(bit) for bit in range(len(names)))


def resolve(
    names: "Sequence[str]", count: int, segments: "Any", digits: "Any", first: "Any", wiring: "Any"
) -> "list[Digit]":
    """The digits on `count` channels that the constructor's arguments describe."""
    order = names if segments is None else words(segments)
    if wiring is None:
        width = len(order)
        _digit(names, order, range(width))  # a bad name is the likelier cause of a misfit
        if not isinstance(first, (list, tuple, range)):
            room = count - number("first", first, 0, 1 << 20, int)
            fit = (
                max(1, room // width) if digits is None else number("digits", digits, 1, count, int)
            )
            first = range(first, first + fit * width, width)
        wiring = [range(number("first", start, 0, 1 << 20, int), start + width) for start in first]
    elif first != 0:
        raise ValueError("wiring gives every channel: leave first out")
    elif not isinstance(wiring, (list, tuple)):
        raise TypeError(f"wiring must be a list of digits; names go in segments=: {wiring!r}")
    if not wiring:
        raise ValueError("a display needs at least one digit")
    if digits not in (None, len(wiring)):
        raise ValueError(f"digits is {digits!r}, but channels are given for {len(wiring)}")
    return [_digit(names, order, channels) for channels in wiring]


def lamps(extras: "Any", colons: "Any", digits: int) -> "tuple[dict[str, int], dict[str, int]]":
    """The extras' channels, and for each that is a colon the number of digits to its left."""
    extras = {} if extras is None else extras
    if not isinstance(extras, dict) or not all(isinstance(name, str) for name in extras):
        raise TypeError(f"extras must be a dict such as {{'colon': 7}}: {extras!r}")
    if colons is None:
        colons = {"colon": max(1, digits - 2)} if "colon" in extras else {}
    if not isinstance(colons, dict):
        raise TypeError(f"colons must be a dict such as {{'colon': 2}}: {colons!r}")
    for name, place in colons.items():
        if name not in extras:
            raise ValueError(f"the colon {name!r} has no channel: add it to extras")
        number(f"the place of {name!r}", place, 0, digits, int)
    return dict(extras), dict(colons)
