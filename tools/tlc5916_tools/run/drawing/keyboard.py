"""Takes keys from the terminal as they are typed, without showing them."""

import os
import re
import select
import sys
from typing import Any

# Arrow and function keys, whose last letter would pass for a key.
_SEQUENCE = re.compile(r"\x1b(\[[0-?]*[ -/]*|O)?.?|[\x00\xe0].", re.DOTALL)

if sys.platform == "win32":
    import msvcrt

    class Keyboard:
        """Windows shows nothing that is typed until a program asks for a line."""

        def claim(self) -> None:
            """Nothing is to be done."""

        def release(self) -> None:
            """Drop what was typed, or the shell would get it."""
            self.typed()

        def typed(self) -> str:
            """The keys since the last call."""
            keys = ""
            while msvcrt.kbhit():
                keys += msvcrt.getwch()
            return _SEQUENCE.sub("", keys)

else:
    import termios

    _STDIN, _FLAGS = 0, 3  # termios's local flags are fourth in its list

    class Keyboard:
        """The terminal on stdin, if there is one and this process is in its foreground."""

        def __init__(self) -> None:
            self._before: list[Any] | None = None

        def claim(self) -> None:
            """Turn the echo off, and have keys come without Enter."""
            if _in_foreground():
                modes = termios.tcgetattr(_STDIN)
                if modes[_FLAGS] & (termios.ECHO | termios.ICANON):
                    self._before = termios.tcgetattr(_STDIN)
                    modes[_FLAGS] &= ~(termios.ECHO | termios.ICANON)
                    modes[-1][termios.VMIN], modes[-1][termios.VTIME] = 1, 0
                    termios.tcsetattr(_STDIN, termios.TCSANOW, modes)

        def release(self) -> None:
            """Put the terminal back as it was. Drop what was typed, or the shell would get it."""
            if self._before and _in_foreground():
                termios.tcsetattr(_STDIN, termios.TCSAFLUSH, self._before)
            self._before = None

        def typed(self) -> str:
            """The keys since the last call."""
            if not (_in_foreground() and select.select([_STDIN], [], [], 0)[0]):
                return ""
            return _SEQUENCE.sub("", os.read(_STDIN, 4096).decode("ascii", "ignore"))

    def _in_foreground() -> bool:
        try:
            return os.tcgetpgrp(_STDIN) == os.getpgrp()
        except OSError:
            return False
