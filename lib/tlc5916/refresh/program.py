"""Writes the PIO program of a refresh, for whichever GPIOs the chain and the rows are on.

A state machine has three runs of pins. `out` takes SDI, or the rows if they are GPIOs; CLK is on
side-set; the others go to side-set or `set`, which span five GPIOs at most.
"""

from array import array

PULL = 0x80A0
_JMP, _IF_X_ZERO, _X_DOWN, _Y_DOWN, _IF_BITS_LEFT = 0x00, 0x20, 0x40, 0x80, 0xE0
_OUT_PINS, _OUT_X = 0x6000, 0x6020
_X_FROM_OSR, _Y_FROM_OSR, _RUN_ISR, _NOP, _SET_PINS = 0xA027, 0xA047, 0xA086, 0xA042, 0xE000

PULSE_OVERHEAD = 2  # cycles that a pulse lasts beyond its count


def _span(gpios: "list[int]") -> range:
    return range(min(gpios), max(gpios) + 1) if gpios else range(0)


class Program:
    """`code`, and the runs `out`, `side` and `set`. `gaps` are strangers inside those runs.

    With `latched_pull`, every pull is run from the ISR, which must hold `idle(PULL)`. A machine
    that starves then waits in an instruction that no later program can overwrite.
    """

    def __init__(self, pins: "dict[str, int]", rows: "list[int]", latched_pull: bool) -> None:
        self.pins, self.rows = pins, rows
        self.out = _span(rows or [pins["sdi"]])
        self.side, self.set, self.gaps = self._arrange()
        self.cycles_per_bit = 4 if rows else 2
        self.code = array("H")
        self._pull = _RUN_ISR if latched_pull else PULL
        self._write()

    def _arrange(self) -> "tuple[range, range, list[int]]":
        pins = self.pins
        movable = [pins[name] for name in ("le", "oe", "sdi")[: 3 if self.rows else 2]]
        ours = list(pins.values()) + self.rows
        best = None
        for choice in range(1 << len(movable)):
            with_clk = [gpio for n, gpio in enumerate(movable) if choice >> n & 1]
            side = _span([pins["clk"]] + with_clk)
            rest = _span([gpio for gpio in movable if gpio not in with_clk])
            clash = any(gpio in side for gpio in self.rows or [pins["sdi"]])
            if (
                len(side) <= 5
                and len(rest) <= 5
                and not (clash or any(r in rest for r in self.rows))
            ):
                gaps = [gpio for run in (side, rest, self.out) for gpio in run if gpio not in ours]
                if best is None or len(gaps) < len(best[2]):
                    best = side, rest, gaps
        if best is None:
            raise ValueError(
                "LE and OE must be on neighbouring GPIOs, and with rows CLK and SDI too"
            )
        return best

    def levels(self, run: range, oe: int = 1, **high: int) -> int:
        """The bits for a run of pins: CLK, SDI and LE low and OE high, unless told otherwise."""
        high["oe"] = oe
        return sum(1 << self.pins[n] - run[0] for n in high if high[n] and self.pins[n] in run)

    def idle(self, instruction: int, **levels: int) -> int:
        """An instruction with its side-set."""
        return instruction | self.levels(self.side, **levels) << 13 - len(self.side)

    def row_word(self, high: "list[int]") -> int:
        """The bits for `out` that put these row GPIOs high."""
        return self.levels(self.out) + sum(1 << gpio - self.out[0] for gpio in high)

    def slot_cycles(self, words: int) -> int:
        """The most cycles that a plane takes, beyond its counts."""
        return words * (32 * self.cycles_per_bit + 5) + 20

    def _write(self) -> None:
        code, pull = self.code, self._pull

        def do(instruction: int, **levels: int) -> None:
            code.append(self.idle(instruction, **levels))

        def drive(**levels: int) -> None:
            do(_SET_PINS | self.levels(self.set, **levels) if self.set else _NOP, **levels)

        do(pull)
        do(_Y_FROM_OSR)  # the words to shift, less 1
        word = len(code)
        do(pull)
        bit = len(code)
        if self.rows:  # 4 cycles a bit, 1 of them high
            do(_OUT_X | 1)
            do(_IF_X_ZERO | bit + 5)
            drive(sdi=1)
            do(_IF_BITS_LEFT | bit, clk=1, sdi=1)
            do(_JMP | bit + 7)
            drive(sdi=0)
            do(_IF_BITS_LEFT | bit, clk=1)
        else:  # 2 cycles a bit
            do(_OUT_PINS | 1)  # SDI
            do(_IF_BITS_LEFT | bit, clk=1)
        do(_Y_DOWN | word)
        if self.rows:  # the outputs have been off for 32 clocks or more
            do(pull)
            do(_OUT_PINS | len(self.out) & 31)
        drive(le=1)
        drive(le=0)
        do(pull)
        do(_Y_FROM_OSR)
        do(_Y_DOWN | len(code))  # dark, for the row to settle and for the master brightness
        do(pull)  # the last pull comes before OE falls, so a starved machine is dark
        do(_X_FROM_OSR)
        do(_IF_X_ZERO)  # no pulse: on to the next plane
        drive(oe=0)
        do(_X_DOWN | len(code), oe=0)  # light
        drive(oe=1)
