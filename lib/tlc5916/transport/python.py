"""Plain pin calls: slow, but any pins on any runtime."""

from . import Transport


class Carrier(Transport):
    """The "python" transport."""

    name = "python"

    def write(self, data: bytes) -> None:
        """Shift `data`, highest bit first."""
        clk, sdi = self.clk.set, self.sdi.set
        paced, level = self.pause_us, -1
        for i in range(len(data)):
            byte = data[i]
            for shift in range(7, -1, -1):
                if byte >> shift & 1 != level:
                    level = byte >> shift & 1
                    sdi(level)
                if paced:
                    self.tick()
                else:
                    clk(1)
                    clk(0)
