"""An RV32IMC core, on the unicorn emulator."""

import ctypes
from typing import Any

import unicorn
from unicorn import riscv_const

from tlc5916_tools.sim.native.core import (
    CODE,
    RAM,
    RAM_SIZE,
    RETURN,
    SPOILED,
    Bus,
    Core,
    Crash,
)

# The registers in our order. x0 is left out, and so are gp and tp, which viper code never uses.
_CALLERS = ["SP", *(f"S{n}" for n in range(12))]
_SCRATCH = [*(f"A{n}" for n in range(8)), *(f"T{n}" for n in range(7))]
_NAMES = ["PC", "RA", *_CALLERS, *_SCRATCH]
_IDS = [getattr(riscv_const, "UC_RISCV_REG_" + name) for name in _NAMES]
_RA, _SP, _A0 = map(_NAMES.index, ("RA", "SP", "A0"))


class RiscV(Core):
    """The processor of the ESP32-C3 and the C6."""

    architecture = "rv32imc"
    PC = 0
    ARGUMENTS = slice(_A0, _A0 + 4)
    RESULT = _A0
    SAVED = (_RA, *range(_SP + 1, _A0), _SP)  # py/nlrrv32.c

    def __init__(self) -> None:
        super().__init__()
        self._bus: Bus
        self._executed = 0
        self._error: BaseException | None = None
        self._unicorn: Any = unicorn.Uc(unicorn.UC_ARCH_RISCV, unicorn.UC_MODE_RISCV32)
        ram = ctypes.addressof(ctypes.c_char.from_buffer(self.ram))
        self._unicorn.mem_map_ptr(RAM, RAM_SIZE, unicorn.UC_PROT_ALL, ram)
        for start, end in ((0, RAM), (RAM + RAM_SIZE, 1 << 32)):
            self._unicorn.mmio_map(start, end - start, self._load, start, self._store, start)
        self._unicorn.hook_add(unicorn.UC_HOOK_CODE, self._step)

    def call(self, code: int, stack: int, arguments: tuple[int, ...]) -> list[int]:
        """The registers just after a `jalr`."""
        registers = [SPOILED + n for n in range(len(_NAMES))]
        registers[self.PC], registers[_RA], registers[_SP] = code, RETURN, stack
        registers[self.ARGUMENTS] = arguments
        return registers

    def run(self, registers: list[int], bus: Bus) -> int:
        """Run up to a trap."""
        self._bus, self._error = bus, None
        self._unicorn.reg_write_batch(list(zip(_IDS, registers, strict=True)))
        try:
            self._unicorn.emu_start(registers[self.PC], 0)
        except unicorn.UcError as error:
            raise Crash(f"{error}, at {self._unicorn.reg_read(_IDS[self.PC]):#x}") from None
        if self._error:
            raise self._error
        registers[:] = self._unicorn.reg_read_batch(_IDS)
        if not RAM <= registers[self.PC] < CODE:
            raise Crash(f"jumped to {registers[self.PC]:#x}")
        return self._unreported()

    def answer(self, registers: list[int], result: int) -> None:
        """Return from a `jalr`."""
        registers[self.PC] = registers[_RA]
        registers[_A0:] = [result] + [SPOILED] * (len(_SCRATCH) - 1)

    def check_return(self, before: list[int], after: list[int]) -> None:
        """Raise Crash unless sp and s0 to s11 are as they were."""
        changed = [_NAMES[n].lower() for n in range(_SP, _A0) if before[n] != after[n]]
        if changed:
            raise Crash(f"returned without restoring {', '.join(changed)}")

    def _step(self, core: unicorn.Uc, address: int, size: int, _: None) -> None:
        if address < CODE:
            core.emu_stop()
        elif self._executed < self.patience:
            self._executed += 1
        else:
            raise Crash("the code never ends")

    def _unreported(self) -> int:
        count, self._executed = self._executed, 0
        return count

    def _load(self, _: unicorn.Uc, offset: int, size: int, start: int) -> int:
        try:
            return self._bus.load(self._unreported(), start + offset, size)
        except BaseException as error:  # unicorn cannot pass it on from a hook that gives a value
            self._error = error
            self._unicorn.emu_stop()
            return 0

    def _store(self, _: unicorn.Uc, offset: int, size: int, value: int, start: int) -> None:
        self._bus.store(self._unreported(), start + offset, size, value & (1 << 8 * size) - 1)
