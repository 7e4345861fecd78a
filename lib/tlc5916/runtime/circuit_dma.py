"""CircuitPython on RP2: two DMA channels that send a buffer over and over, with no interrupt.

The runtime's own loop restarts from an interrupt. Here the runtime only claims the channels, for a
background read and a background write, and they are then set up through their registers. The
loader writes jobs (the datasheet's control blocks) into the sender, which does each and calls for
the next:

1. copy the address of the wanted buffer into job 2;
2. send that buffer to the state machine;
3. point the loader at job 1 again.

The program steers the loop by words in RAM, because reading a register allocates.
"""

import struct
from array import array

from memorymap import AddressRange

from .circuit import CHIP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BASE, _CHANNEL_BYTES, _INTE0 = 0x50000000, 0x40, 0x404
_READ_ADDR, _WRITE_ADDR, _CTRL = 0x00, 0x04, 0x10  # the CTRL that triggers nothing
_PIO = range(0x502, 0x505)  # the blocks' addresses, in megabytes

# The RP2350 has two more bits in CTRL, on either side of INCR_WRITE.
_MORE, _CHAN_ABORT = (0, 0x444) if CHIP == "RP2040" else (2, 0x464)
_EN, _WORDS, _INCR_READ, _INCR_WRITE = 1, 2 << 2, 1 << 4, 1 << 5 + _MORE // 2
_WRITE_RING_OF_16, _CHAIN_TO = (4 << 6 | 1 << 10) << _MORE, 11 + _MORE
_UNPACED, _IRQ_QUIET, _BUSY = 0x3F << 15 + _MORE, 1 << 21 + _MORE, 1 << 24 + _MORE

# Places among the three jobs of (read, write, count, control) and the two words after them.
_GO_ON, _SHOWING, _WANTED, _FIRST_JOB = 3, 4, 12, 13

_registers = AddressRange(start=_BASE, length=0x1000)


def _read(offset: int) -> int:
    return struct.unpack("I", _registers[offset : offset + 4])[0]


def _write(offset: int, *words: int) -> None:
    _registers[offset : offset + 4 * len(words)] = bytes(array("I", words))


def _pio_channels(end: int) -> "set[tuple[int, int]]":
    """(channel, FIFO) for the runtime's channels whose read or write address is a PIO's."""
    found, channel, enabled = set(), 0, _read(_INTE0)
    while enabled >> channel:
        if enabled >> channel & 1:
            fifo = _read(channel * _CHANNEL_BYTES + end)
            if fifo >> 20 in _PIO:
                found.add((channel, fifo))
        channel += 1
    return found


def _claim(transfer: "Any", buffer: "Any", end: int) -> "tuple[int, int]":
    """Start a background transfer, and return its channel and its FIFO."""
    before = _pio_channels(end)
    try:
        transfer(buffer, swap=True)
    except OSError:
        raise RuntimeError("two DMA channels are not free: free some, or pass refresh='software'")
    new = _pio_channels(end) - before
    if len(new) != 1:
        raise RuntimeError("this CircuitPython uses DMA in an unknown way: pass refresh='software'")
    return new.pop()


class Loop:
    """Feeds `machine` between `start` and `stop`. Its `deinit` frees the channels."""

    def __init__(self, machine: "Any", buffers: "Any") -> None:
        self._machine, self._buffers = machine, buffers
        self._jobs = array("I", bytes(4 * 14))
        self._sender = -1

    def claim(self) -> None:
        """Take two channels. That sends the machine one word, a 0."""
        machine = self._machine
        # Nothing is ever pushed, so a read stays at the start of its buffer and gives that away.
        self._addresses = []
        for buffer in self._buffers + [self._jobs]:
            machine.stop_background_read()
            self._loader = _claim(machine.background_read, buffer, _READ_ADDR)[0]
            self._addresses.append(_read(self._loader * _CHANNEL_BYTES + _WRITE_ADDR))
        _write(_CHAN_ABORT, 1 << self._loader)
        self._wait_for(self._loader)
        self._sender, self._fifo = _claim(machine.background_write, array("I", (0,)), _WRITE_ADDR)
        self._wait_for(self._sender)

    def start(self, index: int) -> None:
        """Start on a buffer."""
        jobs, at = self._jobs, self._addresses[-1]
        loader, sender = self._loader * _CHANNEL_BYTES, self._sender * _CHANNEL_BYTES
        then_load = self._loader << _CHAIN_TO | _IRQ_QUIET
        copy = _EN | _WORDS | _UNPACED | then_load
        send = _read(sender + _CTRL) & ~(15 << _CHAIN_TO) | then_load  # paced by the machine
        struct.pack_into("4I", jobs, 0, at + 4 * _WANTED, at + 4 * _SHOWING, 1, copy)
        struct.pack_into("4I", jobs, 16, 0, self._fifo, len(self._buffers[0]) // 4, send)
        struct.pack_into("4I", jobs, 32, at + 4 * _FIRST_JOB, _BASE + loader, 1, copy)
        jobs[_FIRST_JOB] = at
        self.present(index)
        # A channel that chains to itself chains to none.
        _write(loader, at, _BASE + sender, 4, copy | _INCR_READ | _INCR_WRITE | _WRITE_RING_OF_16)

    def spare(self) -> int:
        """A buffer that is neither being read nor waiting."""
        wanted, showing = self._jobs[_WANTED], self._jobs[_SHOWING]
        index = 0
        while self._addresses[index] == wanted or self._addresses[index] == showing:
            index += 1
        return index

    def present(self, index: int) -> None:
        """Go on with this buffer once the refresh that is under way has ended."""
        self._jobs[_WANTED] = self._addresses[index]

    def stop(self) -> None:
        """Wait for the refresh that is under way to be sent, and send no more.

        An abort would not do: on the RP2350 it starts the next channel of a chain (erratum E5).
        """
        self._jobs[_GO_ON] &= ~_EN
        if self._sender >= 0:
            self._wait_for(self._sender)
            self._sender = -1

    def _wait_for(self, channel: int) -> None:
        while _read(channel * _CHANNEL_BYTES + _CTRL) & _BUSY:
            pass
