"""The functions of MicroPython's runtime that viper code calls (py/nativeglue.h and .c)."""

import builtins
import operator
from collections.abc import Callable
from typing import Any

from tlc5916_tools.sim.native.buffers import Buffers
from tlc5916_tools.sim.native.core import SPOILED, Core, Crash
from tlc5916_tools.sim.native.objects import NULL, SENTINEL, WORD, Objects, signed

CONSTANTS = [None, False, True]  # the table begins with these
TABLE_LENGTH = 50

_OBJECT, _BOOL, _INT, _UINT = range(4)  # the higher types are pointers

# In the order of py/runtime0.h.
_UNARY: list[Callable[[Any], Any]] = [operator.pos, operator.neg, operator.invert, operator.not_]
_ARITHMETIC = "or xor and lshift rshift add sub mul matmul floordiv truediv mod pow".split()
_BINARY: list[Callable[[Any, Any], Any]] = [
    *(operator.lt, operator.gt, operator.eq, operator.le, operator.ge, operator.ne),
    lambda item, container: item in container,
    lambda left, right: left is right,
    isinstance,  # an exception's match
    *(getattr(operator, f"__i{name}__") for name in _ARITHMETIC),
    *(getattr(operator, f"__{name}__") for name in _ARITHMETIC),
]

_SERVED: dict[int, Callable[..., int | None]] = {}


def _entry(index: int) -> Callable[[Any], Any]:
    """Make a method the table's entry `index`. It takes words, and returns a word or nothing."""
    return lambda method: _SERVED.setdefault(index, method)


