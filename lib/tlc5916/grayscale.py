"""A brightness for every LED, refreshed in the background.

from tlc5916.grayscale import Grayscale

levels = Grayscale(leds, bits=8, gamma=2.2)
levels[3] = 128
"""

from .refresh.levels import Levels, link_of
from .refresh.rows import Rows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .driver import TLC5916


class Grayscale(Levels):
    """A level from 0 to 2**bits - 1 for each channel of `leds`, which needs `oe`.

    gamma    1 is linear
    depth    the bit planes; by default `bits` if gamma is 1, else 12 or what the platform holds
    refresh  "auto" is PIO on the RP2 and "software" elsewhere: a timer or a thread if there is
             one, or else "manual", where the program calls `refresh()` or `sleep()`
    timer    the number of the machine.Timer to use on an ESP32
    """

    def __init__(
        self,
        leds: "TLC5916",
        bits: int = 8,
        gamma: float = 2.2,
        *,
        depth: int | None = None,
        refresh: str = "auto",
        timer: int = 0,
    ) -> None:
        link_of(leds)
        rows, columns = Rows(leds, (), True, 0), range(len(leds))
        super().__init__(leds, rows, columns, bits, gamma, depth, refresh, timer)
