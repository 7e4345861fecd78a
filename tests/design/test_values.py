"""Values are read as people type them, and a doubtful one is never guessed."""

import pytest

from tlc5916_tools import values

OHM_SIGN, OMEGA = "\u2126", "\u03a9"
TYPED = [
    ("milliamps", 20, "20|20mA|20 mA|20MA|20ma|20m|0.02 A|0,02a|.02A|0,020 A|2e-2A|0A02"),
    ("milliamps", 20, " 20 |20.0|20 milliamps|0.02 Amps|20000\u00b5A|20\u00a0mA|20.000"),
    ("milliamps", 0.5, "0.5mA|500uA"),
    ("rext", 4700, f"4k7|4K7|4.7k|4,7 K|4700|4k7{OMEGA}|4.7 k{OHM_SIGN}|4.7 kOhm|4.7 kilohms"),
    ("rext", 720, f"720|720R|720r|720E|720{OHM_SIGN}|720 {OMEGA}|720 OHMS|0k72|0.720k"),
    ("ohms", 4.7, "4R7|4.7|4,7R"),
    ("ohms", 1e6, "1M|1m|1 meg"),
    ("volts", 3.3, "3V3|3v3|3,3|3.3|3.3V|3,3 v|+3.3V|3300mV|3.3 Volts|3.3VDC|3.300"),
    ("celsius", 25, "25|25C|25 \u00b0c|25\u2103|25\u00baC|25 deg C|77F|298.15K"),
    ("celsius", -20, "-20|-20C|\u221220|-4F"),
    ("duty", 0.125, "1/8|1:8|12.5%|12,5 %|0.125|0,125|12.5"),
    ("duty", 1, "1|1.0|100|100%"),
    ("tolerance", 0.05, "5|5%|\u00b15%|+/-5 %"),
    ("theta", 66, "66|66C/W|66 \u00b0C/W|66 K/W"),
]


@pytest.mark.parametrize(
    ("reader", "text", "value"),
    [(reader, text, value) for reader, value, texts in TYPED for text in texts.split("|")],
)
def test_a_value_is_read(reader, text, value):
    assert getattr(values, reader)(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("reader", "text", "meanings"),
    [
        ("milliamps", "0.02", [20, 0.02]),
        ("milliamps", "1,500mA", [1500, 1.5]),
        ("rext", "4,700", [4700, 4.7]),
        ("rext", "1.234", [1234, 1.234]),
        ("rext", "4.7", [4700, 4.7]),
        ("duty", "1.5", [0.015, 1]),
        ("tolerance", "0.01", [0.01, 0.0001]),
    ],
)
def test_an_ambiguous_value_offers_readings_that_are_not(reader, text, meanings):
    read = getattr(values, reader)
    with pytest.raises(values.Ambiguous) as caught:
        read(text)
    assert [read(reading) for reading in caught.value.readings] == pytest.approx(meanings)


@pytest.mark.parametrize("reader", ["milliamps", "volts", "ohms", "celsius", "duty", "count"])
@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "2.0-2.4", "3 3", "1.2.3", "5W"])
def test_nonsense_is_refused_with_an_example(reader, text):
    with pytest.raises(ValueError, match="such as"):
        getattr(values, reader)(text)


@pytest.mark.parametrize(("reader", "text"), [("milliamps", "3V3"), ("volts", "20mA")])
def test_the_wrong_unit_is_refused(reader, text):
    with pytest.raises(ValueError, match="cannot read"):
        getattr(values, reader)(text)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("5916", ("TLC5916", False, None)),
        ("tlc 5917", ("TLC5917", False, None)),
        ("TLC5916-Q1", ("TLC5916", True, None)),
        ("TLC5916IN", ("TLC5916", False, "N")),
        ("TLC5917IPWRG4", ("TLC5917", False, "PW")),
        ("TLC5916QDRQ1", ("TLC5916", True, "D")),
        ("TLC5927QPWPRQ1", ("TLC5927", True, "PWP")),
    ],
)
def test_an_order_code_names_part_grade_and_package(text, meaning):
    assert values.order_code(text) == meaning
    assert values.part(text) == meaning[0]


def test_the_unrelated_i2c_part_is_not_taken_for_one_of_these():
    with pytest.raises(ValueError, match="unknown part"):
        values.part("TLC59116")


def test_packages_go_by_their_common_names_too():
    typed = ("d", "SOIC-16", "dip16", "PDIP", "tssop", "HTSSOP 24")
    assert [values.package(text) for text in typed] == ["D", "D", "N", "N", "PW", "PWP"]


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("pico", "pico|PICO|Raspberry Pi Pico|raspberry_pi_pico|RPI_PICO"),
        ("pico_w", "pico_w|Pico W|picow|RPI_PICO_W"),
        ("pico2", "Pico-2-W|pico2_w|Pico 2|raspberry_pi_pico2_w|RPI_PICO2"),
        ("esp32_s3", "ESP32-S3|esp32s3|espressif_esp32s3_devkitc_1_n8r2"),
        ("qtpy_rp2040", "QT Py RP2040|adafruit_qtpy_rp2040"),
        ("raspberry_pi", "Raspberry-Pi|rpi"),
    ],
)
def test_a_board_goes_by_any_of_its_names(name, texts):
    assert {values.board(text).name for text in texts.split("|")} == {name}


@pytest.mark.parametrize("text", ["", "pico3", "esp32_h2", "qtpy_esp32s3"])
def test_another_board_is_not_guessed(text):
    with pytest.raises(ValueError, match="choose from"):
        values.board(text)


def test_a_list_is_split_at_its_commas_and_a_doubtful_one_is_refused():
    read = values.several(values.positive(values.rext))
    assert read("1k, 4k7,720") == [1000, 4700, 720]
    for text in ("4,700", "1k,0", "1k,"):
        with pytest.raises(ValueError):
            read(text)


@pytest.mark.parametrize("text", ["470,1k", "720,1000"])
def test_two_resistors_are_not_taken_for_one_with_decimals(text):
    with pytest.raises(ValueError, match="two resistors"):
        values.rext(text)
