"""Turns a viper function, as CPython defines it, into one that runs its machine code."""

import functools
import linecache
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tlc5916_tools.sim.native.buffers import BUFFERS, Buffers
from tlc5916_tools.sim.native.compiler import FUNCTION_TABLE, Module, compiled
from tlc5916_tools.sim.native.core import (
    CODE,
    DATA,
    RAM,
    RAM_SIZE,
    RETURN,
    STACKS,
    TRAPS,
    Core,
    Crash,
)
from tlc5916_tools.sim.native.objects import OBJECTS, Objects
from tlc5916_tools.sim.native.runtime import CONSTANTS, TABLE_LENGTH, Runtime
from tlc5916_tools.sim.wires import CALL_SECONDS, Wires

_STACK_SIZE = 0x2000  # each call has its own, so calls may nest and threads may interleave


@dataclass(frozen=True)
class _Loaded:
    """A module in RAM: the function object that all its code can share, and the code by line."""

    function_object: int
    code: dict[int, int]


@dataclass
class _Bus:
    """What lies outside RAM for one call, and the time that its instructions take."""

    objects: Objects
    buffers: Buffers
    registers: Any
    spend: Callable[[int], None]
    patience: int  # how many more accesses the call may make before it counts as hung

    def load(self, executed: int, address: int, size: int) -> int:
        self._begin(executed, address, size)
        if address in BUFFERS:
            return int.from_bytes(self.buffers.at(address, size), "little")
        return self.objects.load(address) if address in OBJECTS else self.registers[address]

    def store(self, executed: int, address: int, size: int, value: int) -> None:
        self._begin(executed, address, size)
        if address in BUFFERS:
            self.buffers.at(address, size)[:] = value.to_bytes(size, "little")
        elif address in OBJECTS:
            self.objects.store(address, value)
        else:
            self.registers[address] = value

    def _begin(self, executed: int, address: int, size: int) -> None:
        self.spend(executed)
        self.patience -= 1
        if self.patience < 0:
            raise Crash("the code never ends")
        if address % size or (size < 4 and address not in BUFFERS):
            raise Crash(f"{address:#x} cannot be accessed {size} bytes at a time")


class Executor:
    """Runs viper code on `core`, an instruction for each of `hertz`, with `registers` as mem32.

    `executed` holds the file and the first line of each function that has run.
    """

    def __init__(self, core: Core, hertz: int, registers: Any, wires: Wires) -> None:
        self.executed: set[tuple[str, int]] = set()
        self.buffers = Buffers()
        self._core, self._hertz, self._registers, self._wires = core, hertz, registers, wires
        self._loaded: dict[Module, _Loaded] = {}
        self._free = {CODE: CODE, DATA: DATA}
        self._stacks = list(range(STACKS, RAM + RAM_SIZE, _STACK_SIZE))
        constants = map(Objects(CONSTANTS).word, CONSTANTS)
        traps = range(TRAPS + 4 * len(CONSTANTS), TRAPS + 4 * TABLE_LENGTH, 4)
        self._table = self._place_words(*constants, *traps)

    def viper(self, function: Any) -> Callable[..., Any]:
        """The decorator. Raises Crash if mpy-cross refuses the function's module."""
        where = path, line = function.__code__.co_filename, function.__code__.co_firstlineno
        source = "".join(linecache.getlines(path))
        module = compiled(source, self._core.architecture)
        if module not in self._loaded:
            self._loaded[module] = self._load(module)
        closure = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
        cells = [closure[name] for name in module.functions[line].cells]

        @functools.wraps(function)
        def run(*arguments: Any, **keywords: Any) -> Any:
            self.executed.add(where)
            if sys._getframe(1).f_globals.get("__name__") != Runtime.__module__:
                with self._wires.lock:  # bytecode takes as long to call this as to call a pin
                    self._wires.circuit.wait(CALL_SECONDS)
            stack = self._stacks.pop()
            try:
                return self._run(module, function, stack, [*cells, *arguments], len(keywords))
            finally:
                self._stacks.append(stack)

        return run

    def _run(
        self, module: Module, function: Any, stack: int, arguments: list[Any], keywords: int
    ) -> Any:
        core, loaded = self._core, self._loaded[module]
        objects = Objects(CONSTANTS + module.constants)
        core.write(stack, *map(objects.word, arguments))  # at the end that the code never reaches
        code = loaded.code[function.__code__.co_firstlineno]
        words = loaded.function_object, len(arguments), keywords, stack
        at_first = core.call(code, stack + _STACK_SIZE - 64, words)
        registers = list(at_first)
        bus = _Bus(objects, self.buffers, self._registers, self._spend, core.patience)
        runtime = Runtime(
            core, registers, objects, self.buffers, module.names, function.__globals__
        )
        while True:
            with self._wires.lock:  # as under the GIL, threads take turns only in the runtime
                try:
                    self._spend(core.run(registers, bus))
                except (Crash, Exception) as error:
                    raise Crash(f"{function.__qualname__}: {error}") from error
            if registers[core.PC] == RETURN:
                core.check_return(at_first, registers)
                return objects[registers[core.RESULT]]
            runtime.serve((registers[core.PC] - TRAPS) // 4)

    def _spend(self, instructions: int) -> None:
        self._wires.circuit.wait(instructions / self._hertz)

    def _load(self, module: Module) -> _Loaded:
        word = Objects(CONSTANTS + module.constants).word
        constants = (self._table if c is FUNCTION_TABLE else word(c) for c in module.constants)
        names = b"".join(index.to_bytes(2, "little") for index in range(len(module.names)))
        tables = self._place(DATA, names), self._place_words(*constants)
        context = self._place_words(0, word(True), *tables)  # its globals need only not be NULL
        code = {line: self._place(CODE, each.code) for line, each in module.functions.items()}
        return _Loaded(self._place_words(0, context), code)

    def _place_words(self, *words: int) -> int:
        return self._place(DATA, b"".join(word.to_bytes(4, "little") for word in words))

    def _place(self, region: int, data: bytes) -> int:
        address = self._free[region]
        self._free[region] += len(data) + 3 & ~3
        self._core.ram[address - RAM : address - RAM + len(data)] = data
        return address
