"""Runs inside MicroPython's unix build: forwards the wires to the host, and runs its programs."""

import struct
import sys

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class PipedWires:
    """The host's `Wires`, through two pipes. A message is a letter and four integers."""

    def __init__(self, requests: str, answers: str) -> None:
        self._out, self._in = open(requests, "wb"), open(answers, "rb")
        self._message, self._answer = bytearray(17), bytearray(4)

    def _send(self, letter: int, a: "Any" = 0, b: "Any" = 0, c: int = 0, d: int = 0) -> None:
        a, b = -1 if a is None else a, -1 if b is None else b
        struct.pack_into("<Biiii", self._message, 0, letter, a, b, c, d)
        self._out.write(self._message)

    def _receive(self) -> int:
        answer = self._answer
        if not self._in.readinto(answer):
            sys.exit()
        return answer[0] | answer[1] << 8 | answer[2] << 16 | answer[3] << 24

    def drive(self, gpio: int, level: int | None) -> None:
        self._send(ord("d"), gpio, level)

    def read(self, gpio: int, pulled_up: bool) -> int:
        self._send(ord("r"), gpio, pulled_up)
        return self._receive()

    def spi(self, sck: int | None, mosi: int | None, baudrate: int, data: bytes) -> None:
        self._send(ord("s"), sck, mosi, baudrate, len(data))
        self._out.write(data)

    def pwm(self, gpio: int, frequency: int, duty: int) -> None:
        self._send(ord("p"), gpio, frequency, duty)

    def wait_us(self, microseconds: int) -> None:
        self._send(ord("w"), microseconds)

    def now_us(self) -> int:
        self._send(ord("n"))
        return self._receive()

    def serve(self) -> None:
        """Run each program that the host sends, in one namespace."""
        namespace = {"__name__": "__main__"}
        while True:
            source = self._in.read(self._receive())
            try:
                exec(source, namespace)
            except BaseException as error:
                print("\x04", end="")
                sys.print_exception(error)  # type: ignore[attr-defined]
            self._send(ord("e"))


class Time:
    """Takes the place of `time`."""


if __name__ == "__main__":
    import time

    clock = Time()
    for name in dir(time):
        setattr(clock, name, machine.TIME.get(name) or getattr(time, name))
    sys.modules["time"] = sys.modules["utime"] = clock  # type: ignore[assignment]
    piped = PipedWires(sys.argv[1], sys.argv[2])
    machine.attach(piped)
    piped.serve()
