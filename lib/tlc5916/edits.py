"""Several channels at once. No callback or Ctrl-C shows half of a change."""

from .checks import BUFFERS, boolean, index
from .link import ACTIVE, ALL, DETOUR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .link import Link

_type, _len, _int = type, len, int  # a built-in is slow to look up


def check_merge(data: bytes, mask: bytes, first: int, channels: int) -> None:
    """Check the arguments of a `merge` on `channels` channels."""
    if _type(data) not in BUFFERS or _type(mask) not in BUFFERS or _type(first) is not _int:
        raise TypeError("merge takes two buffers of bytes and an integer")
    if _len(data) != _len(mask):
        raise ValueError("data and mask differ in length")
    channels -= 8 * (first + _len(mask) - 1)  # those from the last byte on
    if first < 0 or (channels < 8 and mask and (channels <= 0 or mask[-1] >> channels)):
        raise IndexError("the mask reaches outside the channels")


def _apply(frame: memoryview, data: bytes, mask: bytes, first: int) -> None:
    i = _len(mask)
    while i:
        i -= 1
        at = ~(first + i)
        frame[at] = (data[i] ^ frame[at]) & mask[i] ^ frame[at]


def merge(link: "Link", data: bytes, mask: bytes, first: int) -> None:
    """See `TLC5916.merge`, which shows the frame."""
    if link.refusal:
        raise RuntimeError(link.refusal)
    check_merge(data, mask, first, 8 * _len(link.frame))
    before = link.gate[0]
    try:
        link.gate[0] = ACTIVE
        _apply(link.frame, data, mask, first)
        _leave(link, before)
    except BaseException:
        _apply(link.frame, data, mask, first)
        _leave(link, before)
        raise


def _leave(link: "Link", before: int) -> None:
    if before != ACTIVE:
        if link.unshown:  # a callback asked to show half of the change
            link.queued[ALL] = link.frame
        link.gate[0] = DETOUR if link.gate[1] else before
        if link.gate[1]:
            link.request("stale", True)


def select(link: "Link", where: "Any") -> "list[bool]":
    """A slice of channels. Anything else that gets here is a bad index."""
    frame = link.frame
    if not isinstance(where, slice):
        index("channel", where, 8 * len(frame))
    return [frame[~(n >> 3)] >> (n & 7) & 1 == 1 for n in range(8 * len(frame))[where]]


def assign(link: "Link", where: "Any", values: "Any") -> None:
    """Set a slice of channels. Anything else that gets here is refused."""
    size = len(link.frame)
    if not isinstance(where, slice):
        index("channel", where, 8 * size)
        boolean(values)
        raise RuntimeError(link.refusal)
    channels, states = range(8 * size)[where], [boolean(value) for value in values]
    if len(states) != len(channels):
        raise ValueError(f"the slice has {len(channels)} channels, but got {len(states)} values")
    data, mask = bytearray(size), bytearray(size)
    for channel, on in zip(channels, states):
        mask[channel >> 3] |= 1 << (channel & 7)
        data[channel >> 3] |= on << (channel & 7)
    merge(link, data, mask, 0)
