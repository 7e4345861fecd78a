"""What `print` puts on the digits."""

import string

from reading import BLINKA, channels, make, on_both, read, refuses

from rig import on

PRINTS = {
    "0": "   0",
    "1234": "1234",
    "9870": "9870",
    "-5": "  -5",
    "-999": "-999",
    "42, align='left'": "42  ",
    "-4, align='center'": " -4 ",
    "42, zeros=True": "0042",
    "-7, zeros=True": "-007",
    "0xBEEF, base=16": "bEEF",
    "-0xA, base=16": "  -A",
    "0xCD, base=16, zeros=True": "00Cd",
    "5, base=2": " 101",
    "0xC, base=16, suffix='H'": "  CH",
    "5, decimals=2": " 5.00",
    "-12.5": "-12.5",
    "1.5": "  1.5",
    "20.0": " 20.0",
    "0.1 + 0.2": "  0.3",
    "3.14159": "3.142",
    "9.9996": "10.00",
    "999.95": "1000",
    "-99.96": "-100",
    "9999.4": "9999",
    "1234.5": "1235",
    "2.675, decimals=2": " 2.68",
    "-0.04, decimals=1": "  0.0",
    "-0.0": "  0.0",
    "1e-9": "0.000",
    "2.5, decimals=0": "   3",
    "-1.5, zeros=True": "-01.5",
    "21.47, suffix='°'": "21.5°",
    "-3.2, suffix='°C'": "-3°C",
    "'HELP'": "HELP",
    "'Ab'": "Ab  ",
    "'Ab', align='right'": "  Ab",
    "'fl'": "FL  ",
    "'BD'": "bd  ",
    "''": "    ",
    "'1.2.3.4.'": "1.2.3.4.",
    "'1,5'": "1.5  ",
    "'.5'": " .5  ",
    "'1..2'": "1. .2 ",
    "(9, 5)": " 9.05",
    "(9, 5), zeros=True": "09.05",
    "'12:34'": "12.34",
    "12345, placeholder='-'": "----",
    "9999.5, placeholder='-'": "----",
    "float('nan'), placeholder='_'": "____",
    "'HELLO', placeholder='-'": "----",
    "'A€b', placeholder='_'": "A_b ",
}
REFUSALS = {
    "10000": ("ValueError", "10000 does not fit"),
    "-1000": ("ValueError", "-1000 does not fit"),
    "10**40": ("ValueError", "does not fit"),
    "9999.5": ("ValueError", "9999.5 does not fit"),
    "1e30": ("ValueError", "does not fit"),
    "123.4, decimals=2": ("ValueError", "needs 5 digits"),
    "float('inf')": ("ValueError", "not a finite number"),
    "'HELLO'": ("ValueError", "'HELLO' does not fit"),
    "'A€'": ("ValueError", "no glyph for '€'"),
    "'W'": ("ValueError", "no glyph for 'W'"),
    "(12, 60)": ("ValueError", "0 to 59"),
    "(12,)": ("ValueError", "(hours, minutes)"),
    "True": ("TypeError", "True"),
    "None": ("TypeError", "None"),
    "b'12'": ("TypeError", "b'12'"),
    "1, align='up'": ("ValueError", "'up'"),
    "1, base=17": ("ValueError", "2 to 16"),
    "1.5, base=16": ("ValueError", "for integers"),
    "1, zeros='yes'": ("TypeError", "'yes'"),
    "1, decimals=-1": ("ValueError", "decimals"),
    "1, suffix=5": ("TypeError", "suffix"),
    "'1', zeros=True": ("ValueError", "for numbers"),
    "1, placeholder='--'": ("ValueError", "one character"),
    "1, placeholder='W'": ("ValueError", "placeholder 'W'"),
}
CLOCK = "SevenSegment(leds, 'a b c d e f g -', extras={'colon': 15, 'alarm': 31})"


@on_both
def test_each_print_replaces_the_last_in_one_latch(rig):
    chain = make(rig, "SevenSegment(leds)")
    for arguments, shown in PRINTS.items():
        with chain.record() as seen:
            rig.run(f"d.print({arguments})")
        assert [read(frame) for frame in seen.frames] == [shown], arguments


@on_both
def test_a_refused_print_names_the_cause_and_leaves_the_display_as_it_was(rig):
    make(rig, "SevenSegment(leds)")
    rig.run("d.print(-1.5)")
    for arguments, (error, saying) in REFUSALS.items():
        refuses(rig, error, f"d.print({arguments})", saying)
    rig.run("d[0] = 'd'")
    assert read(rig.chain.lit) == "_-1.5"


@on_both
def test_a_time_lines_up_on_the_colon_and_other_extras_outlast_a_print(rig):
    chain = make(rig, CLOCK)
    rig.run("d['alarm'] = True")
    for arguments, shown in {
        "(9, 5)": " 9.05.",
        "'9:05'": " 9.05.",
        "'12:'": "12.  .",
        "(0, 0), zeros=True": "00.00.",
        "1234": "1234.",
        "'Ab'": "Ab  .",
    }.items():
        rig.run(f"d.print({arguments})")
        assert read(chain.lit) == shown  # where this wiring has its colon and alarm
    assert rig.eval("d['alarm'], d['colon']") == (True, False)
    refuses(rig, "ValueError", "d.print('1:234')", "colon only after 2 digits")
    refuses(rig, "ValueError", "d['bell'] = True", "no extra named 'bell'")
    rig.run("d.clear(); d.print(1)")
    assert read(chain.lit) == "   1"


