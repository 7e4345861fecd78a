"""What a scan asks of whatever does the refreshing: PIO, or software."""

from .image import Image, Timing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .rows import Rows


class Engine:
    """Shows one of an image's three buffers over and over. Its times are in ticks of its own."""

    name = ""  # as `refreshed_by` gives it
    background = True  # the program need not call `refresh`
    tick_hz: float
    least: int  # the shortest pulse
    pulse_overhead: int  # what a pulse lasts beyond its count
    slot_ticks: int  # to shift and latch one plane
    longest: float  # a refresh at a depth of the platform's choosing

    def timing(self, rows: "Rows", depth: int) -> Timing:
        """The times of a refresh of these rows, in so many planes."""
        blank = int(rows.blank_us * self.tick_hz / 1e6 + 0.999)
        shifting = len(rows) * (depth * self.slot_ticks + blank)
        steps = len(rows) * ((1 << depth) - 1)
        unit = max(self.least, int(self.light_ticks(shifting) / steps))
        return Timing(depth, unit, self.least, blank, self.pulse_overhead, shifting + steps * unit)

    def light_ticks(self, shifting: int) -> float:
        """How long to light in a refresh that spends this long in the dark."""
        raise NotImplementedError

    def attach(self, image: Image, period: int) -> float:
        """Take the image to show, whose refresh lasts `period` ticks. Returns the refresh rate."""
        raise NotImplementedError

    def start(self) -> None:
        """Take the pins, and show the buffer last presented."""
        raise NotImplementedError

    def stop(self) -> None:
        """End with OE high, and give the pins back."""
        raise NotImplementedError

    def spare(self) -> int:
        """A buffer that is neither being read nor waiting."""
        raise NotImplementedError

    def present(self, index: int) -> None:
        """Show a buffer from the next refresh on."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Do one refresh, unless that happens in the background."""

    def close(self) -> None:
        """After `stop`, free what this has kept."""
