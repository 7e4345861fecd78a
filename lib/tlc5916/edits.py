"""Several channels at once. No callback or Ctrl-C shows half of a change."""

from .checks import BUFFERS, boolean, index
from .link import ACTIVE, ALL, DETOUR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .link import Link


def check_merge(data: bytes, mask: bytes, first: int, channels: int) -> None:
    """Check the arguments of a `merge` on `channels` channels."""
    if not (isinstance(data, BUFFERS) and isinstance(mask, BUFFERS) and isinstance(first, int)):
        raise TypeError("merge takes two buffers of bytes and an integer")
    if len(data) != len(mask):
        raise ValueError(f"data has {len(data)} bytes, but mask has {len(mask)}")
    room = channels - 8 * (first + len(mask) - 1)
    if first < 0 or (len(mask) and (room <= 0 or (room < 8 and mask[-1] >> room))):
        raise IndexError(f"the mask reaches outside channels 0 to {channels - 1}")


def _apply(frame: memoryview, data: bytes, mask: bytes, first: int) -> None:
    at = len(frame) - 1 - first
    for i in range(len(mask)):
        frame[at - i] = frame[at - i] & ~mask[i] | data[i] & mask[i]


def merge(link: "Link", data: bytes, mask: bytes, first: int, show: bool) -> None:
    """See `TLC5916.merge`."""
    if link.refusal:
        raise RuntimeError(link.refusal)
    check_merge(data, mask, first, 8 * len(link.frame))
    gate = link.gate
    before = gate[0]
    try:
        gate[0] = ACTIVE
        _apply(link.frame, data, mask, first)
        _leave(link, before)
    except BaseException:
        _apply(link.frame, data, mask, first)
        _leave(link, before)
        raise
    if show:
        link.show()
    elif gate[1] and before != ACTIVE:
        link.request("stale", True)


def _leave(link: "Link", before: int) -> None:
    if before != ACTIVE:
        if link.unshown:  # a callback asked to show half of the change
            link.queued[ALL] = link.frame
        link.gate[0] = DETOUR if link.gate[1] else before


def select(link: "Link", where: "Any") -> "list[bool]":
    """A slice of channels. Anything else that gets here is a bad index."""
    frame = link.frame
    if not isinstance(where, slice):
        index("channel", where, 8 * len(frame))
    return [frame[~(n >> 3)] >> (n & 7) & 1 == 1 for n in range(8 * len(frame))[where]]


def assign(link: "Link", where: "Any", values: "Any", show: bool) -> None:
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
    merge(link, data, mask, 0, show)
