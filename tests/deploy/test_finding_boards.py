"""Which attached board a command takes, and which wiring file that board gets."""

from pathlib import Path

import pytest
from benches import circuitpy
from serial.tools.list_ports_common import ListPortInfo

from tlc5916_tools import attached, boards, cli
from tlc5916_tools.errors import UserError


def port(device, serial_number=None, vid=0x2E8A, interface=None):
    info = ListPortInfo(device, skip_link_detection=True)
    info.vid, info.serial_number, info.interface = vid, serial_number, interface
    return info


@pytest.fixture
def plug(monkeypatch):
    def plug(volumes=(), ports=()):
        monkeypatch.setattr(attached, "volumes", lambda: list(volumes))
        monkeypatch.setattr(attached.list_ports, "comports", lambda: list(ports))

    return plug


def test_a_circuitpy_drive_and_its_own_ports_are_one_board(plug, tmp_path):
    drive = circuitpy(tmp_path / "CIRCUITPY", uid="AB12")
    data = port("COM4", "AB12", interface="CircuitPython CDC2 control")
    plug([tmp_path, drive], [port("COM3", "AB12"), data, port("COM1", vid=None)])
    assert attached.find_port() == "COM3"
    assert cli.main(["deploy"]) == 0
    assert (drive / "lib/tlc5916/driver.py").exists()


def test_a_board_without_a_drive_is_found_by_its_port(plug):
    plug(ports=[port("COM1", vid=None), port("COM7")])
    assert attached.find_board() == "COM7"


def test_two_boards_are_listed_as_flags(plug, tmp_path):
    drive = circuitpy(tmp_path, uid="AB12")
    plug([drive], [port("COM3", "AB12"), port("COM5", "CD34")])
    with pytest.raises(UserError) as error:
        attached.find_board()
    assert str(error.value).endswith(f"--drive {drive} or --port COM5")
    with pytest.raises(UserError, match="--port COM3 or --port COM5"):
        attached.find_port()


def test_no_board_is_told_from_one_in_its_bootloader(plug, tmp_path):
    plug([tmp_path])
    with pytest.raises(UserError, match="no board found"):
        attached.find_board()
    (tmp_path / "INFO_UF2.TXT").touch()
    with pytest.raises(UserError, match="bootloader"):
        attached.find_board()


def test_linux_drives_are_found_wherever_they_are_mounted():
    table = "/dev/sda2 / ext4 rw 0 0\n/dev/sdb1 /media/a\\040b/LEDS vfat rw 0 0\n"
    assert attached.fat_mounts(table) == [Path("/media/a b/LEDS")]


# The names are those in the runtimes' board definitions.
@pytest.mark.parametrize(
    ("name", "micropython", "circuitpython"),
    [
        ("pico", "Raspberry Pi Pico with RP2040", "raspberry_pi_pico"),
        ("pico_w", "Raspberry Pi Pico W with RP2040", "raspberry_pi_pico_w"),
        ("pico2", "Raspberry Pi Pico2 with RP2350-RISCV", "raspberry_pi_pico2"),
        ("pico2", "Raspberry Pi Pico 2 W with RP2350", "raspberry_pi_pico2_w"),
        ("feather_rp2040", "Adafruit Feather RP2040 with RP2040", "adafruit_feather_rp2040"),
        ("qtpy_rp2040", "Adafruit QT Py RP2040 with RP2040", "adafruit_qtpy_rp2040"),
        ("esp32", "Generic ESP32 module with ESP32", "espressif_esp32_devkitc_v4_wroom_32e"),
        ("esp32_s2", "Generic ESP32S2 module with ESP32-S2", "espressif_esp32s2_devkitc_1_n4"),
        (
            "esp32_s3",
            "Generic ESP32S3 module with Octal-SPIRAM with ESP32-S3",
            "espressif_esp32s3_devkitc_1_n8r8",
        ),
        ("esp32_c3", "ESP32C3 module with ESP32-C3", "espressif_esp32c3_devkitm_1_n4"),
        ("esp32_c6", "ESP32C6 module with ESP32-C6", "espressif_esp32c6_devkitc_1_n8"),
        (None, "TinyS3 with ESP32-S3-FN8", "adafruit_feather_rp2040_dvi"),
    ],
)
def test_a_board_is_recognised_by_its_own_name_only(name, micropython, circuitpython):
    expected = name and boards.named(name)
    assert boards.recognise(micropython) == boards.recognise(circuitpython) == expected
