"""Records what a module looks like, before and after it is executed."""

import ctypes
import types

from values import NAMES

import capi as c
import support
from capi import api

IMPORT_EXECUTES = support.own("PyModule_ExecDef")


def execute(world, step, module):
    """Returns how many exec slots ran."""
    definition, before = world.module_defs.get(step["id"]), support.counter("execs")
    if "imported" in step:
        IMPORT_EXECUTES(module, definition)
    elif definition:
        api.PyModule_ExecDef(module, definition)
    else:
        api.PyModule_Exec(module)
    return support.counter("execs") - before


def describe(record, world, step, module):
    """Returns whether classes may use the module."""
    seen, definition = record.seen, world.module_defs.get(step["id"])

    def name(address):
        return "definition" if address == definition else NAMES.get(address, "other")

    seen["type"], seen["doc"] = type(module).__name__, module.__doc__
    seen["namespace"] = set(vars(module))
    record.attempt("method", lambda: module.method())
    record.attempt("definition", lambda: name(api.PyModule_GetDef(module)))
    record.attempt("token", lambda: name(support.out(api.PyModule_GetToken, module)[1]))
    record.attempt("size", lambda: support.out(api.PyModule_GetStateSize, module)[1])
    record.attempt("state before exec", lambda: api.PyModule_GetState(module) != 0)
    if not isinstance(module, types.ModuleType):
        return False
    seen["name"] = module.__name__
    works = record.attempt("exec", execute, world, step, module)
    record.attempt("second exec", execute, world, step, module)
    state = api.PyModule_GetState(module)
    size = c.ModuleDef.from_address(definition).size if definition else seen["size"]
    seen["state"] = state and ctypes.string_at(state, size)
    return works
