"""Finds firmware for the emulated Pico, and builds the file systems that it boots from."""

import functools
import os
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path

from tlc5916_tools.sim.board import LIBRARY

# The newest release tried, and the oldest.
VERSIONS = {"micropython": ("1.28.0", "1.25.0"), "circuitpython": ("10.2.1", "9.2.8")}


class NoFirmware(Exception):
    """No image is at hand, and none can be downloaded."""


@functools.cache
def _locate(runtime: str, version: str, folder: Path) -> Path | None:
    for image in sorted(folder.glob(f"*{version}.uf2")):
        if ("circuitpython" in image.name) == (runtime == "circuitpython"):
            return image
    from rp2040py.utils.firmware_retrieve import SPECS, retrieve

    try:
        return retrieve(SPECS[runtime], version)
    except OSError:
        return None


def find_image(runtime: str, version: str | None = None) -> Path:
    """The image in $TLC5916_FIRMWARE (by default ~/.cache/pico-firmware), or else a download."""
    version = version or VERSIONS[runtime][0]
    folder = Path(os.environ.get("TLC5916_FIRMWARE", "~/.cache/pico-firmware")).expanduser()
    image = _locate(runtime, version, folder)
    if image is None:
        raise NoFirmware(f"no {runtime} {version} image in {folder}, and it cannot be downloaded")
    return image


def library_files(compiled: bool = False) -> dict[str, bytes]:
    """The library by its paths on a board: as source, or as .mpy for MicroPython on a Pico."""
    files = {}
    with tempfile.TemporaryDirectory() as folder:
        for path in sorted(LIBRARY.rglob("*.py")):
            name = f"lib/tlc5916/{path.relative_to(LIBRARY).as_posix()}"
            if compiled:
                import mpy_cross

                name, source, path = name[:-2] + "mpy", path, Path(folder, "module.mpy")
                if mpy_cross.run("-march=armv6m", "-s", source.name, "-o", path, source).wait():
                    raise RuntimeError(f"mpy-cross cannot compile {source}")
            files[name] = path.read_bytes()
    return files


def littlefs_image(files: Mapping[str, bytes], blocks: int) -> bytes:
    """A file system for MicroPython."""
    from littlefs import LittleFS

    disk = LittleFS(block_size=4096, block_count=blocks, prog_size=256, disk_version=0x20000)
    for path, content in files.items():
        if "/" in path:
            disk.makedirs(path.rpartition("/")[0], exist_ok=True)
        with disk.open(path, "wb") as file:
            file.write(content)
    return bytes(disk.context.buffer)


def fat_image(files: Mapping[str, bytes]) -> bytes:
    """A CIRCUITPY drive of 1 MB."""
    with warnings.catch_warnings(), tempfile.TemporaryDirectory() as folder:
        warnings.simplefilter("ignore")  # about pkg_resources
        from pyfatfs.PyFat import PyFat
        from pyfatfs.PyFatFS import PyFatFS

        image = Path(folder, "circuitpy.img")
        image.write_bytes(bytes(1 << 20))
        blank = PyFat()
        blank.mkfs(str(image), PyFat.FAT_TYPE_FAT12, size=1 << 20, label="CIRCUITPY")
        blank.close()
        with PyFatFS(str(image)) as disk:
            for path, content in files.items():
                disk.makedirs(path.rpartition("/")[0] or "/", recreate=True)
                disk.writebytes(path, content)
        return image.read_bytes()
