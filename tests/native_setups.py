"""The benches on which viper code runs as an ESP32's machine code."""

import contextlib
from dataclasses import replace
from functools import partial

import pytest

from port_benches import BENCHES
from tlc5916_tools.sim import native
from tlc5916_tools.sim.board import Desktop

EACH_PROCESSOR = ["ESP32S3", "ESP32C3"]


def each(chips):
    """Run a test for each `chip`. Xtensa needs qemu, so those runs are marked `emulated`."""
    marks = {native.Xtensa: [pytest.mark.emulated], native.RiscV: []}
    cases = [pytest.param(chip, marks=marks[native.CHIPS[chip][0]]) for chip in chips]
    return pytest.mark.parametrize("chip", cases)


@contextlib.contextmanager
def bench(circuit, chip):
    """`native.esp32`, or a skip where qemu is missing."""
    with contextlib.ExitStack() as stack:
        try:
            executor = stack.enter_context(native.esp32(circuit, chip))
        except native.NoQemu as reason:
            pytest.skip(str(reason))
        yield executor


@contextlib.contextmanager
def _board(circuit, chip):
    with bench(circuit, chip):
        yield Desktop(circuit)


def _runtime(chip, transports):
    return replace(BENCHES["esp32"], open=partial(_board, chip=chip), transports=transports)


# Runtimes for the `rig` fixture. They are slow, and so marked `emulated`.
NATIVE = {
    "xtensa": _runtime("ESP32S3", "spi viper"),
    "riscv": _runtime("ESP32C3", "spi viper python shared"),
}
