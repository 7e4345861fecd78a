// Runs the cores, the PIO blocks and the alarms in step, at the clock rates that were programmed.
'use strict';

const [CLOCKS, PSM, PLL_SYS] = [0x40010, 0x40018, 0x40050];
const [FRCE_OFF, PROC1] = [0x04, 1 << 24];
const [CLK_PERI_CTRL, PLL_PRIM] = [0x48, 0x0c];
const [AUXSRC_PLL_USB, USB_HZ] = [2, 48e6];

exports.Time = class Time {
  constructor(mcu) {
    this.mcu = mcu;
    this.stopped = this.core1Off = false;
    // The time is worked out from a count of cycles, so that no rounding error adds up.
    this.epoch = this.cycles = 0;
    this.period = 1e9 / mcu.clkSys;
    this.followClocks();
    this.followPower();
  }

  followClocks() {
    const { mcu } = this;
    const [clocks, pll] = [mcu.peripherals[CLOCKS], mcu.peripherals[PLL_SYS]];
    const [read, write] = [clocks.readUint32.bind(clocks), clocks.writeUint32.bind(clocks)];
    const writePll = pll.writeUint32.bind(pll);
    let control = 0;
    clocks.readUint32 = (offset) => (offset === CLK_PERI_CTRL ? control : read(offset));
    clocks.writeUint32 = (offset, value) => {
      if (offset !== CLK_PERI_CTRL) return write(offset, value);
      control = value;
      mcu.clkPeri = ((control >> 5) & 7) === AUXSRC_PLL_USB ? USB_HZ : mcu.clkSys;
    };
    pll.writeUint32 = (offset, value) => {
      writePll(offset, value);
      if (offset !== PLL_PRIM) return;
      [this.epoch, this.cycles] = [mcu.clock.nanos, 0];
      mcu.clkSys = pll.foutpostdiv;
      this.period = 1e9 / mcu.clkSys;
      for (const slice of mcu.pwm.channels) slice.timer.frequency = mcu.clkSys;
    };
  }

  /** Core 1 is powered off and on before each thread starts. */
  followPower() {
    const { peripherals, core: [core0, core1], ppb } = this.mcu;
    const psm = peripherals[PSM];
    const [read, write] = [psm.readUint32.bind(psm), psm.writeUint32.bind(psm)];
    let forced = 0;
    psm.readUint32 = (offset) => (offset === FRCE_OFF ? forced : read(offset));
    psm.writeUint32 = (offset, value) => {
      if (offset !== FRCE_OFF) return write(offset, value);
      if ((forced ^ value) & PROC1) {
        if (ppb) Object.assign(ppb.coreState[1], { vtor: 0 }).nvicEnabled.fill(0);
        core1.reset();
        core1.cycles = core0.cycles;
      }
      forced = value;
      this.core1Off = !!(value & PROC1);
    };
  }

  /** Let cycles pass for the alarms alone. */
  pass(cycles) {
    const { clock } = this.mcu;
    const now = this.epoch + (this.cycles += cycles) * this.period;
    if (clock.nextAlarm !== null && clock.nextAlarm.nanos <= now) clock.tick(now - clock.nanos);
    clock.nanosCounter = now;
  }

  /** Let time pass in which the cores do nothing. */
  skip(nanoseconds) {
    this.pass(Math.ceil(nanoseconds / this.period));
  }

  /** Run for so long, or until `stopped` is set. */
  run(nanoseconds) {
    const { mcu } = this;
    const { clock, core: [core0, core1], pio: [pio0, pio1, pio2] } = mcu;
    const end = clock.nanos + nanoseconds;
    this.stopped = false;
    while (clock.nanosCounter < end && !this.stopped) {
      let cycles = 1;
      const alone = this.core1Off || asleep(core1);
      const pio = pio0.machinesRunning | pio1.machinesRunning | pio2.machinesRunning;
      if (!asleep(core0)) {
        mcu.currentCore = 0;
        cycles = core0.executeInstruction();
      } else {
        if (alone && !pio) {
          const until = Math.min(end, clock.nextAlarm?.nanos ?? end);
          cycles = Math.max(1, Math.floor((until - clock.nanos) / this.period));
        }
        core0.cycles += cycles;
      }
      if (alone) {
        core1.cycles = core0.cycles;
      } else {
        mcu.currentCore = 1;
        while (core1.cycles < core0.cycles) core1.executeInstruction();
      }
      if (!pio) this.pass(cycles);
      else {
        for (; cycles; cycles--) {
          this.pass(1);
          if (pio0.machinesRunning) pio0.step();
          if (pio1.machinesRunning) pio1.step();
          if (pio2.machinesRunning) pio2.step();
        }
      }
    }
  }
};

// A sleeping RISC-V core looks at its interrupts only when it is stepped.
function asleep(core) {
  return core.waiting && !(core.interruptsUpdated && core.mhartid !== undefined);
}
