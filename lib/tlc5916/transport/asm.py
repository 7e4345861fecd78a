"""Thumb assembler that writes the GPIO registers, on the RP2040 and RP2350."""

# ruff: noqa: F821, ANN001, ANN202
# mypy: disable-error-code="name-defined, no-untyped-def, call-overload"

from array import array

import micropython

from . import Transport
from .registers import cycles_per_bit, locate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


@micropython.asm_thumb
def _shift(r0, r1, r2):
    # r0: the bytes. r1: how many. r2: set address, clear address, CLK, SDI, turns, LE.
    # Waiting is done by repeating a store, because a Cortex-M33 can skip a nop.
    add(r1, r0, r1)  # r1: the end of the bytes
    ldr(r3, [r2, 4])  # r3: the clear register
    ldr(r4, [r2, 8])  # r4: CLK's mask
    ldr(r5, [r2, 12])  # r5: SDI's mask
    ldr(r6, [r2, 16])
    ldr(r7, [r2, 20])
    push({r7})  # LE's mask, for the end
    ldr(r2, [r2, 0])  # r2: the set register
    mov(r12, r6)  # r12: the turns of each waiting loop
    cmp(r6, 0)
    bne(PACED_BYTE)

    # 13 cycles a bit: 7 low, 6 high. At 250 MHz that is 28 and 24 ns, or 19.2 MHz.
    label(BYTE)
    ldrb(r6, [r0, 0])
    add(r0, 1)
    add(r6, r6, r6)
    add(r6, 1)  # a 1 behind the byte marks its end
    lsl(r6, r6, 24)  # carry: the first bit
    label(BIT)
    str(r4, [r3, 0])  # CLK falls
    sbc(r7, r7)  # all ones for a 0, zero for a 1
    and_(r7, r5)
    str(r7, [r3, 0])  # SDI falls for a 0
    eor(r7, r5)
    str(r7, [r2, 0])  # SDI rises for a 1
    str(r4, [r3, 0])  # wait: SDI's set-up
    str(r4, [r2, 0])  # CLK rises
    str(r4, [r2, 0])  # wait
    str(r4, [r2, 0])  # wait
    lsl(r6, r6, 1)  # carry: the next bit; zero once the marker has left
    bne(BIT)  # 2 cycles
    cmp(r0, r1)
    bne(BYTE)
    b(LATCH)

    # The same with two waiting loops: 10 + 6 x turns cycles a bit.
    label(PACED_BYTE)
    ldrb(r6, [r0, 0])
    add(r0, 1)
    add(r6, r6, r6)
    add(r6, 1)
    lsl(r6, r6, 24)
    label(PACED_BIT)
    str(r4, [r3, 0])  # CLK falls
    sbc(r7, r7)
    and_(r7, r5)
    str(r7, [r3, 0])  # SDI falls for a 0
    eor(r7, r5)
    str(r7, [r2, 0])  # SDI rises for a 1
    mov(r7, r12)
    label(LOW)
    sub(r7, 1)
    bne(LOW)
    str(r4, [r2, 0])  # CLK rises
    mov(r7, r12)
    label(HIGH)
    sub(r7, 1)
    bne(HIGH)
    lsl(r6, r6, 1)
    bne(PACED_BIT)
    cmp(r0, r1)
    bne(PACED_BYTE)

    label(LATCH)
    pop({r7})  # LE's mask, or 0 to latch nothing
    str(r4, [r3, 0])  # CLK falls
    mov(r6, 3)
    str(r7, [r2, 0])  # LE rises
    label(PULSE)  # 8 cycles
    sub(r6, 1)
    bne(PULSE)
    str(r7, [r3, 0])  # LE falls


class Carrier(Transport):
    """The "asm" transport."""

    name = "asm"

    def __init__(self, io: "Any", lines: "dict[str, Any]", baudrate: int) -> None:
        super().__init__(io, lines, baudrate)
        clk, sdi, le = [locate(io.CHIP, line) for line in (self.clk, self.sdi, self.le)]
        if not clk[0] == sdi[0] == le[0]:
            raise ValueError("CLK, SDI and LE must all be below GPIO 32, or all above")
        cycles = cycles_per_bit(io, baudrate)
        if io.CHIP == "RP2040":
            turns = 0 if cycles <= 13 else max(1, -((10 - cycles) // 6))
        else:  # a Cortex-M33 may issue two instructions at once, outside the waiting loops
            turns = max(2, -((3 - cycles) // 6))
        self._shifting = array("I", clk + [sdi[2], turns, 0])
        self._latching = array("I", clk + [sdi[2], turns, le[2]])

    def write(self, data: bytes) -> None:
        """Shift `data`, highest bit first."""
        _shift(data, len(data), self._shifting)

    def send(self, data: bytes) -> None:
        """Shift `data` and latch it."""
        _shift(data, len(data), self._latching)
