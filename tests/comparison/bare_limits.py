"""How a definition that uses nothing new may differ from the same interpreter without slotshim.

Any other difference fails the comparison. Each limit's docstring is its reason. One that claims
3.15's result compares with what native 3.15 did with the same case.
"""

import limits
from ledger import Ledger, Shape, flags, size
from older import guarded_parts

WORD = 8
LIMITS = Ledger()
limit = LIMITS.limit
# For each check that older versions lack: 3.15's words, and the last version that accepts it.
STRICTER_CHECKS = {
    "from mutable base": 13,
    "has multiple Py_tp_doc": 14,
    "has multiple Py_tp_members": 14,
    "has multiple Py_mod_create": 14,
    "but has no traverse function": 10,
    "but not Py_TPFLAGS_HAVE_GC": 14,
    "but tp_weaklistoffset is set": 11,
    "but tp_dictoffset is set": 11,
    "is out of bounds for type": 11,
    "is too small for base": 11,
    "must be Py_T_PYSSIZET": 14,
    "flags for ": 14,
    "metaclass conflict": 11,
}
PICKLES = ("pickle", "pickle 0", "pickle 2")


def is_as_on_3_15(d):
    return d.actual == d.on_3_15()


def is_too_lax_for_3_15(d):
    """3.15 has no result to show, since it refuses the base's metaclass, unlike older versions."""
    return "custom tp_new" in d.fact_on_3_15("result") and seen(d.records, d, "result") is None


def has_base_that_3_15_refuses(d):
    bases = [d._replace(step=step) for step in d.case if step["id"] in d.step.get("bases", ())]
    return any(map(is_too_lax_for_3_15, bases))


def is_listed_against_3_15(d):
    """Whether limits.py explains why slotshim's result is not 3.15's either."""
    against = d._replace(expected=d.on_3_15(), reference=d.arbiter)
    return bool(d.arbiter) and limits.LIMITS.limit_of(against) is not None


def seen(side, d, key):
    return side[d.step["id"]][0].get(key)


def has_entry(step, slot, value):
    return any(row[:2] == (slot, value) for row in step.get("table", ()))


# Definitions that do not work without slotshim.


@limit("result")
def refused_definition_gets_result_of_3_15(d):
    """What the interpreter refuses, slotshim accepts or refuses as 3.15 does."""
    return d.expected is not None and is_as_on_3_15(d)


@limit("result")
def unusable_definition_meets_a_listed_limit(d):
    """The interpreter refuses it, or makes a class that corrupts memory; limits.py has the rest."""
    is_unusable = d.expected is not None or seen(d.reference, d, "broken rule")
    return is_unusable and is_listed_against_3_15(d)


@limit("result", until=11)
def dict_of_secondary_base_that_3_15_refuses(d):
    """As dict_of_secondary_base in limits.py, where 3.15 refuses a base for its metaclass."""
    is_refused = "has a __dict__, but base" in d.fact() and seen(d.reference, d, "broken rule")
    return is_refused and has_base_that_3_15_refuses(d)


@limit("warnings", since=12, until=13)
def no_deprecation_before_a_refusal(d):
    """A definition that is refused on both sides gets only the warnings of 3.15."""
    is_refused = all(seen(side, d, "result") for side in (d.reference, d.records))
    return is_refused and is_as_on_3_15(d)


@limit("broken rule", "slot tp_alloc")
def datetime_gets_a_fitting_allocator(d):
    """A subclass that would overrun the block from datetime's allocator gets the generic one."""
    is_generic = seen(d.records, d, "slot tp_alloc") == "PyType_GenericAlloc"
    return d.native_fact("outgrows its allocator") and is_generic and d.expected is not None


@limit("broken rule", until=11)
def struct_no_longer_covers_python_pointers(d):
    """The struct leaves no room for a Python base's dict and weak list, so slotshim adds it."""
    is_overlap = d.expected in ("smaller than its base", "fields over the base's pointers")
    has_grown = Shape(*d.fact("chain")[0]).size > Shape(*d.native_fact("chain")[0]).size
    return is_overlap and size(d)[0] == "total" and size(d)[1] >= 0 and has_grown


@limit("has item data", "subclass: has item data", since=13)
def error_needs_module(d):
    """The interpreter raises AttributeError when it has to name a class that has no __module__."""
    return limits.is_missing_module(d) and d.actual == "TypeError"


# Where 3.15's rule replaces the interpreter's.


@limit("result", until=14)
def checks_of_3_15_apply(d):
    """3.15 refuses these definitions, which older versions do not check."""
    lasts = [last for words, last in STRICTER_CHECKS.items() if words in d.fact_on_3_15()]
    return d.expected is None and is_as_on_3_15(d) and any(d.minor <= last for last in lasts)


@limit("result", until=13)
def mutable_base_that_3_15_refuses(d):
    """The check for mutable bases also meets a base that 3.15 does not make, for its metaclass."""
    is_immutable = "IMMUTABLETYPE" in flags(d.step) and "from mutable base" in d.fact()
    return is_immutable and has_base_that_3_15_refuses(d)


