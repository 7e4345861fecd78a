"""Digits whose top and bottom bars are split."""

import string

from reading import make, on_both

from rig import EACH_RUNTIME, on

NAMES = "a1 a2 b c d1 d2 e f g1 g2 h j k l m n".split()
MIRRORED = dict(zip(NAMES, "a2 a1 f e d2 d1 c b g2 g1 k j h n m l".split(), strict=True))


def shown(chain, first=0, names=NAMES):
    return " ".join(name for bit, name in enumerate(names) if chain.lit >> first + bit & 1)


@on(EACH_RUNTIME)
def test_a_digit_takes_sixteen_outputs_and_uses_the_halves_of_its_bars(rig):
    chain = make(rig, "SixteenSegment(leds)")
    for value, left, right in [
        ("'[]'", "a2 d2 j m", "a1 d1 j m"),
        ("'Ib'", "a1 a2 d1 d2 j m", "d1 e f g1 m"),
        ("-3", "g1 g2", "a1 a2 b c d1 d2 g2"),
        ("1, suffix='°'", "a1 d1 d2 j m", "a1 f g1 j"),
    ]:
        rig.run(f"d.print({value})")
        assert (shown(chain), shown(chain, 16)) == (left, right)


@on_both
def test_a_point_and_any_order_may_be_wired(rig):
    names = ["dp", *reversed(NAMES)]
    chain = make(rig, f"SixteenSegment(leds, {' '.join(names)!r}, first=3)")
    rig.run("d.print('7.')")
    assert shown(chain, 3, names) == "dp m k a2 a1"
    rig.refuses("ValueError", "SixteenSegment(leds, 'a b c')", "unknown segment 'a': use a1 a2")


@on_both
def test_every_character_has_a_shape_of_its_own_that_needs_no_point(rig):
    chain = make(rig, "SixteenSegment(leds)", chips=2)
    shapes = {}
    for character in string.ascii_letters + string.digits + string.punctuation + "° ":
        if character not in ".,:x":
            rig.run(f"d.print({character!r})")
            shapes[character] = frozenset(shown(chain).split())
    assert len(set(shapes.values())) == len(shapes) == 92
    for left, right in [*(2 * same for same in "AHIMOTUWXY8"), "()", "<>", "[]", "{}", "/\\"]:
        assert {MIRRORED[name] for name in shapes[left]} == shapes[right]
