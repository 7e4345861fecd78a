"""Speed and memory on the emulated Pico: `python -m tlc5916_tools.benchmark`."""
