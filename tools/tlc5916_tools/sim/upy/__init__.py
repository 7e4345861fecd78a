"""Stand-ins for MicroPython's hardware modules. They run on its unix build and on CPython."""