class Runtime:
    """The runtime as one call of a viper function meets it. `registers` are that call's."""

    def __init__(
        self,
        core: Core,
        registers: list[int],
        objects: Objects,
        buffers: Buffers,
        names: list[str],
        module: dict[str, Any],
    ) -> None:
        self._core, self._registers, self._objects = core, registers, objects
        self._buffers, self._names, self._module = buffers, names, module
        self._word = objects.word
        self._handlers: list[int] = []  # the address of each nlr_buf_t that is pushed

    def serve(self, index: int) -> None:
        """Run the entry that the code has called, and set the registers to go on from there.

        An exception goes to the code's own handler, or if it has none to our caller.
        """
        if index not in _SERVED:
            raise Crash(f"entry {index} of mp_fun_table was called, which this bench lacks")
        method, core, registers = _SERVED[index], self._core, self._registers
        words = registers[core.ARGUMENTS][: method.__code__.co_argcount - 1]
        try:
            result = method(self, *words)
        except BaseException as error:
            if isinstance(error, Crash) or not self._handlers:
                raise
            self._jump(error)
        else:
            core.answer(registers, SPOILED if result is None else result & WORD)

    def _jump(self, error: BaseException) -> None:
        """nlr_jump: return a second time, and with 1, from the call that saved the registers."""
        core, handler = self._core, self._handlers.pop()
        core.write(handler + 4, self._word(error))
        for index, word in zip(core.SAVED, core.read(handler + 8, len(core.SAVED)), strict=True):
            self._registers[index] = word
        core.answer(self._registers, 1)

    def _items(self, address: int, count: int) -> list[Any]:
        return [self._objects[word] for word in self._core.read(address, count)]

    def _call(self, function: int, positional: int, keywords: int, address: int) -> int:
        items = self._items(address, positional + 2 * keywords)
        named = dict(zip(items[positional::2], items[positional + 1 :: 2], strict=True))
        return self._word(self._objects[function](*items[:positional], **named))

    @_entry(3)
    def _from_object(self, word: int, kind: int) -> int:
        thing, kind = self._objects[word], kind & 15
        if kind in (_OBJECT, _BOOL):
            return bool(thing) if kind == _BOOL else word
        if kind > _UINT and not isinstance(thing, int):
            return self._buffers.address_of(thing)
        return operator.index(thing)

    @_entry(4)
    def _to_object(self, word: int, kind: int) -> int:
        if kind & 15 == _OBJECT:
            return word
        return self._word({_BOOL: bool, _INT: signed}.get(kind & 15, int)(word))

    @_entry(5)
    def _swap_globals(self, new: int) -> int:
        return new  # as if the caller were always in another module

    @_entry(7)
    def _load_global(self, name: int) -> int:
        for scope in (self._module, vars(builtins)):
            if self._names[name] in scope:
                return self._word(scope[self._names[name]])
        raise NameError(f"name {self._names[name]!r} isn't defined")

    @_entry(9)
    def _load_attribute(self, base: int, name: int) -> int:
        return self._word(getattr(self._objects[base], self._names[name]))

    @_entry(10)
    def _load_method(self, base: int, name: int, destination: int) -> None:
        self._core.write(destination, self._load_attribute(base, name), NULL)

    @_entry(13)
    def _store_global(self, name: int, value: int) -> None:
        self._module[self._names[name]] = self._objects[value]

    @_entry(14)
    def _store_attribute(self, base: int, name: int, value: int) -> None:
        setattr(self._objects[base], self._names[name], self._objects[value])

    @_entry(15)
    def _subscript(self, base: int, index: int, value: int) -> int | None:
        container, key = self._objects[base], self._objects[index]
        if value == SENTINEL:
            return self._word(container[key])
        container[key] = self._objects[value]
        return None

    @_entry(16)
    def _is_true(self, word: int) -> int:
        return bool(self._objects[word])

    @_entry(17)
    def _unary(self, operation: int, word: int) -> int:
        return self._word(_UNARY[operation](self._objects[word]))

    @_entry(18)
    def _binary(self, operation: int, left: int, right: int) -> int:
        return self._word(_BINARY[operation](self._objects[left], self._objects[right]))

    @_entry(19)
    def _tuple(self, count: int, address: int) -> int:
        return self._word(tuple(self._items(address, count)))

    @_entry(20)
    def _list(self, count: int, address: int) -> int:
        return self._word(self._items(address, count))

    @_entry(27)
    def _call_function(self, function: int, counts: int, address: int) -> int:
        return self._call(function, counts & 255, counts >> 8 & 255, address)

    @_entry(28)
    def _call_method(self, positional: int, keywords: int, address: int) -> int:
        return self._call(self._core.read(address, 1)[0], positional, keywords, address + 8)

    @_entry(30)
    def _iterate(self, word: int, slot: int) -> None:
        self._core.write(slot, NULL, self._word(iter(self._objects[word])))

    @_entry(31)
    def _next(self, slot: int) -> int:
        return next(map(self._word, self._items(slot + 4, 1)[0]), NULL)

    @_entry(32)
    def _push_handler(self, handler: int) -> int:
        self._handlers.append(handler)
        return self._save_registers(handler + 8)

    @_entry(33)
    def _pop_handler(self) -> None:
        self._handlers.pop()

    @_entry(34)
    def _raise(self, word: int) -> None:
        if word != NULL and self._objects[word] is not None:
            raise self._objects[word]

    @_entry(38)
    def _slice(self, start: int, stop: int, step: int) -> int:
        return self._word(slice(self._objects[start], self._objects[stop], self._objects[step]))

    @_entry(39)
    def _unpack(self, word: int, count: int, destination: int) -> None:
        items = list(self._objects[word])
        if len(items) != count:
            raise ValueError(f"need {count} values to unpack")
        self._core.write(destination, *map(self._word, reversed(items)))

    @_entry(44)
    def _refuse_arguments(self, positional: int, keywords: int, signature: int) -> None:
        if keywords:
            raise TypeError("function doesn't take keyword arguments")
        wanted = signature >> 17
        raise TypeError(f"function takes {wanted} positional arguments but {positional} were given")

    @_entry(46)
    def _floor_divide(self, dividend: int, divisor: int) -> int:
        return self._divide(dividend, divisor)[0]

    @_entry(47)
    def _modulo(self, dividend: int, divisor: int) -> int:
        return self._divide(dividend, divisor)[1]

    def _divide(self, dividend: int, divisor: int) -> tuple[int, int]:
        if not divisor:
            raise Crash("a division by zero, which viper code does not check for")
        return divmod(signed(dividend), signed(divisor))

    @_entry(49)
    def _save_registers(self, address: int) -> int:
        self._core.write(address, *(self._registers[index] for index in self._core.SAVED))
        return 0
