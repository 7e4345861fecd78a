"""What deploy needs of a board, however it is reached."""

import zlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

PACKAGE = "lib/tlc5916"
# Each file is written here and then renamed, so a pulled cable leaves no half of one in use.
SCRATCH = f"{PACKAGE}/deploy.tmp"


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
    mpy: int  # MicroPython's sys.implementation._mpy, or 0
    built_in: set[str]  # modules known to be in the firmware
    read_only_advice: str

    @abstractmethod
    def digests(self, paths: Sequence[str]) -> dict[str, Digest]:
        """The files that exist at these paths, or under them."""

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
        """Delete a file, and its folder if that leaves it empty."""

    @abstractmethod
    def start(self) -> None:
        """Have the board run its program."""
