"""Gives CPython a `machine` module on a circuit, so that MicroPython programs run on it."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from unittest import mock

from tlc5916_tools.sim.circuit import Circuit
from tlc5916_tools.sim.upy import machine as stand_in
from tlc5916_tools.sim.wires import Wires


@contextmanager
def machine(circuit: Circuit, wires: Wires | None = None) -> Iterator[Wires]:
    """Inside the `with`, `import machine` works, and `time` sleeps and ticks in simulated time."""
    wires = wires or Wires(circuit)
    stand_in.attach(wires)
    sys.modules.update(machine=stand_in, utime=time)
    try:
        with mock.patch.multiple(time, create=True, **stand_in.TIME):  # type: ignore[call-overload]
            yield wires
    finally:
        del sys.modules["machine"], sys.modules["utime"]
