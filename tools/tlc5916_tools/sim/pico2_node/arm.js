// What the package's Cortex-M33 lacks.
'use strict';

const { inner } = require('./corrections');
const { CortexM33Core } = require('rp2350js');

CortexM33Core.prototype.interruptPending = function () {
  const { nvicPending, nvicEnabled } = this.ppb();
  return nvicPending.some((bits, bank) => bits & nvicEnabled[bank]);
};

// The exclusive monitor: whether this load or store goes ahead. A refused store reports 1.
const reservations = [null, null];
CortexM33Core.prototype.mayAccess = function (first, second) {
  const ofWord = !(first & 0x80);
  if (!ofWord && !(second & 0x40)) return true; // not exclusive
  const address = this.regs.r[first & 15] & ~3;
  const content = this.chip.readUint32(address);
  const reserved = reservations[this.coreIndex];
  if (first & 0x10) {
    reservations[this.coreIndex] = { address, content };
    return true;
  }
  reservations[this.coreIndex] = null;
  if (reserved?.address === address && reserved.content === content) {
    if (reservations[1 - this.coreIndex]?.address === address) reservations.fill(null);
    return true;
  }
  this.regs.r[(ofWord ? second >> 8 : second) & 15] = 1;
  return false;
};

// VRINTR, which round() compiles to. The runtimes leave the rounding mode at "nearest, even".
const fpu = inner('cortex-m33/execute-fpu.js');
const otherFloat = fpu.fpuExecute;
fpu.fpuExecute = (core, first, second) => {
  if ((first & 0xffbf) !== 0xeeb6 || (second & 0x0fd0) !== 0x0a40) {
    return otherFloat(core, first, second);
  }
  const source = 2 * (second & 15) + ((second >> 5) & 1);
  const target = 2 * (second >> 12) + ((first >> 6) & 1);
  const value = core.regs.s[source];
  const tie = Math.abs(value % 1) === 0.5;
  core.regs.s[target] = tie ? 2 * Math.round(value / 2) : Math.round(value);
  return 1;
};

// The GPIO coprocessor (datasheet 3.6.1), which the package decodes wrongly, as accesses to SIO.
const SIO_REGISTERS = [0x10, 0x30, 0x04]; // OUT, OE and IN, by the top two bits of CRm
const [PUT, XOR, SET, CLEAR] = [0x00, 0x18, 0x08, 0x10];
const ALIASES = [PUT, XOR, SET, CLEAR]; // by the low two bits of the opcode

function gpioInstruction({ regs: { r }, chip: { sio }, coreIndex }, first, second) {
  const twoRegisters = (first & 0x0fe0) === 0x0c40; // MCRR or MRRC
  const opcode = twoRegisters ? (second >> 4) & 15 : (first >> 5) & 7;
  const [one, other, bank] = [second >> 12, first & 15, second & 1];
  const register = SIO_REGISTERS[(second >> 2) & 3];
  const read = (half) => sio.readUint32(register + 4 * half, coreIndex);
  const write = (half, alias, bits) => sio.writeUint32(register + 4 * half + alias, bits, coreIndex);
  const writePin = (alias) => write(r[one] >> 5, alias, 1 << (r[one] & 31));
  const alias = ALIASES[opcode & 3];

  if (first & 0x10) {
    r[one] = read(bank);
    if (twoRegisters) r[other] = read(1);
  } else if (opcode < 4) { // a mask, of 32 or of 64 bits
    write(bank, alias, r[one]);
    if (twoRegisters) write(1, alias, r[other]);
  } else if (opcode === 4) { // a pin and its level
    writePin(r[other] & 1 ? SET : CLEAR);
  } else if (opcode < 8) { // a pin, and perhaps a condition
    if (!twoRegisters || r[other] & 1) writePin(alias);
  } else { // a mask and its bank
    write(r[other], alias, r[one]);
  }
  return 1;
}

const coprocessors = inner('cortex-m33/coprocessor.js');
const otherCoprocessor = coprocessors.coprocessorExecute;
coprocessors.coprocessorExecute = (core, first, second) =>
  (second & 0x0f00 ? otherCoprocessor : gpioInstruction)(core, first, second);
