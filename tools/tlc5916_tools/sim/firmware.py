"""Finds firmware for the emulated boards, and builds the file systems that they boot from."""

import functools
import hashlib
import importlib.metadata
import os
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path

from tlc5916_tools.sim.board import LIBRARY

# On the Pico: the newest release tried, and the oldest.
VERSIONS = {"micropython": ("1.28.0", "1.25.0"), "circuitpython": ("10.2.1", "9.2.8")}

# For each board and runtime: the name of an official image up to its version, and the default.
_IMAGES = {
    ("pico", "micropython"): (r"RPI_PICO-\d+-v", VERSIONS["micropython"][0]),
    ("pico", "circuitpython"): (r".*_pico-\w+-", VERSIONS["circuitpython"][0]),
    ("pico2", "micropython"): (r"RPI_PICO2-\d+-v", "1.24.1"),
    ("pico2", "circuitpython"): (r".*_pico2-\w+-", "10.2.1"),
    ("pico2-riscv", "micropython"): (r"RPI_PICO2-RISCV-\d+-v", "1.24.0"),
}
_ARCHITECTURES = {"pico": "armv6m", "pico2": "armv7emsp", "pico2-riscv": "rv32imc"}


class NoFirmware(Exception):
    """The firmware cannot be run here: its image is missing, or what its emulator needs."""


def cache_folder() -> Path:
    """Where the benches keep what is slow to make. It is safe to delete."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache", "tlc5916").expanduser()
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@functools.cache
def _download(runtime: str, version: str) -> Path | None:
    from rp2040py.utils.firmware_retrieve import SPECS, retrieve

    try:
        return retrieve(SPECS[runtime], version)
    except OSError:
        return None


def find_image(runtime: str, version: str | None = None, board: str = "pico") -> Path:
    """The image in $TLC5916_FIRMWARE (by default ~/.cache/pico-firmware). A Pico's is downloaded
    if it is not there."""
    if (board, runtime) not in _IMAGES:
        raise ValueError(f"{runtime!r} is no runtime for the board {board!r}")
    prefix, default = _IMAGES[board, runtime]
    version = version or default
    folder = Path(os.environ.get("TLC5916_FIRMWARE", "~/.cache/pico-firmware")).expanduser()
    for path in sorted(folder.glob("*.uf2")):
        if re.fullmatch(prefix + re.escape(version), path.stem):
            return path
    if board == "pico" and (image := _download(runtime, version)):
        return image
    raise NoFirmware(f"no {runtime} {version} image for the {board} in {folder}")


def _compiled(source: Path, architecture: str) -> bytes:
    import mpy_cross

    recipe = f"{importlib.metadata.version('mpy-cross')} {architecture} {source.name}\n"
    kept = (
        cache_folder() / f"{hashlib.sha256(recipe.encode() + source.read_bytes()).hexdigest()}.mpy"
    )
    if not kept.exists():
        made = kept.with_suffix(f".{os.getpid()}")
        if mpy_cross.run(f"-march={architecture}", "-s", source.name, "-o", made, source).wait():
            raise RuntimeError(f"mpy-cross cannot compile {source}")
        made.replace(kept)
    return kept.read_bytes()


def library_files(compiled: bool = False, board: str = "pico") -> dict[str, bytes]:
    """The library by its paths on a board: as source, or as .mpy for MicroPython on `board`."""
    files = {}
    for path in sorted(LIBRARY.rglob("*.py")):
        name = f"lib/tlc5916/{path.relative_to(LIBRARY).as_posix()}"
        if compiled:
            files[name[:-2] + "mpy"] = _compiled(path, _ARCHITECTURES[board])
        else:
            files[name] = path.read_bytes()
    return files


def disk_image(runtime: str, board: str, files: Mapping[str, bytes] | None, blocks: int) -> bytes:
    """The runtime's file system, with `files` or else the library. MicroPython's has `blocks`."""
    micro = runtime == "micropython"
    files = library_files(micro, board) if files is None else files
    return littlefs_image(files, blocks) if micro else fat_image(files)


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