@limit("base", until=14)
def null_bases_hide_the_base(d):
    """Before 3.15 a NULL Py_tp_bases leaves Py_tp_base in force."""
    return has_entry(d.step, "tp_bases", None) and d.actual == "object" and is_as_on_3_15(d)


@limit("metaclass", until=11)
def metaclass_comes_from_the_bases(d):
    """Before 3.12 the interpreter's constructors always take `type`."""
    return d.expected == "type" and is_as_on_3_15(d)


@limit("all flags has bit 23", until=11)
def metaclass_has_items_at_end(d):
    """A subclass of `type` inherits Py_TPFLAGS_ITEMS_AT_END, a bit that these versions ignore."""
    return d.actual and is_as_on_3_15(d)


@limit("flags", "all flags has bit 8", until=9)
def immutable_flag_is_kept(d):
    """The header defines Py_TPFLAGS_IMMUTABLETYPE, a bit that these versions ignore."""
    is_that_bit = d.key != "flags" or d.actual == d.expected | 1 << 8
    return "IMMUTABLETYPE" in flags(d.step) and is_that_bit and d.actual


@limit("doc", "slot tp_doc", until=9)
def signature_is_kept(d):
    """Before 3.10 the interpreter drops the signature from a class's doc."""
    return has_entry(d.step, "tp_doc", "signature") and (is_as_on_3_15(d) or is_too_lax_for_3_15(d))


@limit("names", "doc", "vars", *PICKLES, until=9)
def methods_named_module_or_doc(d):
    """Before 3.10 a method named __module__ is overwritten, and one named __doc__ is not."""
    if not has_entry(d.step, "tp_methods", "methods named like attributes"):
        return False
    if d.key in PICKLES:
        fails_too = "must be a string" in d.fact_on_3_15() or is_too_lax_for_3_15(d)
        return "<method '__module__'" in d.fact() and fails_too
    if d.key == "vars":
        old, new = set(d.expected) - set(d.actual), set(d.actual) - set(d.expected)
        is_those = dict(old).keys() == dict(new).keys() <= {"__module__", "__doc__"}
        return new and is_those and (is_too_lax_for_3_15(d) or new <= set(d.on_3_15()))
    return is_as_on_3_15(d) or is_too_lax_for_3_15(d)


# What slotshim itself costs.


@limit("class referents", until=13)
def class_holds_its_record(d):
    """The collector shows the one bytes object in which a class keeps what it has no field for."""
    return sorted([*d.expected, "bytes"]) == d.actual


def moves_a_pointer(there, its_base, here, base):
    return any(
        getattr(there, name) == getattr(its_base, name)
        and getattr(here, name) > getattr(base, name)
        for name in ("dict", "weak_list")
    )


def count_moves(d, start=0):
    """How many classes, from that row of the chain upwards, have moved an inherited pointer."""
    chains = d.native_fact("chain")[start:], d.fact("chain")[start:]
    native, ours = ([Shape(*row) for row in rows] for rows in chains)
    return sum(map(moves_a_pointer, native, native[1:], ours, ours[1:]))


def added_bytes(d, start=0):
    """How much larger the class is, if two pointers and their padding for each move explain it."""
    native, ours = (Shape(*fact("chain")[start]) for fact in (d.native_fact, d.fact))
    added = ours.size - native.size
    return added if 0 < added < 3 * WORD * count_moves(d, start) else 0


@limit("growth", "sizes", "bytes", "subclass: bytes", until=11)
def python_pointers_follow_the_struct(d):
    """A class with a size of its own gets a Python base's dict and weak list anew, after it."""
    added = added_bytes(d)
    return added and (d.key == "sizes" or 0 < d.actual - d.expected < added + WORD)


@limit("slot tp_members", "tp_vectorcall_offset", until=11)
def members_follow_a_larger_base(d):
    """The author counts these offsets from the __basicsize__ of a base that has grown so."""
    shifts = range(1, added_bytes(d, start=1) + 1)
    if d.key == "tp_vectorcall_offset":
        return d.actual - d.expected in shifts
    return any(
        d.actual == [(name, kind, at + shift, bits) for name, kind, at, bits in d.expected]
        for shift in shifts
    )


def is_translated(d):
    """The definition has a slot that only the header defines, or one that is refused."""
    return "imported" in d.step and (guarded_parts(d.step, d.minor) or d.fact("result"))


@limit("changed input has m_slots", "exec after an edit", until=14)
def init_repoints_newer_slots(d):
    """PyModuleDef_Init must hide such slots, so the interpreter gets a copy that misses edits."""
    return is_translated(d) and "m_slots" in seen(d.records, d, "changed input")


@limit(*[f"changed input has m_{hook}" for hook in ("traverse", "clear", "free")], until=8)
def init_guards_the_state_hooks(d):
    """3.8 calls these hooks before the state exists, so PyModuleDef_Init puts guards in front."""
    return "imported" in d.step and seen(d.records, d, "hooks_without_state") in (None, 0)
