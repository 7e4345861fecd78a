// Answers in QMI's direct mode, where CircuitPython asks the flash chip what it is.
// Erasing and programming are not modelled, so the file system is read-only.
'use strict';

const QMI = 0x400d0;
const [DIRECT_CSR, DIRECT_TX, DIRECT_RX] = [0, 4, 8];
const [ASSERT_CS0N, RXEMPTY, NOPUSH] = [1 << 2, 1 << 16, 1 << 20];
const JEDEC_ID = 0x9f;
const IDENTITY = [0, 0xef, 0x40, 0x16]; // a W25Q32, after the command's own byte

exports.attachFlash = (mcu) => {
  const qmi = mcu.peripherals[QMI];
  const [read, write] = [qmi.readUint32.bind(qmi), qmi.writeUint32.bind(qmi)];
  const answers = [];
  let sent = [];

  qmi.writeUint32 = (offset, value) => {
    if (offset === DIRECT_CSR && !(value & ASSERT_CS0N)) sent = [];
    if (offset === DIRECT_TX && !(value & NOPUSH)) {
      answers.push((sent[0] === JEDEC_ID && IDENTITY[sent.length]) || 0);
      sent.push(value & 0xff);
    }
    write(offset, value);
  };
  qmi.readUint32 = (offset) => {
    if (offset === DIRECT_RX) return answers.shift() ?? 0;
    return offset === DIRECT_CSR && answers.length ? (read(offset) & ~RXEMPTY) >>> 0 : read(offset);
  };
};
