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
FULL = 65535  # the `level` of outputs that are always on


class Link:
    """The wires, and the state wanted of the chain.

    `frame` is what the program edits, `queued` what it last asked to show, `shown` what was last
    sent. A `painter` (the dimmer, or a scan) has OE, and must `pause` before any sequence.
    """

    def __init__(self, io: "Any", transport: "Transport", oe: "Any", currents: "Currents") -> None:
        size = len(currents.codes)
        self.frame, self.queued, self.shown, self.zeros = [
            memoryview(bytearray(size)) for _ in range(4)
        ]
        self.busy = self.todo = False
        self.refusal = ""  # why frames are refused
        self.io, self.transport, self.send = io, transport, transport.send
        self.oe, self.set_oe = oe, oe and oe.set
        self.special = bool(oe and transport.lends)
        self.painter: Any = None
        self.reader: Any = None
        # Wanted:
        self.currents, self.enabled, self.level, self.open = currents, True, FULL, True
        self.unshown = False
        # On the chain:
        self.written: Currents | None = None
        self.lit = -1
        self.lost = True  # it may be in either mode
        self.stale = False  # its latch may differ from `shown`

    def alive(self) -> "Link":
        """This link, unless it is closed."""
        if not self.open:
            raise RuntimeError("the driver is deinitialised: make a new one")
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
        if self.busy:
            setattr(self, name, value)
            self.todo = True
            return
        try:
            self.busy = True
            setattr(self, name, value)
            self.finish()
        except BaseException:
            if getattr(self, name) is value:
                setattr(self, name, old)
            self.recover()
            raise

    def perform(self, job: "Callable[[Any, Any], Any]", first: object, second: object) -> "Any":
        """Give `job(first, second)` the wires. It cannot be put off, for its result is needed."""
        if self.alive().busy:
            raise RuntimeError("this interrupted another call on the driver: try again later")
        try:
            self.busy = True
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
            self.busy = True
            self._settle()
            self.busy = False
            if not self.todo:
                return

    def recover(self) -> None:
        """Put the chain right after an exception, which the caller then raises."""
        try:
            self.busy = self.stale = True
            self.lit = -1
            if self.transport.le:
                self.transport.le.drive(0)
                self.dark()
                self.transport.reclaim()
            self.finish()
        except Exception:
            pass  # the bus still fails: the chain stays dark, and the work stays owed
        finally:
            self.todo = True
            self.busy = False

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
        self.todo = False
        if not self.open:
            self._close()
            return
        currents = self.currents
        if self.special and (self.lost or currents is not self.written):
            if self.reader and self.lit > 0:
                self.reader.save_heat()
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
            self.send(self.shown)
            self.stale = False
        self.light()

    def _close(self) -> None:
        self.refusal = "the driver is deinitialised: make a new one"
        if self.transport.le:
            try:
                self.dark()
                self.transport.send(self.zeros)
            finally:
                self.release()

    def release(self) -> None:
        """Free every pin."""
        for part in (self.painter, self.reader, self.transport):
            if part:
                part.close()
        self.transport.le = self.painter = None
        if self.oe:
            self.oe.free()
