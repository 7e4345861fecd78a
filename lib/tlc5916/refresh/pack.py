"""Turns levels into bit planes, in plain Python: only the pixels that changed."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array


def pack(
    levels: memoryview,
    curve: "array[int]",
    places: "array[int]",
    codes: "array[int]",
    draft: bytearray,
    shape: "array[int]",
) -> int:
    """Draw every level, and return -1; or return the first pixel whose level is too high."""
    slot, depth = shape[1], shape[2]
    factor, top = shape[3], shape[4]
    for pixel in range(shape[0]):
        level = levels[pixel]
        if level > top:
            return pixel
        code = level and (curve[level] * factor + 2048 >> 12 or 1)  # no level above 0 is dark
        if code != codes[pixel]:
            codes[pixel] = 0xFFFF  # until it is whole
            at, bit = places[pixel] >> 3, 1 << (places[pixel] & 7)
            for plane in range(depth):
                if code >> plane & 1:
                    draft[at] |= bit
                else:
                    draft[at] &= ~bit
                at += slot
            codes[pixel] = code
    return -1
