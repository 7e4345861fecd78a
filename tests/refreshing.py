"""What the tests of Grayscale and Matrix share."""

import time

from rig import PICO2, Setup
from tlc5916_tools.sim.exposure import Exposure

PIO = [Setup("micropython", "spi", "1.28.0"), Setup("circuitpython", "spi", "10.2.1"), *PICO2]
OLDER = [Setup("micropython", "asm", "1.25.0"), Setup("circuitpython", "bitbangio", "9.2.8")]
TIMER = [Setup("unix", "spi"), Setup("machine", "shared")]
THREAD = [Setup("blinka", "python")]
ALL = PIO + TIMER + THREAD


def start(rig, options="bits=4, gamma=1", part="TLC5916", chips=1, **driver):
    chain = rig.make(part, chips, **driver)
    rig.run(f"from tlc5916.grayscale import Grayscale\nlevels = Grayscale(leds, {options})")
    return chain


def refreshes(rig, count):
    """Let this many refreshes pass."""
    seconds = count / rig.eval("levels.refresh_rate")
    if rig.setup.emulated:
        rig.wait(seconds)
    elif rig.eval("levels.refreshed_by") == "thread":
        end = rig.circuit.now + seconds * 1e9
        while rig.circuit.now < end:
            time.sleep(0.001)
    else:
        rig.run(f"levels.sleep({seconds})")


def expose(rig, rows=(), row_on=1):
    """One whole refresh of what was last shown."""
    pulses = rig.eval("levels.depth * getattr(levels, 'height', 1)")
    refreshes(rig, 1.2)
    with Exposure(rig.circuit, rows, row_on) as seen:
        refreshes(rig, 3.2 if rig.setup in TIMER else 1.6 if pulses > 1 else 2.2)
    return seen.one_refresh(pulses)


def steps(seen, top, count):
    return [seen.on_time(n) * top / seen.on_time(0) for n in range(count)]
