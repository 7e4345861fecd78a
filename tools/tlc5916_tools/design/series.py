"""Standard resistor values (IEC 60063) and power ratings."""

import math

# E96 follows its formula exactly; eight of E24's values do not.
_MANTISSAS = {
    "E24": [
        *(100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300),
        *(330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910),
    ],
    "E96": [round(100 * 10 ** (step / 96)) for step in range(96)],
}
TOLERANCES = {"E24": 0.05, "E96": 0.01}
_RATINGS = (0.125, 0.25, 0.5, 1, 2, 3, 5, 10)


def around(ohms: float, series: str) -> tuple[float, float]:
    """The highest value of the series that is at most `ohms`, and the next one up."""
    exponent = math.floor(math.log10(ohms)) - 2
    values = [
        float(f"{mantissa}e{exponent + shift}")
        for shift in (-1, 0, 1)
        for mantissa in _MANTISSAS[series]
    ]
    above = next(n for n, value in enumerate(values) if value > ohms * (1 + 1e-12))
    return values[above - 1], values[above]


def nearest(ohms: float, series: str) -> float:
    """The value of the series that is nearest to `ohms` by ratio."""
    return min(around(ohms, series), key=lambda value: abs(math.log(value / ohms)))


def rating(watts: float) -> float:
    """The power rating to buy for a resistor that dissipates `watts`: twice that, or more."""
    return next((size for size in _RATINGS if size >= 2 * watts), math.ceil(2 * watts))
