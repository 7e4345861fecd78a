"""Keep every LED lit, and say when one fails, why, and when it recovers. Needs OE and SDO."""

import time

from tlc5916 import TLC5916
from tlc5916.diagnosis import diagnose
from tlc5916.monitor import Monitor


def failed(channels: "list[int]") -> None:
    """Print the likely causes."""
    for finding in diagnose(leds, seen=channels):
        print(finding)


def cleared(channels: "list[int]") -> None:
    """Print the good news."""
    print("working again:", channels)


with TLC5916.from_board(defaults={"rext": 1000, "current": 15}) as leds:
    leds.fill(True)
    monitor = Monitor(leds, failed, cleared, interval=0.5)
    while True:
        monitor.update()
        time.sleep(0.05)  # the rest of the program goes here
