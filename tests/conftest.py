"""The `rig` fixture: a test that takes it runs on every setup, unless `rig.on` names some."""

import contextlib

import pytest
from hypothesis import settings

from rig import EVERY_SETUP, Rig
from tlc5916_tools import sim
from tlc5916_tools.sim.board import Desktop
from tlc5916_tools.sim.firmware import NoFirmware
from tlc5916_tools.sim.pico import Pico
from tlc5916_tools.sim.unix import UnixMicroPython

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_generate_tests(metafunc):
    named = any(mark.args[0] == "rig" for mark in metafunc.definition.iter_markers("parametrize"))
    if "rig" in metafunc.fixturenames and not named:
        metafunc.parametrize("rig", [setup.param() for setup in EVERY_SETUP], indirect=True)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    try:
        return (yield)
    except NoFirmware as reason:
        pytest.skip(str(reason))


@pytest.fixture(scope="session")
def picos():
    """The emulated Picos that have booted. Importing the library takes them long, so they stay."""
    return {}


@contextlib.contextmanager
def _board(setup, picos):
    circuit = sim.Circuit(sim.Chain())
    if setup.emulated:
        key = setup.runtime, setup.version
        if key not in picos:
            try:
                picos[key] = Pico(circuit, *key)
            except NoFirmware as reason:
                pytest.skip(str(reason))
            picos[key].run(setup.prelude)
        pico = picos.pop(key)  # and not put back if the clean-up fails
        yield pico
        picos[key] = pico
        return
    with contextlib.ExitStack() as stack:
        if setup.runtime == "unix":
            board = stack.enter_context(UnixMicroPython(circuit))
        else:
            stack.enter_context(getattr(sim, setup.runtime)(circuit))
            board = Desktop(circuit)
        board.run(setup.prelude)
        yield board


@pytest.fixture
def rig(request, picos):
    """A Rig. Whatever the test does, the chain must see no timing violation."""
    with _board(request.param, picos) as board:
        rig = Rig(request.param, board)
        rig.wire()
        yield rig
        board.run("clean_up()")
    assert rig.chain.violations == []
