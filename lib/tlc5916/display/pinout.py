"""Turns a wiring, as read off a schematic, into the LED of each segment of each digit.

`names` is always the display's segments in the order of a glyph's bits, with "dp" last.
"""

from ..checks import number, plain
from .region import as_led

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .region import Channels, Led

    Names = str | Sequence[str | None]  # of segments, with gaps
    DigitWiring = dict[str, Channels] | Sequence[Channels | None]
    Digit = tuple[Led, ...]  # an LED for each of `names`

GAPS = ("-", "_", "nc")


def words(text: "Names") -> "Sequence[str | None]":
    """Names that spaces or commas separate, or that are in a list already."""
    if isinstance(text, (list, tuple)):
        return list(text)
    if not isinstance(text, str):
        raise TypeError(f"expected segment names such as 'a b c': {text!r}")
    if "," in text and not all(field.strip() for field in text.split(",")):
        raise ValueError(f"a comma too many in {text!r}: write - for an unused output")
    return text.replace(",", " ").split()


def bits(names: "Sequence[str]", given: "Sequence[str | None]") -> "list[int | None]":
    """The place in `names` of each given name, and None for each gap."""
    found: list[int | None] = []
    for word in given:
        name = word.lower() if isinstance(word, str) else word
        name = "dp" if name == "." else name
        if name is None or name in GAPS:
            found.append(None)
        elif name not in names:
            raise ValueError(f"unknown segment {word!r}: use {' '.join(names)}, or - for a gap")
        elif names.index(name) in found:
            raise ValueError(f"segment {word!r} is given twice")
        else:
            found.append(names.index(name))
    return found


def glyph(names: "Sequence[str]", segments: "Names | int") -> int:
    """The bit mask for segments that are given by name, or as a mask."""
    segments = plain(segments)
    if isinstance(segments, int):
        return number("a mask of segments", segments, 0, (1 << len(names)) - 1, int)
    return sum(1 << bit for bit in bits(names, words(segments)) if bit is not None)


def _digit(
    names: "Sequence[str]", order: "Sequence[str | None]", given: "DigitWiring", place: int
) -> "Digit":
    given = plain(given)
    if isinstance(given, dict):
        order, given = list(given), list(given.values())
    elif not isinstance(given, (list, tuple, range)):
        raise TypeError(f"a digit's wiring must be a dict or a list of channels: {given!r}")
    if len(given) != len(order):
        raise ValueError(f"{given} must have {len(order)} channels, one for each of {order}")
    wired = {bit: led for bit, led in zip(bits(names, order), given) if led is not None}
    missing = [name for bit, name in enumerate(names[:-1]) if bit not in wired]
    if missing:
        raise ValueError(f"the wiring lacks segment {', '.join(missing)}: only dp is optional")
    return tuple(
        as_led(f"segment {name} of digit {place}", wired[bit]) if bit in wired else ()
        for bit, name in enumerate(names)
    )


def _starts(
    first: "int | Sequence[int]", digits: int | None, width: int, count: int
) -> "list[int]":
    """The lowest channel of each digit, where they are all wired alike."""
    if isinstance(first, (list, tuple, range)):
        return [number("first", start, 0, 1 << 20, int) for start in first]
    start = number("first", first, 0, 1 << 20, int)
    if digits is None:
        digits = max(1, (count - start) // width)
    return [start + n * width for n in range(number("digits", digits, 1, count, int))]


def resolve(
    names: "Sequence[str]",
    count: int,
    segments: "Names",
    digits: int | None,
    first: "int | Sequence[int]",
    wiring: "Sequence[DigitWiring] | None",
) -> "list[Digit]":
    """The digits on `count` channels that the constructor's arguments describe."""
    order, first, wiring = words(segments), plain(first), plain(wiring)
    if wiring is None:
        width = len(order)
        _digit(names, order, range(width), 0)  # a bad name is the likelier cause of a misfit
        wiring = [range(start, start + width) for start in _starts(first, digits, width, count)]
    elif first != 0:
        raise ValueError("wiring gives every channel: leave first out")
    elif not isinstance(wiring, (list, tuple)):
        raise TypeError(f"wiring must be a list of digits; names go in segments=: {wiring!r}")
    if not wiring:
        raise ValueError("a display needs at least one digit")
    if digits not in (None, len(wiring)):
        raise ValueError(f"digits is {digits!r}, but channels are given for {len(wiring)}")
    return [_digit(names, order, given, place) for place, given in enumerate(wiring)]


def lamps(
    extras: "dict[str, Channels] | None", colons: "dict[str, int] | None", digits: int
) -> "tuple[dict[str, Led], dict[str, int]]":
    """The extras' LEDs, and for each that is a colon the number of digits to its left."""
    extras = {} if extras is None else extras
    if not isinstance(extras, dict) or not all(isinstance(name, str) for name in extras):
        raise TypeError(f"extras must be a dict such as {{'colon': 7}}: {extras!r}")
    if colons is None:
        colons = {"colon": max(1, digits - 2)} if "colon" in extras else {}
    if not isinstance(colons, dict):
        raise TypeError(f"colons must be a dict such as {{'colon': 2}}: {colons!r}")
    places = {}
    for name, place in colons.items():
        if name not in extras:
            raise ValueError(f"the colon {name!r} has no channel: add it to extras")
        places[name] = number(f"the place of {name!r}", place, 0, digits, int)
    return {name: as_led(repr(name), given) for name, given in extras.items()}, places
