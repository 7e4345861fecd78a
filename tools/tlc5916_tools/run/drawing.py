"""One picture as a panel for the terminal."""

from collections.abc import Iterator, Sequence

from rich.color import Color
from rich.console import Console, Group
from rich.panel import Panel
from rich.style import Style
from rich.text import Text

from tlc5916_tools.run.canvas import Ink, draw_digits
from tlc5916_tools.run.eye import Picture
from tlc5916_tools.run.layout import Bar, Digits, Shape
from tlc5916_tools.sim.chain import Chain

_DARK = 52, 52, 56
_FAULTS = {
    "open": "is open",
    "short": "is shorted",
    "ground": "is shorted to ground",
    "hot": "is overheated",
}


def seen(light: float) -> float:
    """How bright a share of full light looks, 0 to 1."""
    return min(1, light) ** (1 / 2.2)


class Drawing:
    """`picture` of `chain`, to fit `console`."""

    def __init__(self, console: Console, chain: Chain, picture: Picture) -> None:
        self._chain, self._picture = chain, picture
        self._columns, self._rows = console.width - 6, console.height - 3
        # With 16 colours or none, a dark segment could not be told from a lit one.
        self._shades = console.color_system in ("256", "truecolor") and not console.no_color
        gains = [1260 * 15 / ohms for ohms in chain.rext]
        self._light = [
            level * picture.currents[n // chain.part.width] / gains[n // chain.part.width]
            for n, level in enumerate(picture.levels)
        ]

    def panel(self, title: str, status: str, shapes: Sequence[Shape]) -> Panel:
        """The shapes, then the chips, then what is wrong."""
        lines: list[Text] = []
        for shape in shapes:
            lines += self._digits(shape) if isinstance(shape, Digits) else self._bar(shape)
            lines.append(Text())
        notes = list(self._notes())
        lines += self._chips(max(2, self._rows - len(lines) - len(notes))) + notes
        return Panel(
            Group(*lines),
            title=Text(title),
            subtitle=Text(status),
            title_align="left",
            subtitle_align="right",
            border_style="bright_black",
            padding=(0, 2),
            expand=False,
        )

    def _ink(self, light: float) -> Ink:
        if not self._shades:
            return Color.parse("bright_red") if light else None
        if not light:
            return Color.from_rgb(*_DARK)
        look = seen(light)
        return Color.from_rgb(95 + 160 * look, 20 + 50 * look**2, 20 + 25 * look**2)

    def _lamp(self, light: float, lit: str = "●", dark: str = "○") -> Text:
        return Text(lit if light else dark, Style(color=self._ink(light)))

    def _digits(self, digits: Digits) -> list[Text]:
        light = self._light
        lines = draw_digits(
            digits, lambda channels: self._ink(max(light[n] for n in channels)), self._columns
        )
        lamps = [
            self._lamp(light[channel]) + Text(f" {name}", "default")
            for name, channel in digits.extras.items()
            if name not in digits.colons
        ]
        return lines + ([Text("   ").join(lamps)] if lamps else [])

    def _bar(self, bar: Bar) -> list[Text]:
        wide = 3 * len(bar.channels) <= self._columns
        lit, dark = ("██ ", "░░ ") if wide else ("▉", "░")
        line = Text().join(self._lamp(self._light[n], lit, dark) for n in bar.channels)
        return [line] * (2 if wide else 1)

    def _chips(self, room: int) -> list[Text]:
        chain, width = self._chain, self._chain.part.width
        places = len(str(chain.chips - 1))
        header = " " * (7 + places) + " ".join(f"{n:x}" for n in range(width))
        lines = [Text(f"{header}   current   on", "bright_black")]
        shown = chain.chips if chain.chips < room else max(1, room - 2)
        faults = chain.faults
        for chip in range(shown):
            line = Text(f"chip {chip:{places}}  ")
            channels = range(chip * width, (chip + 1) * width)
            for n in channels:
                broken = n in faults and not self._light[n]
                line += Text("\u00d7", "bold yellow") if broken else self._lamp(self._light[n])
                line.append(" ")
            on = max(self._picture.levels[n] for n in channels)
            line.append(f"{self._picture.currents[chip]:6.1f} mA {on * 100:3.3g}%")
            lines.append(line)
        if shown < chain.chips:
            lines.append(Text(f"and {chain.chips - shown} more chips", "bright_black"))
        return lines

    def _notes(self) -> Iterator[Text]:
        if faults := self._chain.faults:
            words = ", ".join(f"channel {n} {_FAULTS[kind]}" for n, kind in faults.items())
            yield Text(f"simulated fault: {words}", "yellow")
        if self._chain.violations:
            yield Text(f"timing: {self._chain.violations[0]}", "bold red")
