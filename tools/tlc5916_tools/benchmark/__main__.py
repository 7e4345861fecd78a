"""Measures speed and memory on the emulated Pico, and prints Markdown tables."""

import argparse
import importlib
import sys

from tlc5916_tools.benchmark.bench import Bench
from tlc5916_tools.sim.firmware import VERSIONS, NoFirmware

SECTIONS = ("frames", "memory", "displays", "refresh", "faults")

parser = argparse.ArgumentParser(prog="benchmark", description=__doc__)
parser.add_argument("--only", choices=SECTIONS, nargs="+", default=SECTIONS)
parser.add_argument("--runtime", choices=VERSIONS, nargs="+", default=VERSIONS)
args = parser.parse_args()
for runtime in args.runtime:
    for section in args.only:
        try:
            bench = Bench(runtime)  # a fresh one, so that no section's heap slows the next
        except NoFirmware as reason:
            sys.exit(str(reason))
        print(f"\n{section}, {runtime} {VERSIONS[runtime][0]}, emulated\n")
        print("| What | Figure |\n|---|---|")
        for what, figure in importlib.import_module(f"{__package__}.{section}").measure(bench):
            print(f"| {what} | {figure} |", flush=True)
