"""Every datasheet figure that the calculator uses, each with its datasheet and section."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from tlc5916 import gain

# SLVS814 and SLVS973 do not number their sections, so those go by their headings.
DATASHEETS = ("SLVS695D", "SLVS814", "SLVS973")
_ABSOLUTE = ("7.1", "Absolute Maximum Ratings", "Absolute Maximum Ratings")
_RECOMMENDED = ("7.3", "Recommended Operating Conditions", "Recommended Operating Conditions")
_THERMAL = ("7.4", *["Power Dissipation and Thermal Impedance"] * 2)
_ELECTRICAL = ("7.5 and 7.6", "Electrical Characteristics", "Electrical Characteristics")
_ACCURACY = ("10.1.1", "Constant Current", "Constant Current")
_CODE = ("10.1.4", *["Configuration Code and Current Gain"] * 2)

# (mA, V): the two test conditions of the output current, and the rating at 120 mA.
_HEADROOM = ((26, 0.6), (52, 0.8), (120, 1.0))
# (R-EXT in ohms, mA) at VDD = 5.5 V, the higher of the two tables. None is an open pin.
_IDD_8 = ((None, 10), (720, 14), (360, 18), (180, 24))
_IDD_16 = ((None, 11), (720, 17), (360, 18), (180, 25))

# The GND pin's 960 or 1920 mA is the channels times 120 mA, so it needs no check of its own.
# name: (meaning, sections, TLC5916/17, TLC5916/17-Q1, TLC5926/27-Q1); None is no figure.
TABLE: dict[str, tuple[str, tuple[str, ...], Any, Any, Any]] = {
    "current_min": ("lowest output current, mA", _RECOMMENDED, 3, 5, 5),
    "current_max": ("highest output current, mA", _ABSOLUTE, *(gain.MAX_MILLIAMPS,) * 3),
    "cm1_min": ("lowest current that suits CM = 1, mA", _CODE, 10, 10, 10),
    "headroom": ("(mA, lowest output voltage)", _ELECTRICAL, _HEADROOM, _HEADROOM, _HEADROOM),
    "output_max": ("highest output voltage, V", _RECOMMENDED, 20, 17, 17),
    "vdd_min": ("lowest VDD, V", _RECOMMENDED, 3, 3, 3),
    "vdd_max": ("highest VDD, V", _RECOMMENDED, 5.5, 5.5, 5.5),
    "logic_min": ("lowest logic high, times VDD", _RECOMMENDED, 0.7, 0.7, 0.7),
    "logic_max": ("highest logic high, times VDD", _RECOMMENDED, 1, 1, 1),
    "ambient_min": ("lowest ambient, C", _ABSOLUTE, -40, -40, -40),
    "ambient_max": ("highest ambient, C", _ABSOLUTE, 125, 125, 125),
    "junction_max": ("highest junction, C", _ABSOLUTE, 150, 150, 150),
    "junction_specified": ("hottest junction with figures given, C", _ELECTRICAL, 125, 125, 125),
    "chip_error": ("current error between chips", _ELECTRICAL, 0.06, 0.06, 0.06),
    "channel_error": ("current error between channels", _ELECTRICAL, 0.03, 0.03, 0.06),
    "accurate_min": ("those errors hold from, mA", _ACCURACY, 5, None, None),
    "accurate_max": ("those errors hold up to, mA", _ACCURACY, 100, 100, 50),
    "short_return": ("surely no short below, V", _ELECTRICAL, 2.2, 2.2, 1.9),
    "short_trip_min": ("a short may trip from, V", _ELECTRICAL, 2.5, 2.44, 2.3),
    "short_trip_max": ("a short surely trips from, V", _ELECTRICAL, 3.1, 3.1, 3.2),
    "idd": ("(R-EXT, highest IDD in mA)", _ELECTRICAL, _IDD_8, _IDD_8, _IDD_16),
    "theta_D": ("junction to air, SOIC, C/W", _THERMAL, 87.4, None, None),
    "theta_N": ("junction to air, PDIP, C/W", _THERMAL, 51.8, None, None),
    "theta_PW_TLC5916": ("junction to air, TSSOP TLC5916, C/W", _THERMAL, 113.9, None, None),
    "theta_PW_TLC5917": ("junction to air, TSSOP TLC5917, C/W", _THERMAL, 114.8, None, None),
    "theta_1": ("junction to air, 1-layer board, C/W", _THERMAL, None, 103, 63.9),
    "theta_4": ("junction to air, 4-layer board, C/W", _THERMAL, None, 66, 42.7),
}

MAX_CHIPS = 1024  # the driver's longest chain
PARTS = ("TLC5916", "TLC5917", "TLC5926", "TLC5927")
PACKAGES = {"D": "SOIC", "N": "PDIP", "PW": "TSSOP", "PWP": "HTSSOP"}


@dataclass(frozen=True)
class Limits:
    """One part's column of TABLE: `Limits("TLC5916", q1=False)["output_max"]` is 20."""

    part: str
    q1: bool

    @property
    def channels(self) -> int:
        """Outputs on a chip."""
        return 16 if self.part in PARTS[2:] else 8

    @property
    def detects_shorts(self) -> bool:
        """Whether a high voltage on an output is reported as a fault."""
        return self.part.endswith("7")

    @property
    def packages(self) -> tuple[str, ...]:
        """The packages that the datasheet has figures for. The first is the default."""
        return (("D", "N", "PW"), ("D",), ("PWP",))[self._column]

    @property
    def datasheet(self) -> str:
        """TI's number for the datasheet."""
        return DATASHEETS[self._column]

    @property
    def _column(self) -> int:
        return 2 if self.channels == 16 else int(self.q1)

    def __getitem__(self, name: str) -> Any:
        return TABLE[name][2 + self._column]

    def source(self, name: str) -> str:
        """The datasheet and section of a figure."""
        return f"{self.datasheet} {TABLE[name][1][self._column]}"

    def theta_name(self, package: str, layers: int | None) -> str:
        """The row of TABLE that holds the thermal resistance."""
        if self._column:
            return f"theta_{layers or 1}"
        return f"theta_PW_{self.part}" if package == "PW" else f"theta_{package}"

    def rows(self) -> Iterator[tuple[str, str, Any, str]]:
        """The name, meaning, value and source of each figure that this part has."""
        for name, (meaning, *_) in TABLE.items():
            if self[name] is not None and (self.detects_shorts or not name.startswith("short")):
                yield name, meaning, self[name], self.source(name)
