"""Reads SDO: the error status, the proof that the wire is whole, and the length of the chain."""

from .link import ALL
from .special import read_status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .link import Link

_MOST_BYTES = 2048  # 1024 chips of 16 channels


class Reader:
    """After `sense`, `lit` has the channels tested and `status` those found good."""

    def __init__(self, link: "Link", sdo: "Any") -> None:
        self.link, self.sdo, self.get = link, sdo, sdo.get
        self.status, self.lit, self.saved = [
            memoryview(bytearray(len(link.frame))) for _ in range(3)
        ]
        self.scan: Any = None
        self._bytes = b"\x00", b"\xff"
        self._marker = 0x2B5A93

    def close(self) -> None:
        """Free the pin."""
        self.sdo.free()

    def probe(self, frame: memoryview) -> None:
        """Read the status of `frame`, with OE held high."""
        link = self.link
        link.lost = link.stale = True
        read_status(link, frame, self.status, self.get)
        link.lost = False

    def sense(self, everything: memoryview | None = None) -> None:
        """Test what is shown, or else the frame `everything`."""
        self.link.dark()
        if self.scan:
            self.scan.sense(self, everything)
        else:
            self.lit[ALL] = everything or self.link.shown
            self.probe(self.lit)

    def read(self, everything: memoryview | None) -> None:
        """Sense, prove the wire, and add the overtemperatures that gain writes saved."""
        link = self.link
        self.sense(everything)
        if not (everything or link.painter):
            link.light()  # the proof runs in Normal Mode, so the light need not wait for it
        if not self._echoes(len(self.status)):
            found, chips = self.count(None), len(self.status) // link.currents.step
            raise RuntimeError(f"{found} chips answer on SDO, but chips={chips}")
        status, saved, lit = self.status, self.saved, self.lit
        if saved != link.zeros:
            for i in range(len(status)):
                status[i] &= ~saved[i]
                saved[i] &= ~lit[i]

    def save_heat(self) -> None:
        """Keep the overtemperatures that a switch to Normal Mode is about to wipe.

        They are the faults that a second read no longer shows. SDO may be unconnected.
        """
        self.sense()
        if self.status != self.lit and self._echoes(len(self.status)):
            first = bytes(self.status)
            self.sense()
            for i in range(len(first)):
                self.saved[i] |= self.status[i] & ~first[i]

    def count(self, _: None) -> int:
        """How many chips lie between SDI and SDO."""
        link = self.link
        if link.painter:
            link.dark()
        write = link.transport.write
        write(bytes(_MOST_BYTES))
        size = 0
        while not self.get() and size <= _MOST_BYTES:
            write(self._bytes[1])
            size += 1
        if not (0 < size <= _MOST_BYTES and self._echoes(size)):
            raise RuntimeError("no answer on SDO: connect the last chip's SDO to the sdo pin")
        if size % link.currents.step:
            raise RuntimeError(f"{size * 8} channels answer on SDO: these are 8-channel chips")
        return size // link.currents.step

    def _echoes(self, size: int) -> bool:
        """Whether a marker comes out of SDO exactly `size` bytes after it went in.

        It travels one bit a byte, which any bus can send. It has both levels, and changes each
        time, so that neither a stuck wire nor old data in a longer chain can pass for it.
        """
        write = self.link.transport.write
        for _ in range(2):  # another device on a shared bus may get in between
            self._marker = (self._marker * 77 + 13) & 0x3FFFFF
            sent = expected = self._marker << 1 | 0x800000  # a 0 first, a 1 last
            for i in range(size + 23):
                write(self._bytes[sent & 1])
                sent >>= 1
                if i >= size - 1:
                    if self.get() != expected & 1:
                        break
                    expected >>= 1
            else:
                return True
        return False
