"""Makes this process a board: the simulator's stand-ins, and what else programs often import."""

import asyncio
import gc
import importlib
import sys
import time
import traceback
from typing import Any

from tlc5916_tools import sim
from tlc5916_tools.run.clock import time_module
from tlc5916_tools.run.clock.scheduler import PacedWires
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.sim.upy import machine


def blinka(patches: Patches, wires: PacedWires) -> None:
    """Blinka, with some of CircuitPython that it lacks."""
    patches.enter_context(sim.blinka(wires.circuit, wires=wires))
    import board
    import busio
    import microcontroller

    calendar = time_module.install(patches, wires)

    class RTC:
        datetime = property(lambda _: calendar.localtime(), lambda _, now: calendar.set(now))

    class Processor:
        temperature, frequency = 27.0, machine.freq()

    gpios = {f"GPIO{name[2:]}": pin for name, pin in vars(board).items() if name[:2] == "GP"}
    patches.set(microcontroller.pin, **gpios)
    patches.set(microcontroller, cpu=Processor())
    patches.set(gc, mem_free=_mem_free)
    patches.module("bitbangio", SPI=busio.SPI)  # Blinka's own does not work on CPython
    patches.module("rtc", RTC=RTC)
    patches.module("supervisor", ticks_ms=lambda: int(wires.poll() * 1e3) % 2**29)


def micropython(patches: Patches, wires: PacedWires) -> None:
    """`machine`, and MicroPython's additions to the standard modules."""
    patches.enter_context(sim.machine(wires.circuit, wires))
    calendar = time_module.install(patches, wires)

    def doze(seconds: float) -> None:
        wires.rest(seconds)
        machine.sleep_us(max(1, round(seconds * 1e6)))

    def sleep_ms(milliseconds: int) -> None:
        time.sleep(max(0, milliseconds) / 1000)

    class RTC:
        def datetime(self, fields: Any = None) -> tuple[int, ...] | None:
            if fields:
                calendar.set((*fields[:3], *fields[4:7]))
                return None
            now = calendar.localtime()
            return (*now[:3], now.tm_wday, *now[3:6], 0)

    # Timers fire in a sleep, and after a frame for a program that never sleeps.
    patches.set(wires, doze=doze, on_latch=lambda: machine.sleep_us(0))
    patches.set(
        time,
        sleep_ms=sleep_ms,
        ticks_ms=lambda: int(wires.poll() * 1e3),
        ticks_us=lambda: round(wires.poll() * 1e6),
        time=lambda: int(calendar.now()),
        localtime=lambda seconds=None: calendar.localtime(seconds)[:8],
        gmtime=lambda seconds=None: calendar.gmtime(seconds)[:8],
        mktime=calendar.mktime,
    )
    patches.set(machine, RTC=RTC, idle=lambda: sleep_ms(1), lightsleep=sleep_ms)
    patches.set(gc, mem_free=_mem_free)
    patches.set(sys, print_exception=lambda error, file=None: traceback.print_exception(error))
    patches.set(
        importlib.import_module("micropython"),  # Blinka's, which has const and native
        schedule=lambda function, argument: function(argument),
        alloc_emergency_exception_buf=lambda size: None,
    )
    patches.module("uasyncio", **vars(asyncio))
    for name in ("array", "binascii", "collections", "json", "os", "random", "struct"):
        patches.module(f"u{name}", **vars(importlib.import_module(name)))


def _mem_free() -> int:
    return 200_000  # about a Pico's; the computer's heap says nothing of a board's


RUNTIMES = {"blinka": blinka, "micropython": micropython}
