"""Reads and sets single digits and extras."""

from ..checks import boolean, index
from ..link import ALL
from .pinout import glyph

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .face import Face


def read(face: "Face", key: int | slice | str) -> "Any":
    """See `SegmentDisplay.__getitem__`."""
    if isinstance(key, str):
        return bool(face.lit(face.extra(key)))
    if isinstance(key, slice):
        return [read(face, place) for place in range(face.width)[key]]
    digit = face.digits[index("digit", key, face.width)]
    return sum(face.lit(channel) << bit for bit, channel in enumerate(digit) if channel is not None)


def write(face: "Face", key: int | slice | str, value: "Any") -> None:
    """See `SegmentDisplay.__setitem__`."""
    face.draft[ALL] = face.picture
    if isinstance(key, str):
        face.put(face.draft, face.extra(key), boolean(value))
    elif isinstance(key, slice):
        if isinstance(value, str):
            raise TypeError(f"a slice of digits takes a list; for text, use print: {value!r}")
        places, values = range(face.width)[key], list(value)
        if len(values) != len(places):
            raise ValueError(f"the slice has {len(places)} digits, but got {len(values)} values")
        for place, segments in zip(places, values):
            _draw(face, place, segments)
    else:
        _draw(face, index("digit", key, face.width), value)
    face.commit()
    if isinstance(key, str) and key not in face.colons:
        face.put(face.backdrop, face.extras[key], value)


def _draw(face: "Face", place: int, segments: "Any") -> None:
    mask = glyph(face.font.NAMES, segments)
    if not face.can_show(place, mask):
        raise ValueError(f"digit {place} has no point, so it cannot show {segments!r}")
    face.draw_digit(place, mask)
