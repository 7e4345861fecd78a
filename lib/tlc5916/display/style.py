"""The options of one `print`."""

from ..checks import boolean, number


class Style:
    """See `SegmentDisplay.print`. A display has one, which each call fills in."""

    align: str | None
    base: int
    zeros: bool
    decimals: int | None
    suffix: str
    placeholder: str | None

    def check(self) -> None:
        """Refuse a bad option, at little cost for those left alone."""
        if self.align not in (None, "left", "right", "center", "centre"):
            raise ValueError(f"align must be 'left', 'right' or 'center', not {self.align!r}")
        if self.base != 10 or type(self.base) is not int:
            number("base", self.base, 2, 16, int)
        if self.zeros is not False:
            boolean(self.zeros)
        if self.decimals is not None:
            number("decimals", self.decimals, 0, 99, int)
        if self.suffix != "" and not isinstance(self.suffix, str):
            raise TypeError(f"suffix must be text: {self.suffix!r}")


def indent(align: str, spare: int) -> int:
    """The first digit of something that leaves `spare` digits empty."""
    return spare if align == "right" else 0 if align == "left" else spare // 2
