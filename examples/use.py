"""Uses the compiled examples. run.py runs this in each interpreter."""

from __future__ import annotations

import ctypes
import gc
import sys
import sysconfig
import weakref
from importlib import import_module


def expect(actual: object, expected: object) -> None:
    if actual != expected:
        raise SystemExit(f"expected {expected!r}, got {actual!r}")


def use_sublist() -> None:
    items = import_module("sublist").SubList("ab")
    items.increment()
    items.append("c")
    expect((items.increment(), items.state, items), (2, 2, ["a", "b", "c"]))


def use_wrapper() -> None:
    wrapper = import_module("wrapper")
    described = [(type(cls), cls.c_name, cls.c_size) for cls in (wrapper.Byte, wrapper.Long)]
    expect(described, [(wrapper.Meta, "int8_t", 1), (wrapper.Meta, "int64_t", 8)])
    number = wrapper.Long()
    number.value = 2**40
    expect((wrapper.Long.first_member, number.value), ("value", 2**40))
    expect(wrapper.Long.room in (8, 16), True)  # by the platform's alignment


def use_tickets() -> None:
    ticket = import_module("tickets").Ticket
    first, second = ticket(), type("Urgent", (ticket,), {})()
    second.itself = second
    expect((first.number, second.itself.number), (1, 2))
    reference = weakref.ref(second)
    del second
    gc.collect()
    expect(reference(), None)


def use_custom_slots() -> None:
    integrate = import_module("integrate").integrate
    for function, route in (import_module("square").Square(), "C"), (lambda x: x * x, "Python"):
        area, used = integrate(function, 0, 3)
        expect((round(area, 4), used), (9, route))


def provider(name: str) -> str:
    return "native" if hasattr(ctypes.pythonapi, name) else "emulated"


if __name__ == "__main__":
    use_sublist()
    use_wrapper()
    use_tickets()
    use_custom_slots()
    has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
    expect(has_gil, not sysconfig.get_config_var("Py_GIL_DISABLED"))
    print(provider("PyObject_GetTypeData"), provider("PyType_FromSlots"))
