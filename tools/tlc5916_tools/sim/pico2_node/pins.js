// The pads and the SPI blocks, reported as the events that pico_pins.py takes.
'use strict';

const [LOW, HIGH, FLOATING, SPI, SPI_INVERTED] = [0, 1, 2, 3, 4];
const FUNCTION_SPI = 1;
const [INVERT, FORCE_LOW, FORCE_HIGH] = [1, 2, 3]; // the overrides of GPIOn_CTRL
const [PAD_RESET, ISOLATED] = [0x116, 0x100];
const GPIOS = 30;

function stateOf(pin) {
  const spi = pin.functionSelect === FUNCTION_SPI;
  if (pin.outputDisable) return FLOATING;
  if (!spi) return pin.outputEnable ? +pin.outputValue : FLOATING;
  if (pin.outputEnableOverride === FORCE_LOW) return FLOATING;
  return [SPI, SPI_INVERTED, LOW, HIGH][pin.outputOverride];
}

/** `report(event)` notes an event, and `sense()` gives the levels of the GPIOs in `wired`. */
exports.Pins = class Pins {
  constructor(mcu, report, sense) {
    this.wired = 0; // a mask
    mcu.gpio.slice(0, GPIOS).forEach((pin, gpio) => this.attachPad(mcu, pin, gpio, report, sense));
    mcu.spi.forEach((spi, block) => {
      const heard = () =>
        mcu.gpio.some((pin, n) => this.hears(n) && pin.functionSelect === FUNCTION_SPI);
      const sent = mcu.clock.createAlarm(() => spi.completeTransmit(heard() ? sense(block) : 0));
      spi.onTransmit = (word) => {
        report([mcu.clock.nanos, block, word, spi.control0, spi.enabled ? spi.clockFrequency : 0]);
        sent.schedule((1e9 * spi.dataBits) / spi.clockFrequency);
      };
    });
  }

  hears(gpio) {
    return gpio < GPIOS && (this.wired >> gpio) & 1;
  }

  attachPad(mcu, pin, gpio, report, sense) {
    let state = FLOATING;
    let high = false;
    const level = () => {
      // Erratum E9: with its input enabled, a pad that was high stays so against its pull-down.
      if (state === FLOATING) high = pin.pullupEnabled || (high && pin.inputEnable);
      else high = state === HIGH;
      return high;
    };
    pin.padValue = PAD_RESET;
    pin.checkForUpdates = () => {
      if (pin.padValue & ISOLATED) return; // the pad holds its state
      const before = state;
      state = stateOf(pin);
      level();
      if (state !== before) report([mcu.clock.nanos, gpio, state]);
    };
    Object.defineProperty(pin, 'inputValue', {
      get: () => {
        if (pin.inputOverride >= FORCE_LOW) return pin.inputOverride === FORCE_HIGH;
        const read = pin.inputEnable && (this.hears(gpio) ? !!((sense() >> gpio) & 1) : level());
        return read !== (pin.inputOverride === INVERT);
      },
    });
  }
};
