"""Rounds floats as they were written, and so alike on every runtime.

The float 2.675 is a little below 2.675 in double precision and a little above in single, and the
boards' own formatting is inexact. So the arithmetic here is on integers.
"""

import math


def _precision() -> int:
    """The bits in a float's mantissa: 53 on a computer, 24 on MicroPython, 22 on CircuitPython."""
    bits = 1
    while 1.0 + math.ldexp(1.0, -bits) != 1.0:
        bits += 1
    return bits


_BITS = _precision()


def _nearest(top: int, bottom: int) -> int:
    return (2 * top + bottom) // (2 * bottom)


def roundings(
    value: float, decimals: int | None, room: int, bits: int = _BITS
) -> "list[tuple[int, int]]":
    """(value * 10**places, places) with halves rounded away from 0; none if it is not finite.

    `places` is `decimals`, or for None each count that `room` digits may hold, largest first.
    """
    if not math.isfinite(value):
        return []
    fraction, exponent = math.frexp(abs(value))
    top = int(math.ldexp(fraction, bits)) << max(0, exponent - bits)
    bottom = 1 << max(0, bits - exponent)
    # What was written is the shortest decimal within 1.5 of the float's steps: the boards' parsers
    # can be a step out.
    for written in range(max(room, decimals or 0) + 2):
        scale = 10**written
        scaled = _nearest(top * scale, bottom)
        if 2 * abs(scaled * bottom - top * scale) <= 3 * scale:
            top, bottom = scaled, scale
            break
    most = max(0, min(max(written, 1), room - 1))
    sign = -1 if value < 0 else 1
    counts = range(most, -1, -1) if decimals is None else [decimals]
    return [(sign * _nearest(top * 10**places, bottom), places) for places in counts]
