"""Blinka: a thread for the software refresh."""

import atexit
import threading
from collections.abc import Callable

import microcontroller


class ThreadTicker:
    """See `interfaces.Ticker`."""

    name = "thread"

    def __init__(self) -> None:
        self._thread: threading.Thread | None = None
        self._error: Exception | None = None
        self._wanted = False

    def start(self, call: Callable[[object], None], rate: float) -> None:
        """Start calling. The function takes as long as the rate allows."""
        self.stop()
        self._wanted = True
        self._thread = threading.Thread(target=self._run, args=(call,), daemon=True)
        atexit.register(self.stop)  # a Raspberry Pi's outputs keep their level after the program
        self._thread.start()

    def stop(self) -> None:
        """Wait for the call that is under way, and make no more."""
        self._wanted = False
        if self._thread and self._thread.is_alive():
            self._thread.join()
        atexit.unregister(self.stop)

    close = stop

    def check(self) -> None:
        """Raise the exception of a call that failed, if there was one."""
        error, self._error = self._error, None
        if error:
            raise error

    def _run(self, call: Callable[[object], None]) -> None:
        while self._wanted:
            try:
                call(None)
            except Exception as error:
                self._error = error
                microcontroller.delay_us(10_000)
