"""Lays text, clock times and formatted numbers out on the digits."""

from ..checks import number, plain
from .face import NUMERALS
from .rounding import roundings
from .style import indent

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .face import Face
    from .style import Style

    Value = float | str | tuple[int, ...]


def cells_of(
    face: "Face", text: str, filler: int | None, colons: "list[int] | None" = None
) -> "list[int]":
    """A glyph for each digit of `text`; `filler` stands in for those that the font lacks.

    A colon adds its place to `colons`, or without that list is shown as a point.
    """
    cells: list[int] = []
    font = face.font
    for character in text:
        mask = font.glyph(character)
        if mask is None and character == ":" and colons is not None:
            colons.append(len(cells))
            continue
        if mask is None and character in ".,:":
            mask = font.point
            if face.has_points and cells and not cells[-1] & mask:
                cells[-1] |= mask
                continue
        if mask is None or (mask & font.point and not face.has_points):
            if filler is None:
                why = "" if mask is None else " on digits without a point"
                raise ValueError(
                    f"no glyph for '{character}' (U+{ord(character):04X}){why}:"
                    " define() one, or pass placeholder="
                )
            mask = filler
        cells.append(mask)
    return cells


def _place(face: "Face", text: str, align: str | None, filler: int | None) -> str:
    """Draft `text` and return "", or return why it does not fit."""
    colons: list[int] = []
    cells = cells_of(face, text, filler, colons if face.colons else None)
    spare = face.width - len(cells)
    if spare < 0:
        return f"it needs {len(cells)} digits, and there are {face.width}"
    places = list(face.colons.values())
    starts = range(spare, -1, -1) if colons and not align else [indent(align or "left", spare)]
    for start in starts:
        if all(start + colon in places for colon in colons):
            break
    else:
        after = " or ".join(str(place) for place in sorted(set(places)))
        return f"the display has a colon only after {after} digits"
    for place, mask in enumerate(cells, start):
        if not face.can_show(place, mask):
            return f"digit {place} has no point"
    face.draw(cells, start)
    for name, place in face.colons.items():
        face.draw_led(face.extras[name], place - start in colons)
    return ""


def _clock(fields: "tuple[int, ...]", zeros: bool) -> str:
    if not 2 <= len(fields) <= 3:
        raise ValueError(f"a time is (hours, minutes) or (hours, minutes, seconds): {fields}")
    lead = number("the first field of a time", fields[0], 0, 9999, int)
    rest = [f":{number('minutes and seconds', field, 0, 59, int):02d}" for field in fields[1:]]
    return (f"{lead:02d}" if zeros else str(lead)) + "".join(rest)


def _spell(scaled: int, places: int, base: int, width: int) -> str:
    """`scaled / base**places`, with zeros in front up to `width` digits."""
    sign, scaled, text = "-" if scaled < 0 else "", abs(scaled), ""
    while scaled or len(text) <= places or len(sign + text) < width:
        text = NUMERALS[scaled % base] + text
        scaled //= base
    return sign + (text[:-places] + "." + text[-places:] if places else text)


def _spellings(value: float, style: "Style", room: int) -> "list[str]":
    """The ways to write a number, most exact first."""
    base, decimals = style.base, style.decimals
    if base != 10 and (decimals or isinstance(value, float)):
        raise ValueError(f"base {base} is for integers without decimals")
    if isinstance(value, float):
        options = roundings(value, decimals, room)
    else:
        options = [(value * 10 ** (decimals or 0), decimals or 0)]
    return [_spell(scaled, places, base, room if style.zeros else 0) for scaled, places in options]


def _from_numpy(value: "Value") -> "Value":
    """A NumPy number as Python's, or an array as a time."""
    made = plain(value)
    if isinstance(made, float):
        return float(str(value))  # as it was written: a float32 of 2.675 is 2.67499995
    return tuple(made) if isinstance(made, list) else made


def draw_value(face: "Face", value: "Value", style: "Style", filler: int | None) -> str:
    """Draft what `print` was given and return "", or return why it does not fit."""
    if hasattr(value, "dtype"):
        value = _from_numpy(value)
    align, why = style.align, "it is not a finite number"
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        room = face.width - len(cells_of(face, style.suffix, filler))
        texts, align = _spellings(value, style, room), align or "right"
        if texts and not face.has_points:
            texts, why = [text for text in texts if "." not in text], "no digit has a point"
    elif not isinstance(value, (str, tuple)):
        raise TypeError(f"print takes a number, text or (hours, minutes): {value!r}")
    elif style.base != 10 or style.decimals is not None or (style.zeros and isinstance(value, str)):
        raise ValueError(f"base, decimals and zeros are for numbers, not for {value!r}")
    elif isinstance(value, str):
        texts = [value]
    else:
        texts, align = [_clock(value, style.zeros)], align or (None if face.colons else "right")
    for text in texts:
        why = _place(face, text + style.suffix, align, filler)
        if not why:
            break
    return why
