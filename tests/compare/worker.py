"""Reads a pickled list of cases, and writes the pickled records of each as soon as it has them."""

import contextlib
import ctypes
import faulthandler
import gc
import io
import pickle
import sys
import types
import warnings
import weakref

import classes
import instances
from build import BUILDERS, World
from record import Record
from soundness import broken_rule

import modules

import capi as c
import support
from capi import api

HOME = sys.modules["generated"] = types.ModuleType("generated")
MODULE_COUNTERS = ["frees", "hooks_without_state"]
WARNINGS = []
SURVIVORS_DATA = []


def run_step(world, step):
    """The record, and a weak reference to what the step made."""
    record, made = Record(), []
    make = BUILDERS[step["kind"]](world, step)
    bases = [base for base in world.bases(step) if isinstance(base, type)]
    record.facts["bases"] = [classes.shapes(base) for base in bases]
    del WARNINGS[:], world.calls[:]
    record.attempt("result", lambda: made.append(make()))
    record.seen["warnings"] = sorted(WARNINGS)
    if made == [None]:
        record.seen["result"] = "NULL without an exception"
    if record.seen["result"]:
        return record, None
    record.seen["calls"], (result,) = world.calls[:], made
    if step["kind"] == "module":
        if modules.describe(record, world, step, result):
            world.add(step, result)
        return record, weakref.ref(result)
    classes.describe(record, world, step, result)
    broken = record.seen["broken rule"] = step["kind"] == "class" and broken_rule(
        world, step, result
    )
    if not broken:
        world.add(step, result)
        setattr(HOME, step["id"], result)
        if world.involves_c(result):
            instances.use(record, world, step, result, make)
    return record, weakref.ref(result)


def run_case(case):
    world, before = World(), list(map(support.counter, MODULE_COUNTERS))
    results = [run_step(world, step) for step in case]
    for step in case:
        vars(HOME).pop(step["id"], None)
    del world
    # The C data stays until nothing can point into it.
    data = [value for value in support.KEPT if isinstance(value, c.C_DATA)]
    support.KEPT.clear()
    # A class that does not visit its metaclass or module frees them one collection later.
    for _ in range(len(case) + 1):
        if not gc.collect():
            break
    for record, reference in results:
        if reference:
            record.seen["freed"] = reference() is None
    if any(reference and reference() is not None for _, reference in results):
        SURVIVORS_DATA.append(data)
        gc.freeze()
    if case[0]["kind"] == "module":
        for name, start in zip(MODULE_COUNTERS, before):
            results[0][0].seen[name] = support.counter(name) - start
    return [(record.seen, record.facts) for record, _ in results]


def use_the_interpreters_own_functions():
    """Whatever the probe was linked with, the reference must not go through slotshim."""
    for name in vars(api):
        if name.startswith("Py") and hasattr(ctypes.pythonapi, name):
            setattr(api, name, c.function(name, c.address(getattr(ctypes.pythonapi, name))))


def main():
    if support.REFERENCE:
        use_the_interpreters_own_functions()
    faulthandler.enable()
    warnings.simplefilter("always")
    warnings.showwarning = lambda _, category, *__: WARNINGS.append(category.__name__)
    cases = pickle.load(sys.stdin.buffer)
    gc.disable()
    gc.freeze()
    for case in cases:
        with contextlib.redirect_stderr(io.StringIO()) as complaints:
            records = run_case(case)
        if complaints.getvalue():
            sys.exit(complaints.getvalue())
        sys.stdout.buffer.write(pickle.dumps(records, 4))
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
