// The flash chip as QMI's direct mode reaches it: its identity, erasing and programming.
'use strict';

const QMI = 0x400d0;
const [DIRECT_CSR, DIRECT_TX, DIRECT_RX] = [0, 4, 8];
const [ASSERT_CS0N, RXEMPTY, NOPUSH] = [1 << 2, 1 << 16, 1 << 20];
const [PROGRAM, JEDEC_ID] = [0x02, 0x9f];
const ERASES = { 0x20: 4096, 0xd8: 65536 };
const IDENTITY = [0, 0xef, 0x40, 0x16]; // a W25Q32, after the command's own byte

exports.attachFlash = (mcu) => {
  const qmi = mcu.peripherals[QMI];
  const [read, write] = [qmi.readUint32.bind(qmi), qmi.writeUint32.bind(qmi)];
  const answers = [];
  let sent = [];

  function deselect() {
    const [command, high, middle, low, ...data] = sent;
    const address = (high << 16) | (middle << 8) | low;
    if (command in ERASES) mcu.flash.fill(0xff, address, address + ERASES[command]);
    if (command === PROGRAM) data.forEach((byte, n) => (mcu.flash[address + n] &= byte));
    sent = [];
  }

  qmi.writeUint32 = (offset, value) => {
    if (offset === DIRECT_CSR && !(value & ASSERT_CS0N)) deselect();
    if (offset === DIRECT_TX) {
      if (!(value & NOPUSH)) answers.push((sent[0] === JEDEC_ID && IDENTITY[sent.length]) || 0);
      if (read(DIRECT_CSR) & ASSERT_CS0N) sent.push(value & 0xff);
    }
    write(offset, value);
  };
  qmi.readUint32 = (offset) => {
    if (offset === DIRECT_RX) return answers.shift() ?? 0;
    return offset === DIRECT_CSR && answers.length ? (read(offset) & ~RXEMPTY) >>> 0 : read(offset);
  };
};
