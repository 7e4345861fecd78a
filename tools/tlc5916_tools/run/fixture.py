"""What the `tlc5916_chain` fixture is made of."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

import pytest

from tlc5916_tools.run.board import drivers, inputs
from tlc5916_tools.run.board.board import RUNTIMES, Board
from tlc5916_tools.run.board.drivers import Hookup
from tlc5916_tools.run.clock.watchdog import watchdog
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.sim import Chain
from tlc5916_tools.values import part as read_part

_UNPACED = 1e12  # simulated seconds to a real one


class ChainOnBoard(Chain):
    """A chain on a simulated board, through which a test also works the board's inputs."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._options, self.board = options, Board(_UNPACED, self._chain_for)

    def set_input(self, gpio: int, value: float, after: float = 0) -> None:
        """Give an input a level, or an analog one a share of full scale, now or `after` seconds."""
        self.board.inputs.set(gpio, value, after)
        self.board.clock.wait(0)  # in which its interrupt's handler runs

    def press(self, gpio: int, seconds: float = inputs.PRESS, after: float = 0) -> None:
        """Press a button, now or `after` seconds, and let it go `seconds` later."""
        self.board.inputs.press(gpio, seconds, after)
        self.board.clock.wait(0)

    def on_le(self, gpio: int) -> Chain:
        """Of several chains, the one whose LE is on this GPIO."""
        wired = self.board.chains.wired
        if gpio not in wired:
            raise ValueError(f"no driver has its LE on GPIO {gpio}: there are {sorted(wired)}")
        return wired[gpio].chain

    def _chain_for(self, said: Hookup, there: Chain | None) -> Chain:
        if there not in (None, self):
            return there
        if not there and self._in_use():
            return Chain(said.part, said.chips, said.rext or self.rext[0])
        for name, wanted, has in (
            ("part", said.part, self.name),
            ("chips", said.chips, self.chips),
            ("rext", said.rext or self.rext, self.rext),
        ):
            if wanted != has and name not in self._options:
                pytest.fail(
                    f"the driver has {name}={wanted!r}, but the simulated chain {has!r}: "
                    f"describe the circuit with @pytest.mark.tlc5916({name}=...)"
                )
        return self

    def _in_use(self) -> bool:
        mine = (each for each in self.board.chains.wired.values() if each.chain is self)
        return any(_is_open(driver) for each in mine for driver in each.drivers)


def _is_open(driver: Any) -> bool:
    try:
        driver[0]
    except RuntimeError:
        return False
    return True


@contextmanager
def chain_on_board(runtime: str = "blinka", **options: Any) -> Iterator[ChainOnBoard]:
    """Inside the `with`, this process is a board with that chain. The keywords are the marker's."""
    if runtime not in RUNTIMES:
        raise ValueError(f"unknown runtime {runtime!r}: choose from {', '.join(RUNTIMES)}")
    if "part" in options:
        options["part"] = read_part(options["part"])
    chain = ChainOnBoard(**options)
    with Patches() as patches:
        chain.board.install(patches, runtime)
        if not find_spec("tlc5916_wiring"):
            drivers.wire_as_pico(patches)
        with watchdog(chain.board.clock):
            yield chain
        violations = chain.violations + chain.board.chains.violations
    if violations:
        pytest.fail(f"out of the chip's limits: {violations[0]}", pytrace=False)
