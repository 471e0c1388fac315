"""Tells which classes break CPython's rules so that their instances would corrupt memory.

Such a class is created and inspected, but has no instances and no subclasses.
"""

from build import basicsize, chain, is_built_in
from values import ADDRESSES

import capi as c
import support
from capi import WORD

LAYOUT_SLOTS = {"tp_basicsize", "tp_extra_basicsize", "tp_itemsize", "tp_flags", "slot_end"}
BASE_SLOTS = {"tp_base", "tp_bases"}
POINTERS = ("__dictoffset__", "__weakrefoffset__")


def root(cls):
    """The built-in class whose layout `cls` extends."""
    return next(filter(is_built_in, chain(cls)))


def has_items_at_end(world, cls):
    return any(k is type or "ITEMS_AT_END" in world.step(k).get("flags", ()) for k in chain(cls))


def has_stray_layout(step):
    """Whether an odd entry in the table may overrule the step's size or base."""
    slots = {row[0] for row in step.get("table", ())}
    return slots & LAYOUT_SLOTS or (slots & BASE_SLOTS and step.keys() & {"size", "members", "gc"})


def covers_pointers(world, step, cls):
    """Whether the class's own fields lie where it still keeps an inherited dict or weak list."""
    base, (kind, room) = cls.__base__, step.get("size", (None, 0))
    start = world.own_start(kind, base)
    offsets = [(getattr(cls, name), getattr(base, name)) for name in POINTERS]
    return any(own == inherited and start <= own < start + room for own, inherited in offsets)


def outgrows_allocator(cls):
    """The allocators of datetime and time know neither a subclass's size nor the collector."""
    base = root(cls)
    if base.__name__ not in ("datetime", "time"):
        return False
    is_generic = support.get_slot(cls, "tp_alloc") == ADDRESSES["PyType_GenericAlloc"]
    return not is_generic and (basicsize(cls) > basicsize(base) or cls.__flags__ & c.HAVE_GC)


def broken_rule(world, step, cls):
    """The first rule that the class breaks, or None."""
    return next((rule for rule, is_broken in rules(world, step, cls) if is_broken), None)


def rules(world, step, cls):
    base, flags = cls.__base__, step.get("flags", ())
    kind, room = step.get("size", (None, 0))
    members = step.get("members", ())
    specials = [row for row in members if row[0].startswith("__")]
    names = {row[0] for row in specials}
    is_gc = cls.__flags__ & c.HAVE_GC
    slots = {row[0] for row in step.get("table", ())}

    yield "a stray slot changes the layout", has_stray_layout(step)
    yield "a tp_vectorcall that makes no instance", "tp_vectorcall" in slots
    lacks_new = root(cls) is type and "DISALLOW_INSTANTIATION" in flags
    yield "a metaclass without tp_new, which type() calls before 3.14", lacks_new
    yield "smaller than its base", room < 0 or basicsize(cls) < basicsize(base)
    yield "fields over the base's pointers", covers_pointers(world, step, cls)
    yield "outgrows datetime's allocator", outgrows_allocator(cls)
    yield "collected without tp_traverse", is_gc and not support.get_slot(cls, "tp_traverse")
    yield "a special member is outside the data", any(at + WORD > room for _, at, _ in specials)
    yield "special members overlap", len({at for _, at, _ in specials}) < len(specials)
    yield "a special member has the wrong type", any(r[2] in ("int", "writable") for r in specials)
    is_absolute = any(fault == "absolute" and name not in names for name, _, fault in members)
    yield "an absolute member in relative data", kind == "extra" and is_absolute

    if "itemsize" in step:
        yield "items of another size than the base's", base.__itemsize__
        has_room = kind == "total" and room >= WORD and not any(at == 0 for _, at, _ in specials)
        has_fields = world.struct_size(base) > object.__basicsize__
        yield "no room for ob_size", has_fields or not has_room
    is_at_end = has_items_at_end(world, base)
    if base.__itemsize__ and not is_at_end:
        yield "data or a claim where the base has its items", room or "ITEMS_AT_END" in flags
    yield "ITEMS_AT_END without items", "ITEMS_AT_END" in flags and not cls.__itemsize__

    has_own_dict = "MANAGED_DICT" in flags or "__dictoffset__" in names
    yield (
        "a dict offset without storage",
        (cls.__dictoffset__ and not base.__dictoffset__ and not has_own_dict),
    )
    yield (
        "leaves the collector although its base is in it",
        base.__flags__ & c.HAVE_GC and not is_gc,
    )
    has_pointers = cls.__dictoffset__ or cls.__weakrefoffset__
    yield "pointers that the default tp_dealloc ignores", has_pointers and not is_gc
    yield "a second dict", "__dictoffset__" in names and base.__dictoffset__
    yield "a second weak list", "__weaklistoffset__" in names and base.__weakrefoffset__
    yield "a tp_traverse that ignores the class's fields", "gc" in step and root(cls) is type
    if step.get("gc") in ("holder", "managed with dealloc"):
        is_enough = base is object and is_gc and not cls.__weakrefoffset__
        yield "a tp_dealloc that frees too little", not is_enough or "__dictoffset__" in names
    if step.get("gc") == "holder":
        yield "no place for the held object", kind != "extra"
