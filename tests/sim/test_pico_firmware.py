"""Finding the images and the emulator, and compiling the library for a board."""

import pytest

from tlc5916_tools.sim import Chain, Circuit, firmware
from tlc5916_tools.sim.pico2 import Pico2

IMAGES = {
    ("micropython", "1.24.1", "pico"): "RPI_PICO-20241129-v1.24.1.uf2",
    ("micropython", "1.24.1", "pico2"): "RPI_PICO2-20241129-v1.24.1.uf2",
    ("micropython", "1.24.1", "pico2-riscv"): "RPI_PICO2-RISCV-20241129-v1.24.1.uf2",
    ("circuitpython", "10.2.1", "pico"): "adafruit-circuitpython-raspberry_pi_pico-fr-10.2.1.uf2",
    ("circuitpython", "10.2.1", "pico2"): "adafruit-circuitpython-raspberry_pi_pico2-de-10.2.1.uf2",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TLC5916_FIRMWARE", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    for name in IMAGES.values():
        (tmp_path / name).touch()
    return tmp_path


def test_each_board_gets_its_own_image():
    assert {key: firmware.find_image(*key).name for key in IMAGES} == IMAGES


def test_what_is_missing_is_named(folder, monkeypatch):
    with pytest.raises(firmware.NoFirmware, match=r"no micropython 1\.99 image for the pico2 in"):
        Pico2(Circuit(Chain()), "micropython", "1.99")
    monkeypatch.setenv("PATH", str(folder))
    with pytest.raises(firmware.NoFirmware, match="needs Node"):
        Pico2(Circuit(Chain()))


@pytest.mark.parametrize(
    ("runtime", "cores", "saying"),
    [("circuitpython", "riscv", "no runtime for"), ("micropython", "m33", "cores must be")],
)
def test_a_board_that_cannot_be_is_refused(runtime, cores, saying):
    with pytest.raises(ValueError, match=saying):
        Pico2(Circuit(Chain()), runtime, cores=cores)


def test_a_module_is_compiled_again_when_it_changes_and_for_another_board(folder, monkeypatch):
    monkeypatch.setattr(firmware, "LIBRARY", folder)
    made = []
    for value, board in [(1, "pico"), (2, "pico"), (2, "pico2-riscv"), (1, "pico")]:
        (folder / "m.py").write_text(f"@micropython.viper\ndef f() -> int: return {value}")
        made.append(firmware.library_files(True, board)["lib/tlc5916/m.mpy"])
    assert len(set(made)) == 3 and made[0] == made[3]
