"""Scrolling text and pictures for a Matrix."""

from ..checks import boolean
from ..pacing import Pacer
from .matrix_font import HEIGHT, columns_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Source(Protocol):
        """Levels, and None outside them: a FrameBuffer of framebuf or adafruit_framebuf."""

        def pixel(self, x: int, y: int) -> int | None: ...

    class Screen(Protocol):
        """What a picture moves through: a Matrix."""

        width: int
        height: int

        @property
        def auto_write(self) -> bool: ...

        def blit(self, source: Source, *, level: int | None = None) -> None: ...

        def show(self) -> None: ...


_WIDEST = 0xFFFF  # as MicroPython's FrameBuffer


class _Text:
    """A string as a picture."""

    def __init__(self, text: str, top: int) -> None:
        self._columns, self._top = b"\0".join(columns_of(character) for character in text), top
        self.width = len(self._columns)

    def pixel(self, x: int, y: int) -> int:
        return y >= self._top and self._columns[x] >> y - self._top & 1


def _measure(picture: "Source") -> int | None:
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


class _Window:
    """The part of a picture that is in the matrix, with darkness around it."""

    def __init__(self, matrix: "Screen", picture: "Source", level: int, repeat: bool) -> None:
        self._matrix, self._picture, self._level, self._repeat = matrix, picture, level, repeat
        self._left = -matrix.width
        self._measured = _measure(picture)
        self._width = 0

    def pixel(self, x: int, y: int) -> int:
        x += self._left
        return (0 <= x < self._width and self._picture.pixel(x, y)) or 0

    def step(self) -> bool:
        self._left += 1
        self._width = self._measured or getattr(self._picture, "width", 0)
        self._matrix.blit(self, level=self._level)
        if not self._matrix.auto_write:
            self._matrix.show()
        if self._left < self._width:
            return True
        self._left = -self._matrix.width
        return self._repeat


def scroll(
    matrix: "Screen", text: "str | Source", interval: float, level: int, repeat: bool
) -> Pacer:
    """See `Matrix.scroll`."""
    if isinstance(text, str):
        if matrix.height < HEIGHT:
            raise ValueError(f"the font needs {HEIGHT} rows, not {matrix.height}: scroll a picture")
        text = _Text(text, (matrix.height - HEIGHT) // 2)
    elif not hasattr(text, "pixel"):
        raise TypeError(f"expected a string, or a picture with pixel(x, y): {text!r}")
    return Pacer(_Window(matrix, text, level, boolean(repeat)).step, interval)
