"""pack.py in viper, which is quick enough to draw every pixel each time."""

# ruff: noqa: F821
# mypy: disable-error-code="name-defined"

import micropython


@micropython.viper
def pack(levels: ptr8, curve: ptr16, places: ptr32, _: ptr16, draft: ptr8, shape: ptr32) -> int:
    """Draw every level, and return -1; or return the first pixel whose level is too high."""
    slot, planes = shape[1], 1 << shape[2]
    for pixel in range(shape[0]):
        level = ptr16(levels)[pixel] if shape[5] else levels[pixel]
        if level > shape[4]:
            return pixel
        code = curve[level] * shape[3] + 2048 >> 12
        if level and not code:
            code = 1
        code |= planes  # a 1 above the last plane ends the loop
        at, bit = places[pixel] >> 3, 1 << (places[pixel] & 7)
        while code > 1:
            if code & 1:
                draft[at] |= bit
            else:
                draft[at] &= 255 - bit
            at += slot
            code >>= 1
    return -1
