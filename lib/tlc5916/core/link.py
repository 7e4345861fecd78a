"""Brings the chain to the state that the program wants, whatever interrupts it.

One lock guards the wires, and a thread waits for it. A callback that has interrupted the holder
cannot wait: it notes what it wants, and the holder does that before it returns. After an exception
the chain is put right at once or, if the bus still fails, by the next call.
"""

from ..checks import missing
from ..runtime import ALL, new_lock
from .light import FULL, PAUSED

try:
    from micropython import const
except ImportError:  # a computer without Blinka, which may still use `tlc5916.gain`
    const = int  # type: ignore[assignment]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from ..runtime.interfaces import Lock
    from .chain import Chain
    from .currents import Currents
    from .light import Light
    from .status import Status

    T = TypeVar("T")

# `Link.state` is the one buffer that native code shares. Three of its bytes are the link's:
OWED = const(4)  # a callback has left work to the holder
REFUSED = const(5)  # frames are refused, and `refusal` says why
ROUTE = const(6)  # what a frame needs, which is one of:
DIRECT = const(0)  # to be shifted and latched
DETOUR = const(1)  # the light's help, or pins that another chain may have
UPSET = const(2)  # a repair, for the wires may be as an exception left them
_HEADER = const(28)  # the rest of which is frame_micropython.py's


def new_state(size: int) -> "tuple[bytearray, memoryview, memoryview]":
    """The shared buffer, and the two frames that follow its header: as edited, and as shown."""
    padded = size + 3 & ~3
    state = bytearray(_HEADER + 2 * padded)
    return state, memoryview(state)[_HEADER:][:size], memoryview(state)[_HEADER + padded :][:size]


