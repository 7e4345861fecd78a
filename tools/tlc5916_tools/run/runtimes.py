"""What a board program imports, on simulated time: `time`, `asyncio`, and its runtime's modules."""

import asyncio
import selectors
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from types import ModuleType
from typing import Any
from unittest import mock

from tlc5916_tools import sim
from tlc5916_tools.run.paced import PacedWires
from tlc5916_tools.sim.upy import machine


def module(name: str, **attributes: Any) -> ModuleType:
    """A module made on the spot."""
    made = ModuleType(name)
    vars(made).update(attributes)
    return made


@contextmanager
def enter(runtime: str, wires: PacedWires) -> Iterator[None]:
    """Inside the `with`, this process is a board with that runtime on these wires."""
    with ExitStack() as stack:
        if runtime == "micropython":
            stack.enter_context(sim.machine(wires.circuit, wires))
            _micropython(stack, wires)
        else:
            stack.enter_context(sim.blinka(wires.circuit, wires=wires))
        _time(stack, wires)
        _asyncio(stack, wires)
        yield


def _patch(stack: ExitStack, target: object, **attributes: Any) -> None:
    stack.enter_context(mock.patch.multiple(target, create=True, **attributes))


def _provide(stack: ExitStack, **modules: ModuleType) -> None:
    for name, made in modules.items():
        sys.modules[name] = made
        stack.callback(sys.modules.pop, name, None)


def _time(stack: ExitStack, wires: PacedWires) -> None:
    epoch, localtime, gmtime = time.time(), time.localtime, time.gmtime

    def now(seconds: float | None = None) -> float:
        return epoch + wires.poll() if seconds is None else seconds

    def nanoseconds() -> int:
        return round(wires.poll() * 1e9)

    def sleep(seconds: float) -> None:
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        if seconds:
            wires.doze(seconds)
        else:
            wires.poll()

    _patch(
        stack,
        time,
        sleep=sleep,
        monotonic=wires.poll,
        perf_counter=wires.poll,
        monotonic_ns=nanoseconds,
        perf_counter_ns=nanoseconds,
        time=now,
        time_ns=lambda: round(now() * 1e9),
        localtime=lambda seconds=None: localtime(now(seconds)),
        gmtime=lambda seconds=None: gmtime(now(seconds)),
    )


def _asyncio(stack: ExitStack, wires: PacedWires) -> None:
    class Selector(selectors.SelectSelector):
        def select(self, timeout: float | None = None) -> Any:
            ready = super().select(0)
            if not ready and timeout != 0:
                # Short, for a timer's callback or another thread may wake a task meanwhile.
                wires.doze(0.01 if timeout is None else min(timeout, 0.01))
            return ready

    def new_event_loop() -> asyncio.AbstractEventLoop:
        return asyncio.SelectorEventLoop(Selector())

    for home in (asyncio, asyncio.events):
        _patch(stack, home, new_event_loop=new_event_loop)
    loop = new_event_loop()
    asyncio.set_event_loop(loop)
    stack.callback(loop.close)
    _patch(stack, asyncio, sleep_ms=lambda milliseconds: asyncio.sleep(milliseconds / 1000))


def _micropython(stack: ExitStack, wires: PacedWires) -> None:
    def doze(seconds: float) -> None:
        wires.rest()
        machine.sleep_us(max(1, round(seconds * 1e6)))

    _patch(stack, wires, doze=doze, on_latch=lambda: machine.sleep_us(0))
    _patch(
        stack,
        time,
        sleep_ms=lambda milliseconds: time.sleep(max(0, milliseconds) / 1000),
        ticks_ms=lambda: int(wires.poll() * 1e3),
        ticks_us=lambda: round(wires.poll() * 1e6),
    )
    _provide(stack, uasyncio=asyncio)
