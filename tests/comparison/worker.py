"""Reads a pickled list of cases, and writes the pickled records of each as soon as it has them.

--bare          calls the interpreter's own functions instead of slotshim's
--same-version  records for a comparison with this very interpreter
"""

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
import details
import instances
import memory
from build import BUILDERS, World
from inputs import Inputs, edit_and_repeat
from record import Record
from soundness import broken_rule

import modules

import capi as c
import support
from capi import api

HOME = sys.modules["generated"] = types.ModuleType("generated")
MODULE_COUNTERS = ["frees", "hooks_without_state"]
IS_BARE, IS_SAME_VERSION = "--bare" in sys.argv, "--same-version" in sys.argv
WARNINGS = []
SURVIVORS_DATA = []


def examine_module(record, world, step, module, make, inputs):
    if modules.describe(record, world, step, module):
        world.add(step, module)
        if IS_SAME_VERSION:
            edit_and_repeat(record, world, step, inputs, make)


def examine_class(record, world, step, cls, make):
    classes.describe(record, world, step, cls)
    if IS_SAME_VERSION:
        details.describe(record, cls)
    elif step["kind"] == "class":
        classes.describe_slots(record.seen, step, cls)
    broken = record.seen["broken rule"] = step["kind"] == "class" and broken_rule(world, step, cls)
    if broken or "withheld" in step:
        return
    world.add(step, cls)
    setattr(HOME, step["id"], cls)
    if not world.involves_c(cls):
        return
    if IS_SAME_VERSION:
        memory.measure(record, cls)
    instances.use(record, world, step, cls, make)
    if IS_SAME_VERSION:
        details.use(record, cls)


def run_step(world, step):
    """The record, and a weak reference to what the step made."""
    record, made, kept = Record(), [], len(support.KEPT)
    make = BUILDERS[step["kind"]](world, step)
    inputs = Inputs(support.KEPT[kept:])
    bases = [base for base in world.bases(step) if isinstance(base, type)]
    record.facts["bases"] = [classes.shapes(base) for base in bases]
    del WARNINGS[:], world.calls[:]
    record.attempt("result", lambda: made.append(make()))
    record.seen["warnings"] = sorted(WARNINGS)
    if made == [None]:
        record.seen["result"] = "NULL without an exception"
    is_made = not record.seen["result"]
    if is_made:
        record.seen["calls"] = world.calls[:]
        if step["kind"] == "module":
            examine_module(record, world, step, made[0], make, inputs)
        else:
            examine_class(record, world, step, made[0], make)
    if IS_SAME_VERSION:
        record.seen["changed input"] = inputs.changed()
    return record, weakref.ref(made[0]) if is_made else None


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


def choose_functions():
    """Within one version, neither side has a function that the interpreter lacks."""
    for name in [name for name in vars(api) if name.startswith("Py")]:
        if not hasattr(ctypes.pythonapi, name):
            if IS_SAME_VERSION:
                delattr(api, name)
        elif IS_BARE:
            setattr(api, name, support.own(name))


def main():
    if IS_SAME_VERSION:
        # On 3.8 the probe's tp_traverse visits the type only once slotshim has made some class.
        BUILDERS["class"](World(), {"id": "First", "via": "Spec"})()
    choose_functions()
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
