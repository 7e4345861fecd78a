"""A float rounds as its decimal text would, at the precision of each runtime."""

import math
from decimal import ROUND_HALF_UP, Decimal

from hypothesis import given
from hypothesis import strategies as st

from tlc5916.display.rounding import roundings


@given(
    st.integers(-99_999, 99_999).map(lambda n: n * 10 + 5) | st.integers(-99_999, 99_999),
    st.integers(0, 5),
    st.sampled_from([53, 24, 22]),
    st.sampled_from([math.floor, math.ceil]),
)
def test_a_number_of_six_figures_rounds_half_away_from_zero(figures, places, bits, direction):
    written = Decimal(figures).scaleb(-places)
    fraction, exponent = math.frexp(written)
    stored = math.ldexp(direction(math.ldexp(fraction, bits)), exponent - bits)
    options = roundings(stored, None, 6, bits)
    assert options[-1][1] == 0
    for scaled, count in options:
        assert scaled == written.scaleb(count).to_integral_value(ROUND_HALF_UP)
