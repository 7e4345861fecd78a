"""The `rig` fixture: a test that takes it runs on every setup, unless `rig.on` names some."""

import contextlib

import pytest
from hypothesis import settings

from emulators import booted
from rig import EVERY_SETUP, Rig
from tlc5916_tools import sim
from tlc5916_tools.sim.board import Desktop
from tlc5916_tools.sim.firmware import NoFirmware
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


@contextlib.contextmanager
def _board(setup):
    if setup.emulated:
        with booted(setup.board, setup.runtime, setup.version, setup.prelude) as board:
            yield board
        return
    circuit = sim.Circuit(sim.Chain())
    with contextlib.ExitStack() as stack:
        if setup.bench:
            board = stack.enter_context(setup.bench.open(circuit))
        elif setup.runtime == "unix":
            board = stack.enter_context(UnixMicroPython(circuit))
        else:
            stack.enter_context(getattr(sim, setup.runtime)(circuit))
            board = Desktop(circuit)
        board.run(setup.prelude)
        yield board


@pytest.fixture
def rig(request):
    """A Rig. Whatever the test does, the chain must see no timing violation."""
    with _board(request.param) as board:
        rig = Rig(request.param, board)
        rig.wire()
        yield rig
        board.run("clean_up()")
    assert rig.chain.violations == []
