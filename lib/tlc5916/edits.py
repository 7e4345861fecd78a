"""Changes to several channels that count as one: no callback or Ctrl-C shows half of them."""

from .checks import BUFFERS, boolean
from .link import ALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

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
    outermost = not link.busy
    try:
        link.busy = True
        _apply(link.frame, data, mask, first)
    except BaseException:
        _apply(link.frame, data, mask, first)
        raise
    finally:
        if link.unshown and outermost:  # a callback asked to show half of it
            link.queued[ALL] = link.frame
        link.busy = not outermost
    if show:
        link.show()
    elif link.todo and outermost:
        link.request("todo", True)


def assign(link: "Link", where: slice, values: "Iterable[int]", show: bool) -> None:
    """Set a slice of channels."""
    size = len(link.frame)
    channels, states = range(8 * size)[where], [boolean(value) for value in values]
    if len(states) != len(channels):
        raise ValueError(f"the slice has {len(channels)} channels, but got {len(states)} values")
    data, mask = bytearray(size), bytearray(size)
    for channel, on in zip(channels, states):
        mask[channel >> 3] |= 1 << (channel & 7)
        data[channel >> 3] |= on << (channel & 7)
    merge(link, data, mask, 0, show)
