"""Reads SDO: the error status, and the proof that the wire is whole."""

from .link import ALL, part
from .special import read_status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .link import Link


class Reader:
    """After `sense`, `lit` has the channels tested and `status` those found good."""

    def __init__(self, link: "Link") -> None:
        self.link, self.get = link, link.sdo.get
        self.status = memoryview(bytearray(link.zeros))
        self.lit = memoryview(bytearray(link.zeros))
        self.saved = memoryview(bytearray(link.zeros))
        self._marker = 0x2B5A93

    def probe(self, frame: memoryview, filler: memoryview | None = None) -> None:
        """Read the status of `frame`, with OE held high."""
        link = self.link
        link.lost = link.stale = True
        read_status(link, frame, filler or link.zeros, self.status)
        link.lost = False

    def sense(self, everything: memoryview | None = None) -> None:
        """Test what is shown, or else the frame `everything`."""
        self.link.dark()
        if self.link.refusal:  # a scan has the picture
            self.link.painter.sense(self, everything)
        else:
            self.lit[ALL] = everything or self.link.shown
            self.probe(self.lit)

    def read(self, everything: memoryview | None) -> None:
        """Sense, prove the wire, and add the overtemperatures that gain writes saved."""
        link = self.link
        self.sense(everything)
        if not (everything or link.painter):
            link.light()  # the proof runs in Normal Mode, so the light need not wait for it
        if not self.echoes(len(self.status)):
            raise RuntimeError(part("census").explain(self))
        if self.status == link.zeros != self.lit:  # all broken, or was it the filler?
            link.dark()
            self.probe(link.zeros, link.ones)
            if self.status != link.zeros:
                raise RuntimeError("the chips give no status: check the LE and OE wires")
        if self.saved != link.zeros:
            for i in range(len(self.saved)):
                self.status[i] &= ~self.saved[i]
                self.saved[i] &= ~self.lit[i]

    def echoes(self, size: int) -> bool:
        """Whether a marker comes out of SDO exactly `size` bytes after it went in.

        It travels one bit a byte, which any bus can send. It has both levels, and changes each
        time, so that neither a stuck wire nor old data in a longer chain can pass for it.
        """
        for _ in range(2):  # another device on a shared bus may get in between
            self._marker = (self._marker * 77 + 13) & 0x3FFFFF
            data = value = self._marker << 1 | 0x800000  # a 0 first, a 1 last
            for i in range(size + 23):
                self.link.transport.write(b"\xff" if data & 1 else b"\0")
                data >>= 1
                if i >= size - 1:
                    if self.get() != value & 1:
                        break
                    value >>= 1
            else:
                return True
        return False
