"""Records what differs between versions, and so can be compared only within one."""

import copy
import ctypes
import gc
import itertools
import pickle
import sys

from build import basicsize
from instances import duplicate, instantiate
from soundness import outgrows_allocator, root
from values import NAMES

import capi as c
from capi import WORD, api

# It says only whether a lookup has been cached.
VALID_VERSION_TAG = 1 << 19
PAGE = 4096
# For the two buffer slots, 3.8's PyType_GetSlot returns the class's reference count.
FIRST_SLOT = 1 if sys.version_info >= (3, 9) else 3
LAST_SLOTS = [(14, "tp_token"), (10, "am_send"), (8, "tp_finalize")]
LAST_SLOT = next(c.ID[name] for minor, name in LAST_SLOTS if sys.version_info >= (3, minor))
SLOT_NAMES = {number: name for name, number in c.ID.items()}


def function_name(address):
    """A library moves by whole pages, so the rest of an address is the same in every process."""
    return NAMES.get(address, address % PAGE)


def members(address):
    table = ctypes.cast(address, ctypes.POINTER(c.Member))
    rows = itertools.takewhile(lambda row: row.name, map(table.__getitem__, itertools.count()))
    return [(row.name, row.type, row.offset, row.flags) for row in rows]


def describe_slots(seen, cls):
    readers = {"tp_doc": ctypes.string_at, "tp_members": members}
    readers.update(tp_token=lambda token: NAMES.get(token, "the spec"))
    readers.update(tp_base=lambda base: c.borrow(base).__name__)
    readers.update(tp_bases=lambda bases: [base.__name__ for base in c.borrow(bases)])
    for number in range(FIRST_SLOT, LAST_SLOT + 1):
        name, address = SLOT_NAMES.get(number, number), api.PyType_GetSlot(cls, number)
        seen[f"slot {name}"] = readers.get(name, function_name)(address) if address else None


def describe(record, cls):
    seen = record.seen
    # tp_name follows ob_size, and tp_vectorcall_offset is four words further on.
    name_field = id(cls) + object.__basicsize__ + WORD
    seen["tp_name"] = ctypes.c_char_p.from_address(name_field).value
    seen["tp_vectorcall_offset"] = ctypes.c_ssize_t.from_address(name_field + 4 * WORD).value
    seen["sizes"] = (basicsize(cls), cls.__dictoffset__, cls.__weakrefoffset__)
    flags = cls.__flags__ & ~VALID_VERSION_TAG
    seen["all flags"] = {f"bit {bit}" for bit in range(32) if flags >> bit & 1}
    seen["vars"] = [(name, type(value).__name__) for name, value in vars(cls).items()]
    seen["class repr"] = repr(cls)
    seen["class referents"] = sorted(type(each).__name__ for each in gc.get_referents(cls))
    record.facts["outgrows its allocator"] = outgrows_allocator(cls)
    describe_slots(seen, cls)


def inspect_instance(record, prefix, cls):
    obj = instantiate(cls)
    record.seen[f"{prefix}tracked"] = gc.is_tracked(obj)
    if cls.__dictoffset__:
        record.attempt(f"{prefix}set", setattr, obj, "attribute", 1.5)
    record.seen[f"{prefix}referents"] = sorted(type(o).__name__ for o in gc.get_referents(obj))
    record.attempt(f"{prefix}vars of instance", lambda: list(vars(obj)))
    record.attempt(f"{prefix}hash", lambda: type(hash(obj)).__name__)


def pickled(protocol):
    return lambda obj: pickle.loads(pickle.dumps(obj, protocol))


def use(record, cls):
    """Follows `instances.use`, whose record says what can be made."""
    if root(cls) is type:
        return
    if record.seen["call"] is None:
        inspect_instance(record, "", cls)
        record.attempt("deep copy", duplicate, cls, copy.deepcopy)
        record.attempt("pickle 0", duplicate, cls, pickled(0))
        record.attempt("pickle 2", duplicate, cls, pickled(2))
    if record.seen.get("subclass: call", "no subclass") is None:
        inspect_instance(record, "subclass: ", type(cls)("Sub", (cls,), {}))
