"""Records what a class looks like, without making an instance."""

import ctypes

from build import HEAPTYPE, basicsize, chain
from soundness import has_stray_layout
from values import ADDRESSES, NAMES

import capi as c
import support
from capi import api

FLAGS = c.BASETYPE | c.HAVE_GC | c.READY | HEAPTYPE | c.IMMUTABLETYPE | c.DISALLOW_INSTANTIATION
SUBCLASS_FLAGS = 0xFF << 24
SLOTS = ["tp_repr", "nb_negative", "am_await", "bf_releasebuffer", "tp_token"]
TOKENS = ["token a", "token b"]


def shapes(cls):
    return [
        (k.__name__, basicsize(k), k.__itemsize__, k.__dictoffset__, k.__weakrefoffset__)
        for k in chain(cls)
    ]


def text(value):
    """A method of the same name may have taken a string's place."""
    return value if value is None or isinstance(value, str) else type(value).__name__


def describe(record, world, step, cls):
    seen, base = record.seen, cls.__base__
    seen["base"] = base.__name__
    seen["metaclass"] = type(cls).__name__
    seen["mro"] = [entry.__name__ for entry in cls.__mro__]
    seen["itemsize"] = cls.__itemsize__
    seen["has dict"] = cls.__dictoffset__ != 0
    seen["has weak list"] = cls.__weakrefoffset__ != 0
    record.facts["chain"] = shapes(cls)
    for name in TOKENS:
        record.attempt(name, base_by_token, cls, ADDRESSES[name])
        if any(world.steps[id(made)]["kind"] == "module" for made in world.objects.values()):
            record.attempt(f"module by {name}", module_by_token, cls, ADDRESSES[name])
    for name, definition in world.module_defs.items():
        record.attempt(
            f"module by {name}", lambda d: api.PyType_GetModuleByDef(cls, d).__name__, definition
        )
    if step["kind"] == "python":
        return

    seen["names"] = (cls.__name__, cls.__qualname__, text(vars(cls).get("__module__")))
    seen["doc"] = (text(cls.__doc__), cls.__text_signature__)
    seen["namespace"] = set(vars(cls))
    seen["flags"] = cls.__flags__ & (FLAGS | SUBCLASS_FLAGS)
    record.attempt("module", lambda: api.PyType_GetModule(cls).__name__)
    record.attempt("module state", lambda: api.PyType_GetModuleState(cls) != 0)

    if not has_stray_layout(step):
        describe_layout(seen, world, step, cls)


def describe_slots(seen, step, cls):
    """Reads slots by the IDs of 3.15."""
    slots = [support.get_slot(cls, slot) for slot in SLOTS]
    seen["slots"] = [NAMES.get(value, "other") if value else None for value in slots]
    if any(slot == "tp_vectorcall" and value for slot, value, _ in step.get("table", ())):
        seen["tp_vectorcall"] = NAMES.get(support.get_slot(cls, "tp_vectorcall"))


def describe_layout(seen, world, step, cls):
    base = cls.__base__
    kind, _ = step.get("size", (None, 0))
    start = world.own_start(kind, base) if kind else basicsize(base)
    seen["growth"] = basicsize(cls) - start
    if kind == "extra":
        seen["data size"] = api.PyType_GetTypeDataSize(cls)
    offsets = {"__dictoffset__": cls.__dictoffset__, "__weaklistoffset__": cls.__weakrefoffset__}
    for name, _, _ in step.get("members", ()):
        if name in offsets and kind:
            seen[name] = offsets[name] - start


def base_by_token(cls, token):
    found = ctypes.c_void_p()
    return api.PyType_GetBaseByToken(cls, token, found) and c.take(found.value).__name__


def module_by_token(cls, token):
    return api.PyType_GetModuleByToken(cls, token).__name__
