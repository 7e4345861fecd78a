"""What the two emulated processors have in common: their memory map, and how they are driven."""

import mmap
import struct
from abc import ABC, abstractmethod
from typing import Protocol

# The only real memory. It starts as zeros, which are an illegal instruction on both processors.
RAM, RAM_SIZE = 0x0040_0000, 0x0010_0000
TRAPS = RAM  # a jump into this page, a word for each of the runtime's functions, stops the core
CODE = RAM + 0x1000
DATA = RAM + 0x4_0000
STACKS = RAM + 0x8_0000
RETURN = CODE - 4  # the last trap, to which a viper function returns

SPOILED = 0xDEAD_BEEF  # what a register holds when code has no right to read it


class Crash(BaseException):
    """Viper code does not compile, or would crash a chip or corrupt its memory.

    It is no Exception, so that a fallback to plain Python cannot hide it.
    """


class Bus(Protocol):
    """Everything outside RAM. `executed` counts the instructions since the core last reported."""

    def load(self, executed: int, address: int, size: int) -> int:
        """Read `size` bytes."""

    def store(self, executed: int, address: int, size: int, value: int) -> None:
        """Write `size` bytes."""


class Core(ABC):
    """A processor. It keeps no state between runs: each call has its own list of registers."""

    architecture: str  # mpy-cross's name for it
    PC: int  # the index of the program counter
    ARGUMENTS: slice  # the registers in which code passes arguments to the runtime
    RESULT: int  # the register in which a viper function's result arrives
    SAVED: tuple[int, ...]  # the registers that the runtime keeps in an nlr_buf_t, in its order
    patience = 1_000_000  # instructions that touch only RAM, after which code counts as hung

    def __init__(self, ram_file: int = -1) -> None:
        self.ram = mmap.mmap(ram_file, RAM_SIZE)

    def close(self) -> None:
        """Free the processor."""
        self.ram.close()

    def read(self, address: int, count: int) -> tuple[int, ...]:
        """`count` words of RAM."""
        return struct.unpack_from(f"<{count}I", self.ram, self._offset(address, 4 * count))

    def write(self, address: int, *words: int) -> None:
        """Put words in RAM."""
        offset = self._offset(address, 4 * len(words))
        struct.pack_into(f"<{len(words)}I", self.ram, offset, *words)

    def _offset(self, address: int, size: int) -> int:
        if size and not RAM <= address <= RAM + RAM_SIZE - size:
            raise Crash(f"the runtime was handed {address:#x}, which is not in RAM")
        return address - RAM if size else 0

    @abstractmethod
    def call(self, code: int, stack: int, arguments: tuple[int, ...]) -> list[int]:
        """The registers that call `code` with four `arguments`, to return to RETURN."""

    @abstractmethod
    def run(self, registers: list[int], bus: Bus) -> int:
        """Run up to a trap. Returns how many instructions the bus has not been told of."""

    @abstractmethod
    def answer(self, registers: list[int], result: int) -> None:
        """Return from the runtime's function, spoiling each register that C code may spoil."""

    def check_return(self, before: list[int], after: list[int]) -> None:  # noqa: B027
        """Raise Crash if a function has not restored the registers that belong to its caller."""
