"""The runtime adapters: the only files that import `machine`, `digitalio` and the like.

`micro` serves MicroPython, and `circuit` serves CircuitPython and Blinka. Both have the same
names. What not every program needs is in modules of its own, which `extra(name)` loads.
"""
