"""An Xtensa core with register windows: one qemu-xtensa process, which shares our RAM.

The process is a small Linux program that maps the RAM and installs a signal handler. A trap, or
any access outside RAM, raises a signal; the handler writes the interrupted registers to its
output, and resumes with those that it reads from its input. qemu logs a line for each instruction
of the viper code, and the lines are counted.
"""

import os
import select
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path

from tlc5916_tools.sim.native.core import (
    CODE,
    DATA,
    RAM,
    RAM_SIZE,
    RETURN,
    SPOILED,
    TRAPS,
    Bus,
    Core,
    Crash,
)

# Linux's struct sigcontext: pc, ps, six registers for loops, shifts and products, then a0 to a15.
_PS, _A = 1, 8
_CONTEXT = struct.Struct(f"<{_A + 16}I")
_CONTEXT_OFFSET = 20  # in a struct ucontext
_CALL4 = 1  # in a return address's top two bits, and in PS.CALLINC
_ADDRESSES = 1 << 30  # all that a return address can name

_LOG_LINE = 70  # bytes, roughly

_PROGRAM = 0x0010_0000
_READ, _WRITE, _MMAP, _MUNMAP, _SIGRETURN, _SIGACTION = 12, 13, 80, 81, 225, 226
_SIGILL, _SIGBUS, _SIGSEGV = 4, 7, 11
_SA_SIGINFO, _SA_RESTORER, _READ_WRITE_EXECUTE, _MAP_SHARED_FIXED = 4, 1 << 26, 7, 0x11

# By the `r` field of a wide instruction: l8ui, l16ui, l32i; s8i, s16i, s32i.
_LOADS, _STORES = {0: 1, 1: 2, 2: 4}, {4: 1, 5: 2, 6: 4}
_WIDE, _L32I_N, _S32I_N = 2, 8, 9


class NoQemu(Exception):
    """qemu-xtensa is not installed."""


