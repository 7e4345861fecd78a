"""Makes this process a board, for `tlc5916 run` and for the pytest fixture."""

from tlc5916_tools.run.board import circuitpython, micropython
from tlc5916_tools.run.board.chains import Builder, Chains
from tlc5916_tools.run.board.inputs import Inputs
from tlc5916_tools.run.board.wires import TimedWires
from tlc5916_tools.run.clock import event_loop
from tlc5916_tools.run.clock.scheduler import Clock
from tlc5916_tools.run.clock.threads import Threads
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.sim import Chain, Circuit

RUNTIMES = {"blinka": circuitpython.install, "micropython": micropython.install}


class Board:
    """A board whose chains come from `build`, when a driver is made."""

    def __init__(self, speed: float, build: Builder) -> None:
        circuit = Circuit(Chain(), clk=None, sdi=None, le=None, oe=None, sdo=None)
        self.clock = Clock(circuit, speed)
        self.inputs = Inputs(self.clock)
        self.wires = TimedWires(self.clock, self.inputs)
        self.chains = Chains(self.clock, build)

    def install(self, patches: Patches, runtime: str) -> None:
        """Give programs this board's modules and time, until the patches are undone."""
        Clock.current, Inputs.current = self.clock, self.inputs
        self._interrupts = RUNTIMES[runtime](patches, self.wires)
        event_loop.install(patches)
        self.chains.watch(patches)
        self._threads = Threads(patches, self.clock)

    @property
    def background(self) -> str:
        """What would run on if the program ended now: "a timer", "a thread", ..., or ""."""
        return self._interrupts() or ("a thread" if self._threads.working else "")
