"""Brings the chain to the state that the program wants, whatever interrupts it.

One lock guards the wires, and a thread waits for it. A callback that has interrupted the holder
cannot wait: it notes what it wants, and the holder does that before it returns. After an exception
the chain is put right at once or, if the bus still fails, by the next call.
"""

from ..checks import missing
from ..runtime import ALL, new_lock
from .light import FULL, PAUSED, Light

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from ..runtime.interfaces import Line, Lock, Runtime
    from ..transport import Transport
    from .currents import Currents
    from .special_mode import SpecialMode
    from .status import Status

    T = TypeVar("T")

# `Link.state` is the one buffer that native code shares. These four of its bytes are flags:
OWED = 4  # a callback has left work to the holder
UPSET = 5  # the wires may be as an exception left them
DETOUR = 6  # a frame needs more than to be shifted and latched
REFUSED = 7  # a frame is refused, and `refusal` says why
# The rest of the header is frame_micropython.py's. `frame` and `shown` follow, in whole words.
HEADER = 28


class Link:
    """The wires of one chain, and what is wanted of it. As `leds.link`, it is the way in for the
    modules above the driver."""

    def __init__(
        self,
        runtime: "Runtime",
        lines: "dict[str, Line]",
        transport: "Transport",
        currents: "Currents",
        pwm_frequency: int,
        shortest_ns: int,
        sibling: "Link | None",
    ) -> None:
        self.runtime, self.lines, self.transport = runtime, lines, transport
        self.shortest_ns = shortest_ns  # of an OE pulse
        size = len(currents.codes)
        padded = size + 3 & ~3
        self.state = bytearray(HEADER + 2 * padded)
        self.frame = memoryview(self.state)[HEADER : HEADER + size]  # what the program edits
        self.shown = memoryview(self.state)[HEADER + padded :][:size]  # what was last sent
        self.zeros, self.ones = memoryview(bytes(size)), b"\xff" * size

        # What is wanted
        self.currents, self.enabled, self._level = currents, True, FULL
        self._queued, self._unshown = memoryview(bytearray(size)), False  # the frame to show
        self._doubted = False  # everything is to be sent again
        self.closed = self.refusal = ""

        # Chains that share CLK or SDI share the lock. The first of the group has those pins.
        self.lock: Lock = sibling.lock if sibling else new_lock()
        self._group: list[Link] = sibling._group if sibling else []
        self._connected = True

        # What each wire makes possible
        self.light = self._next_light = self._own_light = Light(transport)
        self.special: SpecialMode | None = None
        self.status: Status | None = None
        if "oe" in lines:
            from .dimmer import Dimmer

            dimmer = Dimmer(runtime, transport, lines["oe"], self.shown, pwm_frequency, shortest_ns)
            self.light = self._next_light = self._own_light = dimmer
            if transport.hand:
                from . import special_mode

                self.special = special_mode.SpecialMode(
                    runtime, transport, lines, dimmer.gate, self.zeros
                )
        if "sdo" in lines:
            from . import status

            self.status = status.Status(
                transport, self.special, lines["sdo"], self.shown, currents.step
            )

        # Bound once, because binding allocates
        self._serve, self._work = self._change_and_settle, self._do_job
        self._queue, self._enable, self._close = self._queue_frame, self._set_enabled, self._end
        self._hand_over = self.hand_over

    # What the chain can do

    def alive(self) -> "Link":
        """This link, unless it is closed."""
        if self.closed:
            raise RuntimeError(self.closed)
        return self

    def need(self, wire: str) -> "Link":
        """This link, if it has "oe" or "sdo"; or for "clock", if it can enter Special Mode."""
        if wire == "clock" and self.need("oe").special:
            return self
        if wire == "clock" or wire not in self.alive().lines:
            raise missing(wire)
        return self

    def reader(self, special: bool = True) -> "Status":
        """What reads SDO, for use in a job. With `special`, it must be able to read the status."""
        status = self.need("sdo").status
        if special:
            self.need("clock")
        assert status
        return status

    def has_sibling(self) -> bool:
        """Whether another live chain is on this one's CLK or SDI."""
        return any(link is not self and not link.closed for link in self._group)

    @property
    def level(self) -> int:
        """The brightness, of FULL: as it was set, or else the shortest pulse that there is."""
        return self._level and max(self._level, self.light.shortest)

    # Requests: changes to what is wanted

    def request(self, change: "Callable[[T], None]", value: "T") -> None:
        """Call `change(value)`, and then bring the chain to what is wanted."""
        if not self.lock.run(self._serve, change, value):
            change(value)
            self.state[OWED] = 1
        self.finish()

    def start(self) -> None:
        """Bring a chain from any state to Normal Mode, dark, and at its gain."""
        self.request(self._begin, None)

    def _begin(self, _: None) -> None:
        self._group.insert(0, self)
        for link in self._group:
            link.state[DETOUR] = 1
        oe, sdo = self.lines.get("oe"), self.lines.get("sdo")
        if sdo:
            sdo.listen(True)
        if oe:  # Blinka drives a new output low first, so OE becomes one only after the zeros
            oe.listen(True)
            self.runtime.delay_us(20)
        self.transport.send(self.zeros)
        if oe:
            oe.drive(1)

    def show(self) -> None:
        """Send `frame` as it is now."""
        if self.refusal:
            raise RuntimeError(self.refusal)
        self.request(self._queue, None)

    def _queue_frame(self, _: None) -> None:
        token = self.lock.block()
        self._queued[ALL] = self.frame
        self._unshown, self.state[OWED] = True, 1  # or a quick show() could overtake this one
        self.lock.unblock(token)

    def clear_frame(self) -> None:
        """Turn every channel of the frame off, even while a refresh has the chain."""
        self.request(self._clear_frame, None)

    def _clear_frame(self, _: None) -> None:
        self.frame[ALL] = self.zeros
        self._queue_frame(None)

    def change_currents(self, change: "Callable[[Currents], Currents]") -> None:
        """Give the chips `change(currents)`. If that raises, nothing changes."""
        self.need("clock").request(self._replace_currents, change)

    def _replace_currents(self, change: "Callable[[Currents], Currents]") -> None:
        old = None
        while old is not self.currents:  # again, if a callback has changed them meanwhile
            old = self.currents
            new = change(old)
        self.currents = new

    def resync(self) -> None:
        """Send mode, gain and frame again."""
        self.alive().request(self._doubt, None)

    def _doubt(self, _: None) -> None:
        self._doubted = True

    def set_enabled(self, enabled: bool) -> None:
        """Light or blank the outputs."""
        (self.alive() if enabled else self.need("oe")).request(self._enable, enabled)

    def _set_enabled(self, enabled: bool) -> None:
        self.enabled = enabled

    def set_level(self, level: int) -> None:
        """Let the outputs be on for `level` / FULL of the time."""
        old = (self.alive() if level == FULL else self.need("oe"))._level
        if 0 < level < FULL:
            self.light.check_dimming()
        try:
            self.request(self._set_level, level)
        except Exception:  # the runtime may have no PWM channel left
            self.request(self._set_level, old)
            raise

    def _set_level(self, level: int) -> None:
        self._level = level

    def hand_over(self, light: "Light | None") -> None:
        """For a job that has paused the light: let a refresh have the chain."""
        self._next_light = light or self._own_light
        self._refuse(self.closed or self._next_light.refusal)
        if 0 < self._level < FULL:
            level, self._level = self._level, 0  # dark, should there be no PWM for it
            self._next_light.check_dimming()
            self._level = level

    def take_back(self) -> None:
        """End a refresh, and show the driver's frame again."""
        self.request(self._hand_over, None)

    def close(self, reason: str) -> None:
        """Go dark and free the pins. Any later use raises RuntimeError with this reason."""
        self.request(self._close, reason)

    def _end(self, reason: str) -> None:
        self.closed = self.closed or reason
        self._refuse(self.closed)

    def _refuse(self, refusal: str) -> None:
        self.refusal, self.state[REFUSED] = refusal, refusal != ""

    # Jobs: work on the wires whose result is needed, and so cannot be left to another call

    def offer(self, job: "Callable[[T], None]", argument: "T") -> bool:
        """Give `job(argument)` the wires, unless this has interrupted their holder."""
        done = self.lock.run(self._work, job, argument)
        self.finish()
        return done

    def perform(self, job: "Callable[[T], None]", argument: "T") -> None:
        """Give `job(argument)` the wires, or else raise RuntimeError."""
        if not self.lock.run(self._work, job, argument):
            raise RuntimeError("this interrupted another call on the driver: try again later")
        if self.state[OWED] or self.state[DETOUR]:
            self.finish()

    def ask(self, question: "Callable[[], T]") -> "T":
        """`perform`, for a job that returns its result."""
        answers: list[T] = []
        self.perform(lambda _: answers.append(question()), None)
        return answers[0]

    # For a holder of the lock that has just let it go

    def finish(self) -> None:
        """Do what callbacks have left meanwhile."""
        while self.state[OWED]:
            if not self.lock.run(self._serve, None, None):
                return
        for link in self._group:
            if link.state[OWED]:
                link.finish()

    def repair(self) -> None:
        """Put the chain right after an exception in a quick show(), which has set UPSET."""
        self.lock.run(Link._recover, self, None)

    # With the lock

    def _change_and_settle(self, change: "Callable[[T], None] | None", value: "T") -> None:
        try:
            if change:
                change(value)
            self._settle()
        except BaseException:
            self._recover()
            raise

    def _do_job(self, job: "Callable[[T], None]", argument: "T") -> None:
        try:
            if self.state[OWED] or self.state[DETOUR] or self.state[UPSET]:
                self._settle()
                self.alive()
            self.state[UPSET] = 1
            job(argument)
            self.state[UPSET] = 0
            if self.light.level == PAUSED:
                self._settle()
        except BaseException:
            self._recover()
            raise

    def _recover(self, _: None = None) -> None:
        try:
            try:
                self._settle()
            except Exception:  # the bus still fails: leave it free, and the chain dark
                if self._connected:
                    self._steady()
        except Exception:
            pass  # UPSET stays, for the next call

    def _steady(self) -> None:
        """Bring the wires to rest, in the dark, wherever an exception left them."""
        self.light.pause()
        self.transport.open()

    def _settle(self) -> None:
        """Make the chain as it is wanted."""
        state, group = self.state, self._group
        state[OWED], state[DETOUR] = 0, 1
        if self.closed:
            self._refuse(self.closed)
            self._disconnect()
            return
        if state[UPSET]:
            self._steady()
        state[UPSET] = 1
        self._take_shared_pins()
        if self.light is not self._next_light:
            self.light.pause()
            self.light.close()
            self.light = self._next_light
        self._settle_frame(self._settle_gain())
        state[UPSET], state[DETOUR] = 0, len(group) > 1 or not self.light.direct

    def _take_shared_pins(self) -> None:
        group = self._group
        if group[0] is not self:
            at = group.index(self)
            group[at], group[0] = group[0], self
            self.transport.open()

    def _settle_gain(self) -> "Currents":
        currents, special = self.currents, self.special
        doubted, self._doubted = self._doubted, False
        if doubted or (special and not special.holds(currents)):
            if special and self.status and self.light.level > 0:
                self.status.save_heat(self.light)
            if doubted:
                self._steady()
            else:
                self.light.pause()
            if special:
                special.write_gain(currents, doubted)
        return currents

    def _settle_frame(self, written: "Currents") -> None:
        light, new = self.light, self._unshown
        if new:
            token = self.lock.block()
            self._unshown = False
            self.shown[ALL] = self._queued
            self.lock.unblock(token)
        # A callback may have asked for darkness, or another gain, before it asked for this frame.
        if new and light.level and not (self.enabled and self._level and self.currents is written):
            light.pause()
        if self.currents is written:
            if new or light.level == PAUSED:
                light.send(self.shown)
            light.resume(self.level if self.enabled else 0)

    def _disconnect(self) -> None:
        try:
            if self._connected:
                try:
                    self._take_shared_pins()
                    self._steady()
                    self.transport.send(self.zeros)
                except Exception:  # the bus is dead; after Ctrl-C, though, this is called again
                    self._release()
                    raise
                self._release()
        except MemoryError:
            pass  # CircuitPython could not claim a pin again: OE is high, by the chip's pull-up

    def abandon(self) -> None:
        """Free the pins of a link that could not start."""
        self._end("the driver could not start")
        self._release()

    def _release(self) -> None:
        try:
            self.light.close()
        finally:
            self.light = self._next_light = self._own_light
            self.transport.close()
            for name in ("oe", "sdo"):
                if name in self.lines:
                    self.lines[name].free()
            self._connected = False