def _program(ram_file: int) -> bytes:
    """The guest, as an ELF file: a header, constants, and three pieces of code."""
    constants, handler, restorer, start = (_PROGRAM + at for at in (0x80, 0x100, 0x140, 0x180))
    pool = [handler, _SA_SIGINFO | _SA_RESTORER, restorer, 0, 0]  # first, a struct sigaction
    code = bytearray()

    def begin(address: int) -> None:
        code.extend(bytes(address - handler - len(code)))

    def load(register: int, value: int) -> None:
        if value not in pool:
            pool.append(value)
        distance = constants + 4 * pool.index(value) - (handler + len(code) + 3 & ~3)
        code.extend(struct.pack("<Bh", register << 4 | 1, distance // 4))  # l32r

    def system_call(number: int, *arguments: int | None) -> None:
        for register, value in zip((2, 6, 3, 4, 5, 8, 9), (number, *arguments), strict=False):
            if value is not None:
                load(register, value)
        code.extend(b"\x00\x50\x00")  # syscall

    code.extend(b"\x36\x41\x00")  # entry a1, 32
    code.extend((0x32, 0xC4, _CONTEXT_OFFSET))  # addi a3, a4: the buffer of both calls
    system_call(_WRITE, 1, None, _CONTEXT.size)
    system_call(_READ, 0, None, _CONTEXT.size)
    code.extend(b"\x1d\xf0")  # retw.n

    begin(restorer)
    system_call(_SIGRETURN)

    begin(start)
    end = RAM + RAM_SIZE
    system_call(_MMAP, RAM, RAM_SIZE, _READ_WRITE_EXECUTE, _MAP_SHARED_FIXED, ram_file, 0)
    load(1, end)
    system_call(_MUNMAP, end, _ADDRESSES - end)  # Linux's stack lies where an ESP32's GPIOs do
    for signal in (_SIGILL, _SIGBUS, _SIGSEGV):
        system_call(_SIGACTION, signal, constants, 0, 8)
    code.extend(bytes(3))  # ill: the first stop

    size = handler - _PROGRAM + len(code)
    header = b"\x7fELF\x01\x01\x01".ljust(16, b"\0")  # 32 bits, little-endian
    header += struct.pack("<2H5I6H", 2, 94, 1, start, 52, 0, 0x300, 52, 32, 1, 0, 0, 0)
    header += struct.pack("<8I", 1, 0, _PROGRAM, _PROGRAM, size, size, 5, 0x1000)  # one segment
    words = struct.pack(f"<{len(pool)}I", *pool)
    return header.ljust(0x80, b"\0") + words.ljust(0x80, b"\0") + code


class Xtensa(Core):
    """The processor of the ESP32, the S2 and the S3. Raises NoQemu."""

    architecture = "xtensawin"
    PC = 0
    ARGUMENTS = slice(_A + 10, _A + 14)
    RESULT = _A + 6
    SAVED = (*range(_A, _A + 16), PC)  # newlib's jmp_buf: as many words, with a4 in its place

    def __init__(self) -> None:
        qemu = shutil.which("qemu-xtensa")
        if qemu is None:
            raise NoQemu("Xtensa code needs qemu-xtensa: install the package qemu-user")
        self._ram_file, self._log = os.memfd_create("ram"), os.memfd_create("log")
        os.ftruncate(self._ram_file, RAM_SIZE)
        super().__init__(self._ram_file)
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "guest")
            program.write_bytes(_program(self._ram_file))
            program.chmod(0o700)
            # -B puts the guest where all 4 GiB are free, so that the registers' addresses fault.
            options = f"-cpu de233_fpu -B {1 << 44} -d exec,nochain -dfilter {CODE}..{DATA - 1}"
            self._qemu = subprocess.Popen(
                [qemu, *options.split(), program],
                env={"QEMU_SINGLESTEP": "1", "QEMU_ONE_INSN_PER_TB": "1"},  # its old and new name
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                pass_fds=[self._ram_file],
                start_new_session=True,  # out of Ctrl-C's reach
            )
            assert self._qemu.stdin and self._qemu.stdout
            self._to, self._from = self._qemu.stdin.fileno(), self._qemu.stdout.fileno()
            self._stopped()

    def close(self) -> None:
        """End the process."""
        with self._qemu:
            self._qemu.kill()
        os.close(self._ram_file)
        os.close(self._log)
        super().close()

    def call(self, code: int, stack: int, arguments: tuple[int, ...]) -> list[int]:
        """The registers just after a `call4`."""
        registers = [0] * _A + [SPOILED] * 16
        registers[self.PC], registers[_PS], registers[_A + 1] = code, _CALL4 << 16, stack
        registers[_A + 4] = _CALL4 << 30 | RETURN
        registers[_A + 6 : _A + 10] = arguments
        return registers

    def run(self, registers: list[int], bus: Bus) -> int:
        """Run up to a trap, doing for the code each load and store that faults."""
        while True:
            os.write(self._to, _CONTEXT.pack(*registers))
            registers[:], executed = self._stopped()
            if TRAPS <= registers[self.PC] < CODE:
                return executed
            self._access(registers, executed, bus)

    def answer(self, registers: list[int], result: int) -> None:
        """Return from a `callx8`."""
        registers[self.PC] = registers[_A + 8] % _ADDRESSES
        registers[_A + 8 :] = [SPOILED] * 8
        registers[_A + 10] = result

    def _stopped(self) -> tuple[tuple[int, ...], int]:
        """Wait for the guest's registers, and count the instructions that it ran."""
        while not select.select([self._from], [], [], 0.1)[0]:
            if self._logged() > self.patience * _LOG_LINE:
                self._qemu.kill()
                raise Crash("the code never ends")
        context = os.read(self._from, _CONTEXT.size)
        log = os.pread(self._log, self._logged(), 0)
        os.lseek(self._log, 0, os.SEEK_SET)
        if not context:
            raise Crash(f"qemu ended: {log[-200:].decode().strip()}")
        return _CONTEXT.unpack(context), log.count(b"\n")

    def _logged(self) -> int:
        return os.lseek(self._log, 0, os.SEEK_CUR)  # qemu's position, too

    def _access(self, registers: list[int], executed: int, bus: Bus) -> None:
        pc = registers[self.PC]
        if not CODE <= pc < DATA:
            raise Crash(f"jumped to {pc:#x}")
        first, second, third = self.ram[pc - RAM : pc - RAM + 3]
        (t, opcode), (r, s) = divmod(first, 16), divmod(second, 16)
        if opcode in (_L32I_N, _S32I_N):
            length, size, index, is_store = 2, 4, r, opcode == _S32I_N
        elif opcode == _WIDE and r in _LOADS | _STORES:
            length, size, index, is_store = 3, (_LOADS | _STORES)[r], third, r in _STORES
        else:
            raise Crash(f"illegal instruction at {pc:#x}")
        address = registers[_A + s] + size * index & 0xFFFF_FFFF
        if is_store:
            bus.store(executed, address, size, registers[_A + t] & (1 << 8 * size) - 1)
        else:
            registers[_A + t] = bus.load(executed, address, size)
        registers[self.PC] += length
