"""The assembler of the "asm" transport.

It is text, assembled on the board, because mpy-cross refuses Thumb code for any other
architecture, and the whole package must compile for each.
"""

SOURCE = """
@micropython.asm_thumb
def _shift(r0):
    # r0: a table of the set and clear addresses, the masks of CLK, SDI and LE, the turns of each
    # waiting loop, and the start and end of the bytes.
    # Waiting is done by repeating a store, because a Cortex-M33 can skip a nop.
    ldr(r2, [r0, 0])  # r2: the set register
    ldr(r3, [r0, 4])  # r3: the clear register
    ldr(r4, [r0, 8])  # r4: CLK's mask
    ldr(r5, [r0, 12])  # r5: SDI's mask
    ldr(r7, [r0, 16])
    push({r7})  # LE's mask, for the end
    ldr(r6, [r0, 20])
    mov(r12, r6)  # r12: the turns
    ldr(r1, [r0, 28])  # r1: the end
    ldr(r0, [r0, 24])  # r0: the next byte
    cmp(r6, 0)
    bne(slow_byte)

    # 13 cycles a bit: 7 low, 6 high. At 250 MHz that is 28 and 24 ns, or 19.2 MHz.
    label(byte)  # 5 cycles more for each byte
    cmp(r1, r0)  # sets the carry
    beq(end)
    ldrb(r6, [r0, 0])
    adc(r6, r6)  # a 1 behind the byte marks its end
    add(r0, 1)
    lsl(r6, r6, 24)  # carry: the first bit
    label(bit)
    str(r4, [r3, 0])  # CLK falls
    sbc(r7, r7)  # all ones for a 0, zero for a 1
    and_(r7, r5)
    str(r7, [r3, 0])  # SDI falls for a 0
    eor(r7, r5)
    str(r7, [r2, 0])  # SDI rises for a 1
    str(r4, [r3, 0])  # wait: SDI's set-up
    str(r4, [r2, 0])  # CLK rises
    lsl(r6, r6, 1)  # carry: the next bit; zero once the marker has left
    beq(byte)
    str(r4, [r2, 0])  # wait
    b(bit)  # 2 cycles

    # The same with two waiting loops: 10 + 6 x turns cycles a bit.
    label(slow_byte)
    cmp(r1, r0)
    beq(end)
    ldrb(r6, [r0, 0])
    adc(r6, r6)
    add(r0, 1)
    lsl(r6, r6, 24)
    label(slow_bit)
    str(r4, [r3, 0])  # CLK falls
    sbc(r7, r7)
    and_(r7, r5)
    str(r7, [r3, 0])  # SDI falls for a 0
    eor(r7, r5)
    str(r7, [r2, 0])  # SDI rises for a 1
    mov(r7, r12)
    label(low)
    sub(r7, 1)
    bne(low)
    str(r4, [r2, 0])  # CLK rises
    mov(r7, r12)
    label(high)
    sub(r7, 1)
    bne(high)
    lsl(r6, r6, 1)
    bne(slow_bit)
    b(slow_byte)

    label(end)
    pop({r7})  # LE's mask, or 0 to latch nothing
    str(r4, [r3, 0])  # CLK falls
    mov(r6, 3)
    str(r7, [r2, 0])  # LE rises
    label(hold)  # 8 cycles
    sub(r6, 1)
    bne(hold)
    str(r7, [r3, 0])  # LE falls


@micropython.asm_thumb
def _aim(r0, r1, r2):
    # Writes where the r2 bytes of buffer r1 start and end into table r0.
    str(r1, [r0, 24])
    add(r1, r1, r2)
    str(r1, [r0, 28])
"""
