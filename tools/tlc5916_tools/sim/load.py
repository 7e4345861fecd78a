"""What hangs on one output: a string of LEDs and its supply, whole or broken."""

from dataclasses import dataclass

FAULTS = ("open", "short", "ground", "hot")

# An output out of regulation acts as a resistor: 120 mA needs 1 V (SLVS695D 7.3).
_OUTPUT_OHMS = 1000 / 120


@dataclass
class Load:
    """An LED string that drops `forward` volts at 20 mA, and `ohms` more for each further amp."""

    supply: float
    forward: float
    ohms: float
    fault: str | None = None

    def operating_point(self, target: float) -> tuple[float, float]:
        """The milliamps through the output and the volts across it, when it aims at `target`."""
        if self.fault in ("open", "ground"):
            return 0, 0
        knee, ohms = self.forward - self.ohms * 0.02, self.ohms
        if self.fault == "short":
            knee = ohms = 0
        spare = max(0, self.supply - knee)
        amps = min(target / 1000, spare / (ohms + _OUTPUT_OHMS))
        return amps * 1000, spare - amps * ohms
