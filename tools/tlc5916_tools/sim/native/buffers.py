"""Gives CPython's buffers addresses, through which machine code reads and writes them in place."""

import array
import bisect
from typing import Any

import numpy

from tlc5916_tools.sim.native.core import Crash

BUFFERS = range(0x1000_0000, 0x3000_0000)
_ALIGNMENT = 16  # of a block of MicroPython's heap
_GAP = 0x400  # between buffers, so that an overrun finds no other


def _host_address(buffer: Any) -> int:
    return int(numpy.frombuffer(buffer, numpy.uint8).ctypes.data)


class Buffers:
    """Each buffer keeps its address, and a view lies inside the buffer that it views."""

    def __init__(self) -> None:
        self._starts: list[int] = []
        self._owners: list[Any] = []
        self._placed: dict[int, tuple[int, int]] = {}  # by id: the address, and the size then
        self._free = BUFFERS.start + _GAP

    def address_of(self, buffer: Any) -> int:
        """Where `buffer` starts. Raises TypeError if it is none."""
        view = memoryview(buffer)
        owner: Any = view.obj
        if isinstance(owner, array.array) and owner.typecode in "lL" and owner.itemsize != 4:
            raise Crash("an array of longs has other sizes here than on a board: use 'i' or 'I'")
        size = memoryview(owner).nbytes
        start, placed_size = self._placed.get(id(owner), (0, -1))
        if size != placed_size:  # on a board, too, a buffer that grows may move
            if start:
                self._owners[self._starts.index(start)] = b""
            start, self._free = self._free, self._free + (size + _GAP & -_ALIGNMENT)
            self._placed[id(owner)] = start, size
            self._starts.append(start)
            self._owners.append(owner)
        return start if owner is buffer else start + _host_address(view) - _host_address(owner)

    def at(self, address: int, size: int) -> memoryview:
        """The `size` bytes at `address`. Raises Crash unless they are all in one buffer."""
        index = bisect.bisect(self._starts, address) - 1
        if index >= 0:
            offset = address - self._starts[index]
            found = memoryview(self._owners[index]).cast("B")[offset : offset + size]
            if len(found) == size:
                return found
        raise Crash(f"{size} bytes at {address:#x} are outside every buffer")
