"""What deploy needs of a board, however it is reached."""

import re
import zlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

RUNTIMES = {"micropython": "MicroPython", "circuitpython": "CircuitPython"}
PROGRAMS = {"micropython": "main.py", "circuitpython": "code.py"}  # what starts at power-up
SEARCH_PATH = ("", "lib/")
PACKAGE = "lib/tlc5916"
# Each file is written here and then renamed, so a pulled cable leaves no half of one in use.
SCRATCH = f"{PACKAGE}/deploy.tmp"


def module_at(path: str) -> tuple[str, str]:
    """The top-level file or folder that `path` belongs to, and the name that imports it.

    Both are empty for a file that is no module.
    """
    found = re.match(r"((?:lib/)?(\w+)(?:\.m?py$)?)(/|$)", path, re.IGNORECASE)
    return (found[1], found[2]) if found and found[1] != "lib" else ("", "")


def folders_above(path: str) -> list[str]:
    """The folders that a file lies in, from the innermost."""
    return [path[:n] for n in reversed(range(len(path))) if path[n] == "/"]


class Digest(NamedTuple):
    """Tells one content from another, by means that every board has."""

    size: int
    crc: int

    @classmethod
    def of(cls, content: bytes) -> "Digest":
        """The digest of `content`."""
        return cls(len(content), zlib.crc32(content))


class Target(ABC):
    """A board's files, by paths from its root with "/" in them. Failures are OSErrors."""

    place: str  # the drive or the port
    runtime: str  # "micropython" or "circuitpython"
    model: str  # what boards.recognise takes
    release: int  # the first number of the runtime's version
    mpy: int  # sys.implementation._mpy, or 0 if that is not known
    built_in: set[str]  # modules known to be in the firmware
    read_only_advice: str

    @abstractmethod
    def digests(self, paths: Sequence[str]) -> dict[str, Digest]:
        """The files that exist at these paths, or under them."""

    @abstractmethod
    def names(self, folder: str) -> list[str]:
        """What a folder holds, as the board spells it. "" is the top."""

    @abstractmethod
    def free_bytes(self) -> int:
        """The space that is left."""

    @abstractmethod
    def read(self, path: str) -> bytes:
        """A file's content."""

    @abstractmethod
    def write(self, path: str, content: bytes) -> None:
        """Put a file in place, whole or not at all, and make its folders."""

    @abstractmethod
    def remove(self, path: str) -> None:
        """Delete a file, and the folders that this leaves empty: they would hide a module."""
