"""Plain pin calls: slow, but any pins on any runtime."""

from . import Transport

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Carrier(Transport):
    """The "python" transport. Bytes go highest bit first."""

    name = "python"

    def __init__(self, io: "Any", lines: "dict[str, Any]", baudrate: int) -> None:
        super().__init__(io, lines, baudrate)
        # A DigitalInOut is set three times as fast directly as through the adapter.
        direct = hasattr(self.clk, "io") and not self.pause_us
        self.write = self._by_value if direct else self._by_call

    def _by_call(self, data: bytes) -> None:
        clk, sdi = self.clk.set, self.sdi.set
        paced = self.pause_us
        for i in range(len(data)):
            byte = data[i]
            for shift in range(7, -1, -1):
                sdi(byte >> shift & 1)
                if paced:
                    self.tick()
                else:
                    clk(1)
                    clk(0)

    def _by_value(self, data: bytes) -> None:
        clk, sdi = self.clk.io, self.sdi.io
        for i in range(len(data)):
            byte = data[i]
            for shift in range(7, -1, -1):
                sdi.value = byte >> shift & 1
                clk.value = True
                clk.value = False
