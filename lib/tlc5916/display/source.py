"""The pictures that a Matrix copies or scrolls: frame buffers, arrays, and the user's own."""

from ..checks import plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Source(Protocol):
        """Levels, and None outside them: a FrameBuffer of framebuf or adafruit_framebuf."""

        def pixel(self, x: int, y: int) -> int | None: ...


_WIDEST = 0xFFFF  # as MicroPython's FrameBuffer


class _Array:
    """A NumPy array as a picture."""

    def __init__(self, array: object) -> None:
        self._rows: list[list[int]] = plain(array)  # type: ignore[arg-type]

    def pixel(self, x: int, y: int) -> int | None:
        return self._rows[y][x] if y < len(self._rows) and x < len(self._rows[y]) else None


def as_source(picture: "Source") -> "Source":
    """Return `picture` if it is one, or an array of two dimensions as one."""
    if hasattr(picture, "pixel"):
        return picture
    if getattr(picture, "ndim", 0) == 2:
        return _Array(picture)
    raise TypeError(
        f"a picture is a FrameBuffer, a NumPy array of rows, or has pixel(x, y): {picture!r}"
    )


def measure(picture: "Source") -> int | None:
    """The width of a picture that does not state it as it is seen; None for one that does.

    MicroPython's FrameBuffer has no `width`, and adafruit_framebuf's ignores `rotation`.
    """
    stated = hasattr(picture, "width")
    if stated and not getattr(picture, "rotation", 0):
        return None
    if picture.pixel(_WIDEST, 0) is not None:
        if stated:
            return None
        raise TypeError(f"a picture needs a width, or a pixel() that is None outside: {picture!r}")
    width = 0
    while picture.pixel(width, 0) is not None:
        width += 1
    return width
