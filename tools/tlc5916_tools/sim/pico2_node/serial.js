// The computer's end of the USB serial port. Text is in Latin-1: a character is a byte.
'use strict';

const { USBCDC } = require('rp2350js');

const BETWEEN_SETUPS = 200e3; // nanoseconds

exports.Serial = class Serial {
  constructor({ usbCtrl: usb, clock }, received) {
    this.connected = false;
    this.usb = usb;
    this.typed = '';
    this.room = 0; // in the read that the board has under way
    this.host = new USBCDC(usb);
    this.host.onDeviceConnected = () => (this.connected = true);
    this.host.onSerialData = (bytes) => received(Buffer.from(bytes).toString('latin1'));
    usb.onEndpointRead = (endpoint, size) => {
      if (endpoint !== this.host.outEndpoint) return;
      this.room = size;
      this.type('');
    };
    // The package's host sends a request in the instant that the last is answered, as no real
    // host can, and the firmware may then lose it.
    const sendSetup = usb.sendSetupPacket.bind(usb);
    usb.sendSetupPacket = (packet) =>
      clock.createAlarm(() => sendSetup(packet)).schedule(BETWEEN_SETUPS);
  }

  type(text) {
    this.typed += text;
    if (!this.room || !this.typed) return;
    const packet = Buffer.from(this.typed.slice(0, this.room), 'latin1');
    [this.typed, this.room] = [this.typed.slice(this.room), 0];
    this.usb.endpointReadDone(this.host.outEndpoint, packet);
  }
};
