"""The emulated boards, by the names that a Setup gives them."""

import contextlib
import functools

import pytest

from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.firmware import NoFirmware
from tlc5916_tools.sim.pico import Pico
from tlc5916_tools.sim.pico2 import Pico2

BOARDS = {"pico": Pico, "pico2": Pico2, "pico2-riscv": functools.partial(Pico2, cores="riscv")}

_booted = {}


def _has_room(emulated):
    """Whether earlier tests have left a long run of free heap, as a program starts with."""
    return emulated.run("try: bytearray(14_000)\nexcept MemoryError: print('no')") == ""


@contextlib.contextmanager
def booted(board, runtime, version=None, prelude="pass"):
    """A board that has run `prelude`. Importing the library takes it long, so the next test with
    these arguments gets the same one, unless this block fails."""
    key = board, runtime, version, prelude
    emulated = _booted.pop(key, None)
    if emulated is not None and not _has_room(emulated):
        emulated.soft_reset()
        emulated.run(prelude)
    if emulated is None:
        try:
            emulated = BOARDS[board](Circuit(Chain()), runtime, version)
        except NoFirmware as reason:
            pytest.skip(str(reason))
        emulated.run(prelude)
    yield emulated
    _booted[key] = emulated
