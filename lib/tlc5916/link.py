"""Brings the chain to the state that the program wants, whatever interrupts it.

One call at a time has the wires. A callback that arrives meanwhile only notes what it wants, and
the interrupted call does that before it returns. After an exception the chain is put right at
once or, if the bus still fails, by the next call.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .currents import Currents
    from .transport import Transport


class _Index:
    def __getitem__(self, key: slice) -> slice:
        return key


ALL = _Index()[:]  # `[:]` would allocate a slice each time, and the boards have no slice()
del _Index
FULL = 65535  # the `level` of outputs that are always on
ACTIVE = 1  # gate[0] while a call has the wires
DETOUR = 2  # gate[0] while they are free, but a frame may not take the short cut
CLOSED = "the driver is deinitialised: make a new one"


def part(name: str) -> "Any":
    """A module of the package. Most load only when they are first needed."""
    return __import__("tlc5916." + name, None, None, ("__name__",))


class Setting:
    """The master gain or current, the trims, and each chip's code in wire order.

    It never changes once it is in use, so a refused or interrupted write leaves it whole.
    """

    rext: "list[float] | None"
    codes: bytearray
    step: int  # bytes a chip
    gain: float
    current: float | None
    trims: "dict[int, float]"

    def copy(self) -> "Currents":
        """A copy to change."""
        return part("currents").Currents(self)


class Link:
    """The wires, and the state wanted of the chain.

    connect.py fills it in, so that the code for that need not stay in memory.
    """

    io: "Any"  # the runtime adapter
    transport: "Transport"
    oe: "Any"
    sdo: "Any"
    set_oe: "Any"  # how a sequence sets OE
    tick: "Any"  # the transport's, bound once
    special: bool  # Special Mode can be reached
    painter: "Any"  # the dimmer or a scan, which has OE and must `pause` for a sequence
    reader: "Any"
    # One block, for quick_native.py: gate[0]; gate[1], set while work is owed; the words in a
    # frame, as 16 bits; then `frame` and `shown`.
    gate: bytearray
    frame: memoryview  # what the program edits
    queued: memoryview  # what it last asked to show
    shown: memoryview  # what was last sent
    zeros: memoryview
    ones: memoryview
    slow: bool  # the painter must see each frame
    refusal: str  # why frames are refused

    # What is wanted
    currents: Setting
    enabled: bool
    level: int
    open: bool
    unshown: bool  # `queued` is yet to be sent

    # What the chain has
    written: "Setting | None"
    lit: int  # OE's level, or -1 while it is held high
    lost: bool  # it may be in either mode
    stale: bool  # its latch may differ from `shown`
    upset: bool  # LE, CLK and the bus may be as an exception left them

    def alive(self) -> "Link":
        """This link, unless it is closed."""
        if not self.open:
            raise RuntimeError(CLOSED)
        return self

    def reach(self, special: bool = True) -> "Link":
        """This link, if it can enter Special Mode; with False, if it has OE."""
        if not (self.alive().special if special else self.alive().oe):
            part("checks").missing("clock" if self.oe else "oe")
        return self

    def show(self) -> None:
        """Send the frame, now or when the interrupted call ends."""
        if self.refusal:
            raise RuntimeError(self.refusal)
        self.queued[ALL] = self.frame
        self.request("unshown", True)

    def request(self, name: str, value: object) -> None:
        """Change one wanted attribute. If the chain cannot be brought there, it changes back."""
        old = getattr(self, name)
        if self.gate[0] == ACTIVE:
            setattr(self, name, value)
            self.gate[1] = 1
            return
        try:
            self.gate[0] = ACTIVE
            setattr(self, name, value)
            self.finish()
        except BaseException:
            if getattr(self, name) is value and self.open:  # closing is never undone
                setattr(self, name, old)
            self.recover()
            raise

    def perform(self, job: "Callable[[Any, Any], Any]", first: object, second: object) -> "Any":
        """Give `job(first, second)` the wires. It cannot be put off, for its result is needed."""
        if self.alive().gate[0] == ACTIVE:
            raise RuntimeError("this interrupted another call on the driver: try again later")
        try:
            self.gate[0] = ACTIVE
            self._settle()
            result = job(first, second)
            self.finish()
        except BaseException:
            self.recover()
            raise
        return result

    def finish(self) -> None:
        """Do all that is wanted, and give the wires up."""
        while True:
            self.gate[0] = ACTIVE
            self._settle()
            if self.open:
                self.light()
            self.gate[0] = DETOUR if self.gate[1] or self.slow or self.refusal else 0
            if not self.gate[1]:
                return

    def recover(self) -> None:
        """Put the chain right after an exception, which the caller then raises."""
        try:
            self.gate[0] = ACTIVE
            self.upset = True
            try:
                self.finish()
            except Exception:  # the bus still fails: leave it free, and the chain dark
                self.upset = True
                if self.open:
                    self.steady()
        except Exception:
            pass  # the work stays owed
        finally:
            self.gate[0] = DETOUR

    def dark(self) -> None:
        """Hold OE high, so that CLK may run and a sequence may have OE."""
        self.lit = -1
        if self.painter:
            self.painter.pause()
        elif self.oe:
            self.oe.set(1)

    def steady(self) -> None:
        """Bring the wires to rest, in the dark, wherever an exception left them."""
        self.stale = True
        self.dark()
        self.transport.le.drive(0)
        self.transport.reclaim()
        self.upset = False

    def light(self) -> None:
        """Give OE the wanted level."""
        level = self.level if self.enabled else 0
        if level != self.lit:
            if self.painter:
                self.painter.resume(level)
            elif self.oe:
                self.oe.set(not level)
            self.lit = level

    def _settle(self) -> None:
        self.gate[1] = 0
        if not self.open:
            part("disconnect").disconnect(self)
            return
        if self.upset:
            self.steady()
        currents = self.currents
        if self.special and (self.lost or currents is not self.written):
            if self.reader and self.lit > 0:
                part("census").save_heat(self.reader)
            part("special").write_config(self, currents.codes)
            self.written = currents
        self.lost = False
        if self.unshown:
            self.stale = True
            self.unshown = False
            self.shown[ALL] = self.queued
        if self.stale:
            (self.painter if self.slow else self.transport).send(self.shown)
            self.stale = False
