"""Records how a sound class behaves in use."""

import copy
import ctypes
import gc
import pickle
import weakref

from build import chain
from mirror import Mirror
from record import Record
from soundness import has_items_at_end, root

import capi as c
import support
from capi import WORD, api

ITEMS = 3
CONTENTS = {
    "list": [1, 2],
    "tuple": (1, 2, 3),
    "set": {1},
    "dict": {1: 2},
    "int": -(1 << 70),
    "float": 1.5,
    "str": "text",
    "bytes": b"some bytes",
}
ARGUMENTS = {"datetime": (2000, 1, 2), "module": ("name",)}
ARGUMENTS.update({name: (value,) for name, value in CONTENTS.items()})


def instantiate(cls):
    base = root(cls)
    if base is type:
        return cls("Instance", (), {"__slots__": ("kept",)})
    made = cls(*ARGUMENTS.get(base.__name__, ()))
    return api.PyType_GenericAlloc(cls, ITEMS) if base is object and cls.__itemsize__ else made


def has_contents(obj):
    base = root(type(obj))
    if base is type:
        return obj.__name__ == "Instance" and obj.kept.__name__ == "kept"
    return base.__name__ not in CONTENTS or base.__eq__(obj, CONTENTS[base.__name__])


def own_ranges(world, obj):
    """The address and length of each run of bytes in `obj` that only its C classes may use."""
    for cls in chain(type(obj)):
        step = world.step(cls)
        if "size" not in step:
            continue
        kind, size = step["size"]
        start = id(obj) + world.own_start(kind, cls.__base__)
        if kind == "extra":
            start, size = api.PyObject_GetTypeData(obj, cls), api.PyType_GetTypeDataSize(cls)
        at = 0
        for word in [*reserved_words(step), size]:
            if word > at:
                yield start + at, word - at
            at = word + WORD


def reserved_words(step):
    words = {offset for name, offset, _ in step.get("members", ()) if name.startswith("__")}
    return sorted(words | {0} if "itemsize" in step or step.get("gc") == "holder" else words)


def fill(ranges):
    """Gives each range a byte of its own. Returns whether all were zero before."""
    was_zero = all(ctypes.string_at(*run) == bytes(run[1]) for run in ranges)
    for byte, (start, length) in enumerate(ranges, 0x51):
        ctypes.memset(start, byte, length)
    return was_zero


def is_filled(ranges):
    runs = enumerate(ranges, 0x51)
    return all(ctypes.string_at(*run) == bytes([byte]) * run[1] for byte, run in runs)


def read_members(world, obj):
    for cls in chain(type(obj)):
        step = world.step(cls)
        for name, offset, _ in step.get("members", ()):
            if name in "xy" and offset - offset % WORD not in reserved_words(step):
                yield vars(cls)[name].__get__(obj)


def store(record, prefix, world, cls):
    """Uses every part of one instance at once, then leaves it to the collector."""
    made = []
    if not record.attempt(f"{prefix}call", lambda: made.append(instantiate(cls))):
        return False
    obj, marker, seen = made.pop(), support.Plain(), record.seen
    names = [n for n in ("attribute", "a", "b", "held") if n == "attribute" or hasattr(cls, n)]
    names = [n for n in names if record.attempt(f"{prefix}set {n}", setattr, obj, n, marker)]
    record.attempt(f"{prefix}weak reference", lambda: made.append(weakref.ref(obj)))

    ranges = list(own_ranges(world, obj))
    if cls.__itemsize__ or not prefix:
        record.attempt(f"{prefix}has item data", lambda: api.PyObject_GetItemData(obj) != 0)
    if root(cls) is object and cls.__itemsize__:
        if has_items_at_end(world, cls):
            start = api.PyObject_GetItemData(obj)
        else:
            owner = [base for base in chain(cls) if base.__itemsize__][-1]
            start = id(obj) + world.struct_size(owner)
        ranges.append((start, ITEMS * cls.__itemsize__))
    seen[f"{prefix}zeroed"] = fill(ranges)
    seen[f"{prefix}members"] = list(read_members(world, obj))
    seen[f"{prefix}intact"] = (
        all(getattr(obj, name) is marker for name in names)
        and all(reference() is obj for reference in made)
        and has_contents(obj)
        and is_filled(ranges)
    )
    if not prefix:
        record.attempt(
            "repr", lambda: [t for t in (repr(obj), str(obj)) if t in ("first", "second")]
        )
        record.attempt("negative", lambda: -obj == "first")
        record.attempt("attributes", lambda: (obj.method(), obj.computed))

    marker.owner, watch = obj, weakref.ref(marker)
    obj = marker = None
    gc.collect(0)
    seen[f"{prefix}collected"] = watch() is None
    if watch() is not None:
        del watch().owner
        gc.collect()
    seen[f"{prefix}released"] = watch() is None and all(ref() is None for ref in made)
    return True


def duplicate(cls, function):
    obj = instantiate(cls)
    if cls.__dictoffset__:
        obj.attribute = 7
    result = function(obj)
    return (
        type(result) is cls
        and has_contents(result)
        and getattr(result, "attribute", "no attribute")
    )


def assign_class(cls, other):
    obj = instantiate(cls)
    if cls.__dictoffset__:
        obj.attribute = 7
    obj.__class__ = other
    return (
        type(obj) is other and has_contents(obj) and (not cls.__dictoffset__ or obj.attribute == 7)
    )


def assign_bases(cls, other):
    sub = type(cls)("Sub", (cls,), {})
    sub.__bases__ = (other,)
    return sub.__base__ is other and has_contents(instantiate(sub))


def assign(record, world, key, function, cls, other, other_step):
    shapes = [
        (k.__flags__ & c.HAVE_GC, k.__dictoffset__, k.__weakrefoffset__) for k in (cls, other)
    ]
    record.facts[f"{key}: shapes"] = shapes
    record.facts[f"{key}: deallocators"] = {support.get_slot(k, "tp_dealloc") for k in (cls, other)}
    if record.attempt(key, function, cls, other) or "layout differs" not in record.facts[key]:
        return
    mirror, plain = Mirror(world), Record()
    plain.attempt(key, lambda: function(mirror(cls), mirror(other, other_step)))
    record.facts[f"{key}: in Python"] = plain.facts.get(key, "")


def use(record, world, step, cls, make):
    attempt, made = record.attempt, {"peer": world.get(step.get("peer"))}
    metaclass_data = list(own_ranges(world, cls))
    record.seen["metaclass data zeroed"] = fill(metaclass_data)
    attempt("set class attribute", setattr, cls, "added", 1)
    if attempt("subclass", lambda: made.update(sub=type(cls)("Sub", (cls,), {}))):
        store(record, "subclass: ", world, made["sub"])
    if store(record, "", world, cls) and root(cls) is not type:
        attempt("copy", duplicate, cls, copy.copy)
        attempt("pickle", duplicate, cls, lambda obj: pickle.loads(pickle.dumps(obj, 4)))
        attempt("twin", lambda: made.update(twin=make()))
        for name, its_step in ("twin", step), ("peer", None), ("sub", {"kind": "python"}):
            if made.get(name) is None:
                continue
            pair = (cls, made[name], its_step)
            assign(record, world, f"__class__ = {name}", assign_class, *pair)
            if name != "sub" and "sub" in made:
                assign(record, world, f"__bases__ = {name}", assign_bases, *pair)
    record.seen["metaclass data intact"] = is_filled(metaclass_data)
