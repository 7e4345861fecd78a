"""Shows what a board's program prints, and notices when it fails."""

import codecs
import re
import time
from collections.abc import Callable

# CircuitPython sets the terminal's title, and both runtimes move its cursor.
_ESCAPES = re.compile(r"\x1b\].*?(\x1b\\|\x07)|\x1b\[[\d;?]*[A-Za-z]|\r")
_BEFORE = re.compile(r"(Auto-reload is o.*|\w+\.(py|txt) output:)?")
_AFTER = re.compile(r"MicroPython \S+ on \d{4}-\d\d-\d\d; .*|^Code done running\.$")
_LULL = 0.5  # seconds after which half a line is shown, or a traceback is taken to be survived


def listen(read: Callable[[], bytes], seconds: float) -> str | None:
    """Print what `read` gives until the program ends or time is up.

    Returns the last line of the traceback that the program ended with, if it did.
    """
    console = _Console()
    heard = time.monotonic()
    deadline = heard + seconds
    while not console.ended:
        if time.monotonic() > deadline + _LULL * console.troubled:
            break
        if data := read():
            heard = time.monotonic()
            console.take(data)
        elif time.monotonic() > heard + _LULL:
            console.show_half_line()
    console.close()
    return console.exception if console.ended else None


class _Console:
    """The board's output, less what the runtime says before and after the program."""

    def __init__(self) -> None:
        self.ended = False
        self.exception: str | None = None
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._line, self._shown = "", 0  # the unfinished line, and how much of it is printed
        self._started = self._in_traceback = False

    @property
    def troubled(self) -> bool:
        """Whether the program may be about to end in failure."""
        return self._in_traceback or self.exception is not None

    def take(self, data: bytes) -> None:
        *lines, self._line = (self._line + self._decoder.decode(data)).split("\n")
        for line in lines:
            if not self.ended:
                self._take_line(_ESCAPES.sub("", line))

    def show_half_line(self) -> None:
        text = _ESCAPES.sub("", self._line).partition("\x1b")[0]
        if text[self._shown :]:
            _show(text[self._shown :])
            self._shown = len(text)

    def close(self) -> None:
        if not self.ended:
            self.show_half_line()
        if self._shown:
            _show("\n")

    def _take_line(self, line: str) -> None:
        if end := _AFTER.search(line):
            self.ended, line = True, line[: end.start()]
        self._started = self._started or not _BEFORE.fullmatch(line)
        if self._shown or (self._started and (line or not self.ended)):
            _show(line[self._shown :] + "\n")
        self._shown = 0
        if line.endswith("Traceback (most recent call last):"):
            self._in_traceback = True
        elif self._in_traceback and not line.startswith(" "):
            self._in_traceback, self.exception = False, line
        elif line.startswith("MemoryError"):  # which may leave no room for a traceback
            self.exception = line


def _show(text: str) -> None:
    print(text, end="", flush=True)
