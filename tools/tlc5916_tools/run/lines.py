"""The plain output: one line for each change."""

import sys

from tlc5916_tools.run.eye import Picture
from tlc5916_tools.sim.chain import Chain


def milliamps(currents: tuple[float, ...]) -> str:
    """The chips' currents; one figure if they agree."""
    figures = [f"{current:.1f}" for current in currents]
    return f"{figures[0] if len(set(figures)) == 1 else ','.join(figures)} mA"


def line(chain: Chain, picture: Picture) -> str:
    """A picture in ASCII: channel 0 first, `#` for a lit LED and `.` for a dark one."""
    marks = "".join("#" if level else "." for level in picture.levels)
    width = chain.part.width
    fields = [
        f"{picture.seconds:8.3f} s",
        " ".join(marks[n : n + width] for n in range(0, len(marks), width)),
        milliamps(picture.currents),
    ]
    if dimmed := [level for level in picture.levels if 0 < level < 1]:
        fields.append(f"brightness {max(dimmed) * 100:.3g}%")
    if chain.faults:
        fields.append("faults " + ",".join(f"{n}:{kind}" for n, kind in chain.faults.items()))
    return "  ".join(fields)


class Lines:
    """Prints the pictures to a pipe or a file."""

    def __init__(self) -> None:
        self._out = sys.stdout

    def show(self, chain: Chain, picture: Picture) -> None:
        """Print one."""
        print(line(chain, picture), file=self._out, flush=True)