@on_both
def test_six_digits_light_the_colons_that_the_time_has(rig):
    extras = "extras={'left': 15, 'right': 31}, colons={'left': 2, 'right': 4}"
    chain = make(rig, f"SevenSegment(leds, 'a b c d e f g -', {extras})", chips=6)
    rig.run("d.print((1, 23, 45))")
    assert read(chain.lit, 6) == " 1.23.45"
    rig.run("d.print((23, 45))")
    assert read(chain.lit, 6) == "  23.45"


@on_both
def test_digits_without_a_point_round_floats_and_refuse_points(rig):
    chain = make(rig, "SevenSegment(leds, 'a b c d e f g -')")
    rig.run("d.print(12.5)")
    assert read(chain.lit) == "  13"
    rig.run("d.print(1.4, placeholder='-')")
    assert read(chain.lit) == "   1"
    for source in ("d.print('1.5')", "d.print(1.5, decimals=1)", "d.print('!')", "d[0] = 'dp'"):
        refuses(rig, "ValueError", source, "point")


@on_both
def test_a_float_uses_the_one_point_that_is_wired(rig):
    wiring = [[*range(8 * n, 8 * n + 7), 23 if n == 2 else None] for n in range(4)]
    chain = make(rig, f"SevenSegment(leds, wiring={wiring})")
    rig.run("d.print(3.14159)")
    assert read(chain.lit) == "  3.1"
    refuses(rig, "ValueError", "d.print('1.234')", "digit 0 has no point")


@on_both
def test_own_glyphs_serve_text_and_integers_on_that_display_alone(rig):
    chain = make(rig, "SevenSegment(leds, digits=3)")
    rig.run("e = SevenSegment(leds, first=24); d.define('Ξ', 'A, D, G'); d.define('7', 0x27)")
    rig.run("d.define('w', 'b d f'); d.print('ΞW7'); e.print(7)")
    assert chain.lit == 0x07_27_2A_49
    rig.run("d.print(77)")
    assert chain.lit == 0x07_27_27_00
    assert rig.eval("d.glyph('Ξ'), e.glyph('Ξ'), e.glyph('7'), d.names[6]") == (0x49, None, 7, "g")
    refuses(rig, "ValueError", "d.define('x', 'a q')", "unknown segment 'q'")
    refuses(rig, "ValueError", "d.define('x', 256)", "0 to 255")
    refuses(rig, "ValueError", "d.define('xy', 'a')", "one character")


@on_both
def test_raw_segments_change_only_their_digits(rig):
    chain = make(rig, "SevenSegment(leds)")
    with chain.record() as seen:
        rig.run("d.print(1234); d[0] = 'g dp'; d[-1] = 0x3F; d[1:3] = ['', 'd']")
    assert [read(frame) for frame in seen.frames] == ["1234", "-.234", "-.230", "-. _0"]
    assert rig.eval("len(d), d[0], d[2:], list(d)") == (4, 0xC0, [8, 0x3F], [0xC0, 0, 8, 0x3F])
    refuses(rig, "IndexError", "d[4] = 1", "no digit 4")
    refuses(rig, "ValueError", "d[:] = [1, 2]", "4 digits")
    refuses(rig, "ValueError", "d[:2] = ['a', 'z']", "'z'")


@on_both
def test_fourteen_segments_show_letters_and_numbers(rig):
    chain = make(rig, "FourteenSegment(leds, 'a b c d e f g1 g2 h j k l m n dp -')")
    names = "a b c d e f g1 g2 h j k l m n dp".split()

    def shown():
        return [[n for bit, n in enumerate(names) if chain.lit >> at + bit & 1] for at in (0, 16)]

    rig.run("d.print('K.y')")
    assert shown() == [["e", "f", "g1", "k", "n", "dp"], ["h", "k", "m"]]
    rig.run("d.print(-4)")
    assert shown() == [["g1", "g2"], ["b", "c", "f", "g1", "g2"]]


@on_both
def test_the_fonts_cover_ascii_and_the_degree_sign(rig):
    chain = make(rig, "SevenSegment(leds, digits=1)", chips=3)
    rig.run("e = FourteenSegment(leds, first=8)")
    shapes = {"d": {}, "e": {}}
    for character in string.ascii_letters + string.digits + string.punctuation + "°":
        rig.run(f"for each in (d, e): each.print({character!r}, placeholder=' ')")
        shapes["d"][character], shapes["e"][character] = chain.lit & 0xFF, chain.lit >> 8
    assert {each for each, shape in shapes["d"].items() if not shape} == set("MWXmwx#$%&*+;@")
    assert all(shapes["e"].values())
    assert len({shapes["e"][each] for each in string.ascii_uppercase + string.digits}) == 36


@on([BLINKA])
def test_without_auto_write_a_print_waits_for_show(rig):
    chain = make(rig, "SevenSegment(leds, digits=1)", auto_write=False)
    rig.run("d.print(7)")
    assert chain.lit == 0
    rig.run("leds.show()")
    assert chain.lit_channels == channels("7", [range(7)])


@on([BLINKA])
def test_a_print_that_the_driver_refuses_is_not_remembered(rig):
    make(rig, "SevenSegment(leds)")
    rig.run("d.print(1); leds.deinit()")
    refuses(rig, "RuntimeError", "d.print(8)", "deinitialised")
    assert rig.eval("d[3]") == 0x06
