"""Imports a variant of `cells` several times, and prints what a user would see of it."""

import gc
import sys


def references(value):
    gc.collect()
    return sys.getrefcount(value)


def call(module):
    argument = tuple(range(3))
    kept = [argument] * 100
    result = module.f(argument)
    cls = type(result)
    kept += [cls] * 100
    # The first calls may fill a free list.
    for _ in range(3):
        module.f(argument)
    before = references(cls), references(argument)
    for _ in range(20):
        module.f(argument)
    print(repr(result), references(cls) - before[0], references(argument) - before[1])


for _ in range(12):
    module = __import__("cells")
    print([name for name in dir(module) if not name.startswith("_")])
    call(module)
    if hasattr(module, "Cell"):
        print(module.Cell(1, module.Cell(2)))
    module.__dict__.clear()
    del sys.modules["cells"], module
    gc.collect()
