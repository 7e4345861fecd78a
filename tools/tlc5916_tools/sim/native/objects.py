"""Python objects as machine code holds them: a word each, as in MicroPython's py/obj.h."""

import types
from typing import Any

from tlc5916_tools.sim.native.core import Crash

OBJECTS = range(0x0800_0000, 0x1000_0000)
NULL, SENTINEL = 0, 4
WORD = 0xFFFF_FFFF
_SMALL = range(-(1 << 30), 1 << 30)
_SIZE = 8  # all that viper code reads of an object: its type, and then a cell's contents


def signed(word: int) -> int:
    """A word as a C int."""
    return word - (word >> 31 << 32)


class Objects:
    """The objects that one call has met. Those that are `known` get the first addresses."""

    def __init__(self, known: list[Any]) -> None:
        self._objects = list(known)
        self._indices = {id(thing): index for index, thing in enumerate(known)}

    def word(self, thing: Any) -> int:
        """The word that stands for `thing`."""
        if type(thing) is int and thing in _SMALL:
            return (thing << 1 | 1) & WORD
        index = self._indices.setdefault(id(thing), len(self._objects))
        if index == len(self._objects):
            self._objects.append(thing)
        return OBJECTS.start + _SIZE * index

    def __getitem__(self, word: int) -> Any:
        if word & 1:
            return signed(word) >> 1
        index, offset = divmod(word - OBJECTS.start, _SIZE)
        if offset or not 0 <= index < len(self._objects):
            raise Crash(f"{word:#x} was used as an object, and is none")
        return self._objects[index]

    def load(self, address: int) -> int:
        """An object's type, or a cell's contents."""
        if address % _SIZE == 0:
            return self.word(type(self[address]))
        cell = self._cell(address)
        return NULL if cell == types.CellType() else self.word(cell.cell_contents)

    def store(self, address: int, word: int) -> None:
        """Set a cell's contents."""
        self._cell(address).cell_contents = self[word]

    def _cell(self, address: int) -> types.CellType:
        cell = self[address - 4]
        if not isinstance(cell, types.CellType):
            raise Crash(f"{cell!r} was used as a closure's cell")
        return cell
