"""Scrolling and blinking: each is a Pacer that has shown its first picture."""

from ..checks import index, number, plain
from ..pacing import Pacer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .face import Face

    Parts = int | str | Sequence[int | str]  # digits by their place, and extras by name


class Scroll(Pacer):
    """Moves `cells` in from the right and out to the left."""

    def __init__(self, face: "Face", cells: "list[int]", interval: float, loop: bool) -> None:
        super().__init__(self._advance, interval)
        self._face, self._cells, self._loop = face, cells, loop
        self._start = face.width
        self.running = self._advance()

    def _advance(self) -> bool:
        face, gone = self._face, -len(self._cells)
        start = (self._start if self._start > gone else face.width) - 1
        face.draw(self._cells, start)
        face.commit()
        self._start = start
        return self._loop or start > gone


def _channels(face: "Face", parts: "Parts") -> "Iterator[int]":
    for part in parts if isinstance(parts, (list, tuple, range)) else [parts]:
        if isinstance(part, str):
            yield from face.extra(part)
        else:
            for led in face.digits[index("digit", part, face.width)]:
                yield from led


class Blink(Pacer):
    """Hides and shows the digits and extras in `only`, or all, and ends with them shown."""

    def __init__(
        self, face: "Face", interval: float, times: int | None, only: "Parts | None"
    ) -> None:
        super().__init__(self._toggle, interval)
        self._face = face
        self._left = -1 if times is None else number("times", times, 1, 1_000_000, int)
        self._mask = face.mask if only is None else face.mask_of(_channels(face, plain(only)))
        face.hide(self._mask)

    def _toggle(self) -> bool:
        hidden = self._face.hidden
        self._face.hide(None if hidden else self._mask)
        if hidden and self._left > 0:
            self._left -= 1
        return self._left != 0
