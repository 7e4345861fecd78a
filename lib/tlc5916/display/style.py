"""The options of one `print`."""

from ..checks import boolean, number


class Style:
    """See `SegmentDisplay.print`. A display has one, which each call sets anew.

    The options are set one by one: MicroPython takes the frame of a function with more than 11
    variables and temporaries from the heap, and passing them all at once would make `print` one.
    Each check costs little for an option that was left alone.
    """

    def __init__(self) -> None:
        self.align: str | None = None
        self.base = 10
        self.zeros = False
        self.decimals: int | None = None
        self.suffix = ""

    def set_align(self, align: str | None) -> None:
        if align not in (None, "left", "right", "center", "centre"):
            raise ValueError(f"align must be 'left', 'right' or 'center', not {align!r}")
        self.align = align

    def set_base(self, base: int) -> None:
        self.base = base if type(base) is int and base == 10 else number("base", base, 2, 16, int)

    def set_zeros(self, zeros: bool) -> None:
        self.zeros = zeros is not False and boolean(zeros)

    def set_decimals(self, decimals: int | None) -> None:
        self.decimals = None if decimals is None else number("decimals", decimals, 0, 99, int)

    def set_suffix(self, suffix: str) -> None:
        if not isinstance(suffix, str):
            raise TypeError(f"suffix must be text: {suffix!r}")
        self.suffix = suffix


def indent(align: str, spare: int) -> int:
    """The first digit of something that leaves `spare` digits empty."""
    return spare if align == "right" else 0 if align == "left" else spare // 2
