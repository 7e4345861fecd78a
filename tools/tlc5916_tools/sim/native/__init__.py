"""An ESP32's MicroPython on which viper functions run as the machine code that mpy-cross emits.

CPython runs everything else, on the stand-in for `machine`. This needs the `dev` extra, and for
Xtensa also Linux's qemu-user.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from unittest import mock

from tlc5916_tools.sim import process
from tlc5916_tools.sim.circuit import Circuit
from tlc5916_tools.sim.native.core import Core, Crash
from tlc5916_tools.sim.native.executor import Executor
from tlc5916_tools.sim.native.riscv import RiscV
from tlc5916_tools.sim.native.xtensa import NoQemu, Xtensa
from tlc5916_tools.sim.under_machine import machine
from tlc5916_tools.sim.upy.machine import sleep_us

__all__ = ["CHIPS", "Crash", "NoQemu", "esp32"]

# Each chip's processor, and its highest clock.
CHIPS: dict[str, tuple[type[Core], int]] = {
    "ESP32": (Xtensa, 240_000_000),
    "ESP32S2": (Xtensa, 240_000_000),
    "ESP32S3": (Xtensa, 240_000_000),
    "ESP32C3": (RiscV, 160_000_000),
    "ESP32C6": (RiscV, 160_000_000),
}


def _sleep_us(microseconds: int) -> None:
    """ports/esp32/mphalport.c takes off 5 us for a call from bytecode. From viper it is quicker."""
    sleep_us(max(0, microseconds - 5))


@contextmanager
def esp32(circuit: Circuit, chip: str) -> Iterator[Executor]:
    """Inside the `with`, the library is imported afresh, as on `chip`. Raises NoQemu.

    An instruction takes one cycle of the chip's highest clock, whatever `machine.freq()` says, and
    the runtime's own work takes no time.
    """
    if chip not in CHIPS:
        raise ValueError(f"chip must be one of {', '.join(CHIPS)}: {chip!r}")
    processor, hertz = CHIPS[chip]
    with (
        closing(processor()) as core,
        machine(circuit, chip=chip) as wires,
        process.own_imports("uctypes"),
        mock.patch.object(time, "sleep_us", _sleep_us),
    ):
        executor = Executor(core, hertz, sys.modules["machine"].mem32, wires)
        vars(sys.modules["micropython"]).update(viper=executor.viper, native=lambda plain: plain)
        process.module("uctypes", addressof=executor.buffers.address_of)
        yield executor