class Link:
    """What is wanted of a chain, and who has its wires. As `leds.link`, it is the way in for the
    modules above the driver: `request` changes what is wanted, and `perform` lends the wires."""

    def __init__(
        self,
        chain: "Chain",
        state: bytearray,
        frame: memoryview,
        currents: "Currents",
        sibling: "Link | None",
    ) -> None:
        self.chain, self.state, self.frame = chain, state, frame
        self.currents, self.enabled, self._level = currents, True, FULL
        self._light, self._doubted = chain.light, False
        self._queued, self._unshown = memoryview(bytearray(frame)), False  # the frame to show
        self.closed = self.refusal = ""
        # Chains that share CLK or SDI share the lock. The first of the group has those pins.
        self.lock: Lock = sibling.lock if sibling else new_lock()
        self._group: list[Link] = sibling._group if sibling else []
        # Bound once, because binding allocates.
        self._serve, self._work, self._recover = self._settle, self._do_job, self.repair

    def alive(self) -> "Link":
        """This link, unless it is closed."""
        if self.closed:
            raise RuntimeError(self.closed)
        return self

    def need(self, wire: str) -> "Link":
        """This link, if it has "oe" or "sdo"; or for "clock", if it can enter Special Mode."""
        chain = self.chain
        if self.closed or not (chain.special if wire == "clock" else wire in chain.lines):
            self.alive()
            raise missing("oe" if wire == "clock" and "oe" not in chain.lines else wire)
        return self

    def reader(self) -> "Status":
        """What reads the error status, for use in a job."""
        status = self.need("sdo").need("clock").chain.status
        assert status
        return status

    def has_sibling(self) -> bool:
        """Whether another live chain is on this one's CLK or SDI."""
        return any(link is not self and link.chain.connected for link in self._group)

    def level(self) -> int:
        """The brightness, of FULL: as it was set, or else the shortest pulse that there is."""
        shortest = self.chain.light.shortest
        return shortest if 0 < self._level < shortest else self._level

    # Taking the wires

    def request(self, change: "Callable[[Link, T], None]", value: "T") -> None:
        """Make one of the changes below, and then bring the chain to what is wanted."""
        if not self.lock.run(self._serve, change, value, self._recover):
            change(self, value)
            self.state[OWED] = 1
        if self.state[OWED] or self.state[ROUTE]:
            self.finish()

    def perform(
        self, job: "Callable[[Light, T], object]", argument: "T", must: bool = True
    ) -> None:
        """Give `job(light, argument)` the wires. It cannot be left to another call, so a callback
        that has interrupted their holder gets RuntimeError; or nothing, unless it `must`."""
        if not self.lock.run(self._work, job, argument, self._recover) and must:
            raise RuntimeError("this interrupted another call on the driver: try again later")
        if self.state[OWED] or self.state[ROUTE]:
            self.finish()

    def ask(self, job: "Callable[[Light], T]") -> "T":
        """`perform`, for a job that returns its result."""
        answers: list[T] = []
        self.perform(lambda light, _: answers.append(job(light)), None)
        return answers[0]

    def finish(self) -> None:
        """Do what callbacks have left meanwhile. Each holder calls this after it has let go."""
        pause_us = 0
        while self.state[OWED]:
            if not self.lock.run(self._serve, None, None, self._recover):
                return
            if self.state[OWED]:
                # A quick timer could keep this going for ever. So leave the wires free, for longer
                # each time, until a callback finds them so and does its own work.
                pause_us += pause_us + 100
                self.chain.runtime.delay_us(pause_us)
        for link in self._group:
            if link.state[OWED]:
                link.finish()

    def repair(self, upset: bool = False) -> None:
        """After an exception, put the chain right. The caller then raises it."""
        if upset:
            self.state[ROUTE] = UPSET
        try:
            try:
                self.lock.run(self._serve, None, None, None)
                self.finish()
            except Exception:  # the bus still fails: leave it free, and the chain dark
                self.lock.run(Link._steady, self, None, None)
        except Exception:
            pass  # the route stays UPSET, for the next call

    def change_currents(self, change: "Callable[[Currents], Currents]") -> None:
        """Give the chips `change(currents)`. If that raises, nothing changes."""
        if self.closed or not self.chain.special:
            self.need("clock")  # which says what is wrong
        old = self.currents
        self.request(Link._set_currents, (old, change(old), change))

    # The changes, for `request`

    def start(self, _: None) -> None:
        """Join the group, and take the chain from any state."""
        self._group.insert(0, self)
        for link in self._group:
            link.state[ROUTE] = link.state[ROUTE] or DETOUR
        self.chain.connect()

    def queue(self, frame: memoryview) -> None:
        """Show this frame, as it is now."""
        token = self.lock.block()
        self._queued[ALL] = frame
        self._unshown, self.state[OWED] = True, 1  # or a quick show() could overtake this one
        self.lock.unblock(token)

    def clear_frame(self, _: None) -> None:
        """Turn every channel off, even while a refresh has the chain."""
        self.frame[ALL] = self.chain.zeros
        self.queue(self.frame)

    def _set_currents(self, order: "tuple[Currents, Currents, Callable]") -> None:
        old, new, change = order
        while True:
            # Compare and store with no branch, at which a callback could come between.
            self.currents, won = (self.currents, new)[self.currents is old], self.currents is old
            if won:
                return
            old = self.currents
            new = change(old)

    def doubt(self, _: None) -> None:
        """Send mode, gain and frame again."""
        self._doubted = True

    def set_enabled(self, enabled: bool) -> None:
        """Light or blank the outputs."""
        self.enabled = enabled

    def set_level(self, level: int) -> None:
        """Let the outputs be on for `level` / FULL of the time."""
        if 0 < level < FULL:
            self._light.check_dimming()
        self._level = level

    def set_light(self, refresh: "Light | None") -> None:
        """Let a refresh have the chain; or with None, show the driver's frame again."""
        self._light = refresh or self.chain.own_light
        self._refuse(self._light.refusal)
        level, self._level = self._level, 0  # dark, should there be no PWM for it
        self.set_level(level)

    def close(self, reason: str) -> None:
        """Go dark and free the pins. Any later use raises RuntimeError with this reason."""
        self.closed = self.closed or reason

    def _refuse(self, refusal: str) -> None:
        self.refusal = self.closed or refusal
        self.state[REFUSED] = self.refusal != ""

    # With the lock

    def _do_job(self, job: "Callable[[Light, T], object]", argument: "T") -> None:
        state, chain = self.state, self.chain
        if state[OWED] or state[ROUTE]:
            self._settle(None, None)
            self.alive()
        route, state[ROUTE] = state[ROUTE], UPSET
        job(chain.light, argument)
        state[ROUTE] = route
        if chain.light.level == PAUSED:
            self._settle(None, None)

    def _steady(self, _: None) -> None:
        if self.chain.connected:
            self.chain.steady()

    def _settle(self, change: "Callable[[Link, T], None] | None", value: "T") -> None:
        """Make a change, if there is one, and then make the chain as it is wanted."""
        if change:
            change(self, value)
        state, chain = self.state, self.chain
        state[OWED] = 0
        upset, state[ROUTE] = state[ROUTE] == UPSET, UPSET
        if self.closed:
            return self._disconnect()
        if self._group[0] is not self:
            self._take_shared_pins()
        if upset:
            chain.steady()
        if chain.light is not self._light:
            chain.change_light(self._light)
        if self._doubted or chain.written is not self.currents:
            chain.write_gain(self.currents, self._gain_afresh())
        self._settle_frame(chain.light)
        state[ROUTE] = DIRECT if self._group[-1] is self and chain.light.direct else DETOUR

    def _disconnect(self) -> None:
        self._refuse("")
        self._light = self.chain.own_light
        if self.chain.connected:
            self._take_shared_pins()
            self.chain.disconnect()

    def _take_shared_pins(self) -> None:
        group = self._group
        if group[0] is not self:
            at = group.index(self)
            group[at], group[0] = group[0], self
            if not group[at].chain.connected:
                group.pop(at)
            self.chain.transport.open()

    def _gain_afresh(self) -> bool:
        # If callbacks have also asked for another frame or level, the old ones get no new gain.
        doubted, self._doubted, level = self._doubted, False, self.chain.light.level
        return doubted or (level > 0 and (self._unshown or level != self._level * self.enabled))

    def _settle_frame(self, light: "Light") -> None:
        new = self._unshown
        if new:
            token = self.lock.block()
            self._unshown = False
            self.chain.shown[ALL] = self._queued
            self.lock.unblock(token)
        # A callback may have asked for darkness, or another gain, before it asked for this frame.
        level, current = self.level() if self.enabled else 0, self.chain.written is self.currents
        if new and light.level and not (level and current):
            light.pause()
        if current:
            if new or light.level == PAUSED:
                light.send(self.chain.shown)
            light.resume(level)
