"""Records what a module looks like, before and after it is executed."""

import ctypes
import types

from values import NAMES

import support
from capi import api


def describe(record, world, step, module):
    """Returns whether classes may use the module."""
    seen, definition = record.seen, world.module_defs.get(step["id"])

    def name(address):
        return "definition" if address == definition else NAMES.get(address, "other")

    def execute():
        before = support.counter("execs")
        api.PyModule_ExecDef(module, definition) if definition else api.PyModule_Exec(module)
        return support.counter("execs") - before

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
    works = record.attempt("exec", execute)
    record.attempt("second exec", execute)
    state = api.PyModule_GetState(module)
    seen["state"] = state and ctypes.string_at(state, seen["size"])
    return works
