"""The four parts as the simulator knows them: the stricter of the catalogue and -Q1 figures."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Part:
    """One part's width, short detection and timing, in volts and nanoseconds."""

    width: int
    short_trip: float | None
    short_return: float
    le_setup: float
    sdi_setup: float
    sdi_hold: float
    switch_setup: float
    clk_to_sdo: float
    oe_pulse: float
    turn_off: float
    pulse: float = 20
    period: float = 40
    switch_hold: float = 10
    detection: float = 2000


_EIGHT = Part(
    width=8,
    short_trip=None,
    short_return=2.2,
    le_setup=15,
    sdi_setup=4,
    sdi_hold=2,
    switch_setup=8.5,
    clk_to_sdo=30,
    oe_pulse=800,
    turn_off=200,
)
_SIXTEEN = Part(
    width=16,
    short_trip=None,
    short_return=1.9,
    le_setup=18,
    sdi_setup=7,
    sdi_hold=5,
    switch_setup=7,
    clk_to_sdo=45,
    oe_pulse=1000,
    turn_off=350,
)

PARTS = {
    "TLC5916": _EIGHT,
    "TLC5917": replace(_EIGHT, short_trip=2.7),
    "TLC5926": _SIXTEEN,
    "TLC5927": replace(_SIXTEEN, short_trip=2.6),
}
