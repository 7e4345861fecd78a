"""Print what to connect to what, for a board and a chain of chips.

  tlc5916 wiring                       list the boards
  tlc5916 wiring pico --chips 2
  tlc5916 wiring raspberry_pi --save   also write the wiring file into this folder

`tlc5916 deploy` puts the wiring file on a MicroPython or CircuitPython board by itself.
"""

import argparse
from pathlib import Path

from tlc5916.gain import MAX_GAIN, MAX_MILLIAMPS, full_scale
from tlc5916_tools import boards, values
from tlc5916_tools.errors import UserError

REXT = 1000  # ohms: just under the 20 mA that common LEDs are rated for

# The 8-channel parts' pins from 1 to 16 (SLVS695D section 6).
PINS = ["GND", "SDI", "CLK", "LE", *(f"OUT{n}" for n in range(8)), "OE", "SDO", "R-EXT", "VDD"]
_CHANNELS = {"TLC5916": 8, "TLC5917": 8, "TLC5926": 16, "TLC5927": 16}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "board",
        nargs="?",
        type=values.option(values.board),
        metavar="BOARD",
        help=f"one of {boards.names()}",
    )
    parser.add_argument(
        "--part", type=values.option(values.part), default="TLC5916", help="default: TLC5916"
    )
    parser.add_argument(
        "--chips",
        type=values.option(values.chips),
        default=1,
        metavar="N",
        help="chips in the chain",
    )
    parser.add_argument(
        "--rext",
        type=values.option(values.rext),
        default=REXT,
        metavar="OHMS",
        help=f"R-EXT (default: {REXT})",
    )
    parser.add_argument(
        "--save",
        action="store_true",
        help=f"write the board's pins to {boards.WIRING_FILE} here, for from_board()",
    )


def run(args: argparse.Namespace) -> int:
    """Print the connections, and return the exit status."""
    if args.board is None:
        if args.save:
            raise UserError(f"--save needs a board: choose from {boards.names()}")
        print("\n".join(f"{board.name:16}{board.title}" for board in boards.every()))
        return 0
    board = args.board
    lowest = full_scale(MAX_MILLIAMPS) * MAX_GAIN
    if not lowest <= args.rext <= 1_000_000:
        raise UserError(
            f"--rext must be from {lowest:.1f} ohms, which gives {MAX_MILLIAMPS} mA at power-up,"
            f" to 1000000, not {args.rext:g}"
        )
    if args.save:
        _save(board)
    print(describe(board, args.part, args.chips, args.rext))
    if args.save:
        print(f"\nSaved the pins to {boards.WIRING_FILE}: keep it beside your program.")
    return 0


def describe(board: boards.Board, part: str, chips: int, rext: float) -> str:
    """The connections as a table, with what else a first circuit needs."""
    channels = _CHANNELS[part]
    to = {pin: f"GPIO {gpio} ({board.labels[pin]})" for pin, gpio in board.gpios.items()}
    every, first, last = ("every chip", "first chip", "last chip") if chips > 1 else ("", "", "")
    milliamps = full_scale(rext) * MAX_GAIN
    rows = [
        ("VDD", every, "the board's 3.3 V, with 100 nF to GND close to the chip"),
        ("GND", every, "the board's GND, and the minus of the LED supply"),
        ("SDI", first, to["SDI"]),
        ("CLK", every, to["CLK"]),
        ("LE", every, to["LE"]),
        ("OE", every, f"{to['OE']}, with one 10 kOhm resistor to 3.3 V"),
        ("SDO", last, f"{to['SDO']}; optional, for reading faults"),
        ("R-EXT", every, f"{rext:g} Ohm to GND: {milliamps:.1f} mA a channel at full gain"),
    ]
    numbered = channels == 8
    table = [("Pin", "Name", "On" if every else "", "Connect to")]
    table += [(str(PINS.index(row[0]) + 1), *row) for row in rows]
    table.append(("5-12", f"OUT0-{channels - 1}", every, "each to an LED's cathode (short leg)"))
    widths = [max(len(row[column]) for row in table) for column in range(4)]
    shown = [column for column in range(0 if numbered else 1, 4) if widths[column]]
    lines = [f"{board.title} to {chips} x {part}", ""]
    lines += ["  ".join(row[n].ljust(widths[n]) for n in shown).rstrip() for row in table]
    sdo, sdi = (f"{n} (pin {PINS.index(n) + 1})" if numbered else n for n in ("SDO", "SDI"))
    lines += [
        "",
        f"Cascade:    each chip's {sdo} to the next chip's {sdi}. The chips share CLK, LE",
        "            and OE, and each has its own R-EXT. Channel 0 is OUT0 of the first chip.",
        "LED supply: to every LED's anode, with no series resistor. Make it about 1 V more than",
        f"            the LEDs need, and able to give {milliamps * channels * chips:.0f} mA.",
        "Keep 5 V off VDD: the chip would miss 3.3 V signals, and SDO would overdrive the board.",
    ]
    if not numbered:
        lines.append(f"The {part}'s pin numbers are not given here: take them from its datasheet.")
    return "\n".join(lines)


def _save(board: boards.Board) -> None:
    path = Path(boards.WIRING_FILE)
    try:
        if path.exists() and path.read_bytes() != board.source:
            raise UserError(f"a different {path} is here already: edit it, or delete it first")
        path.write_bytes(board.source)
    except OSError as error:
        raise UserError(f"cannot write {path} here ({error.strerror}): change folder") from error
