"""Brings the chain to the state that the program wants, whatever interrupts it.

One call at a time has the wires. A callback that arrives meanwhile only notes what it wants, and
the interrupted call does that before it returns. After an exception the chain is put right at
once or, if the bus still fails, by the next call.
"""

from .special import write_config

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
_CLOSED = "the driver is deinitialised: make a new one"


class Setting:
    """The master gain or current, the trims, and each chip's code in wire order.

    It never changes once it is in use, so a refused or interrupted write leaves it whole.
    """

    def __init__(
        self,
        rext: "Any",
        codes: bytearray,
        step: int,
        gain: float,
        current: float | None,
        trims: "dict[int, float]",
    ) -> None:
        self.rext, self.codes, self.step = rext, codes, step
        self.gain, self.current, self.trims = gain, current, trims

    def copy(self) -> "Currents":
        """A copy to change."""
        from .currents import Currents

        return Currents(
            self.rext, self.codes[:], self.step, self.gain, self.current, self.trims.copy()
        )


class Link:
    """The wires, and the state wanted of the chain.

    `frame` is what the program edits, `queued` what it last asked to show, `shown` what was last
    sent. A `painter` (the dimmer, or a scan) has OE, and must `pause` before any sequence.
    """

    def __init__(
        self, io: "Any", transport: "Transport", oe: "Any", sdo: "Any", currents: Setting
    ) -> None:
        size = len(currents.codes)
        # One block, for quick_native.py: gate[0], gate[1] (whether work is owed), the words in a
        # frame as 16 bits, then `frame` and `shown`.
        room = size + 3 & ~3
        self.gate = bytearray(4 + 2 * room)
        self.gate[3], self.gate[2] = divmod(room // 4, 256)
        self.frame = memoryview(self.gate)[4 : 4 + size]
        self.shown = memoryview(self.gate)[4 + room : 4 + room + size]
        self.queued, self.zeros = memoryview(bytearray(size)), memoryview(bytearray(size))
        self.slow = False  # the painter must see each frame
        self.refusal = ""  # why frames are refused
        self.io, self.transport = io, transport
        self.oe, self.sdo, self.set_oe = oe, sdo, oe and oe.set
        self.special = bool(oe and transport.lends)
        self.painter: Any = None
        self.reader: Any = None
        # Wanted:
        self.currents, self.enabled, self.level, self.open = currents, True, FULL, True
        self.unshown = False
        # On the chain:
        self.written: Setting | None = None
        self.lit = -1
        self.lost = True  # it may be in either mode
        self.stale = False  # its latch may differ from `shown`

    def alive(self) -> "Link":
        """This link, unless it is closed."""
        if not self.open:
            raise RuntimeError(_CLOSED)
        return self

    def need_oe(self) -> "Link":
        """This link, if it has OE."""
        if not self.alive().oe:
            raise RuntimeError("this needs the OE wire: connect it to a GPIO and pass oe=")
        return self

    def reach(self) -> "Link":
        """This link, if it can enter Special Mode."""
        if not self.need_oe().special:
            raise RuntimeError("this bus needs a spare GPIO on CLK for Special Mode: pass clock=")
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
            if getattr(self, name) is value:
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
            self.gate[0] = DETOUR if self.gate[1] or self.slow or self.refusal else 0
            if not self.gate[1]:
                return

    def recover(self) -> None:
        """Put the chain right after an exception, which the caller then raises."""
        try:
            self.gate[0] = ACTIVE
            self.stale = True
            self.lit = -1
            if self.transport.le:
                self.dark()
                self.transport.le.drive(0)
                self.transport.reclaim()
            self.finish()
        except Exception:
            pass  # the bus still fails: the chain stays dark, and the work stays owed
        finally:
            self.gate[0] = DETOUR

    def dark(self) -> None:
        """Hold OE high, so that CLK may run and a sequence may have OE."""
        self.lit = -1
        if self.painter:
            self.painter.pause()
        elif self.oe:
            self.oe.set(1)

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
            self._close()
            return
        currents = self.currents
        if self.special and (self.lost or currents is not self.written):
            if self.reader and self.lit > 0:
                from .census import save_heat

                save_heat(self.reader)
            self.dark()
            unsure = self.lost or not self.written
            self.lost = self.stale = True
            write_config(self, currents.codes, unsure)
            self.written = currents
        self.lost = False
        if self.unshown:
            self.stale = True
            self.unshown = False
            self.shown[ALL] = self.queued
        if self.stale:
            (self.painter if self.slow else self.transport).send(self.shown)
            self.stale = False
        self.light()

    def _close(self) -> None:
        self.refusal = _CLOSED
        if self.transport.le:
            try:
                self.dark()
                self.transport.send(self.zeros)
            finally:
                self.release()

    def release(self) -> None:
        """Free every pin."""
        if self.painter:
            self.painter.close()
        self.transport.close()
        self.transport.le = self.painter = None
        for line in (self.oe, self.sdo):
            if line:
                line.free()
