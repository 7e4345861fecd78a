"""The `tlc5916_chain` fixture, which pytest finds by itself (docs/run.md).

pytest loads this for everyone who has the driver installed, so it imports nothing until used.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from tlc5916_tools.run.board.drivers import Hookup
    from tlc5916_tools.sim import Chain

_UNPACED = 1e12  # simulated seconds to a real one


def pytest_configure(config: pytest.Config) -> None:
    """Declare the marker."""
    config.addinivalue_line(
        "markers",
        "tlc5916(part, chips, rext, supply, forward, runtime): the tlc5916_chain fixture's circuit",
    )


@pytest.fixture
def tlc5916_chain(request: pytest.FixtureRequest) -> Iterator["Chain"]:
    """A simulated chain, wired to whichever pins the test's driver names. Sleeps take no time.

    It is one TLC5916 under Blinka, unless a marker says otherwise:
    @pytest.mark.tlc5916(part="TLC5917", chips=2, rext=1000, runtime="micropython").
    A broken timing limit is an error of the test.
    """
    from importlib.util import find_spec

    from tlc5916_tools.run.board import drivers
    from tlc5916_tools.run.board.runtimes import RUNTIMES
    from tlc5916_tools.run.clock.scheduler import PacedWires
    from tlc5916_tools.run.patching import Patches
    from tlc5916_tools.sim import Chain, Circuit

    options = {}
    for mark in reversed(list(request.node.iter_markers("tlc5916"))):
        if mark.args:
            raise TypeError(f"the tlc5916 marker takes keywords, such as chips=2, not {mark.args}")
        options.update(mark.kwargs)
    runtime = options.pop("runtime", "blinka")
    if runtime not in RUNTIMES:
        raise ValueError(f"unknown runtime {runtime!r}: choose from {', '.join(RUNTIMES)}")
    chain = Chain(**options)
    circuit = Circuit(Chain())  # until a driver says where the chain is

    def connect(said: "Hookup") -> None:
        for name, wanted, there in (
            ("part", said.part, chain.name),
            ("chips", said.chips, chain.chips),
            ("rext", said.rext or chain.rext, chain.rext),
        ):
            if wanted != there and name not in options:
                pytest.fail(
                    f"the driver has {name}={wanted!r}, but the simulated chain {there!r}: "
                    f"describe the circuit with @pytest.mark.tlc5916({name}=...)"
                )
        circuit.connect(chain, **said.pins)

    wires = PacedWires(circuit, _UNPACED)
    with Patches() as patches:
        RUNTIMES[runtime](patches, wires)
        drivers.watch(patches, connect)
        if not find_spec("tlc5916_wiring"):
            drivers.wire_as_pico(patches)
        wires.follow_threads(patches)
        yield chain
    if chain.violations:
        pytest.fail(f"out of the chip's limits: {chain.violations[0]}", pytrace=False)
