"""Generates cases that use nothing newer than a given version.

`restrict` also leaves in what an author puts under `#ifdef`, such as Py_mod_gil, because the
header turns that on. `without_guarded` gives the same source as it compiles without the header.
"""

from generate import CLASS_ENTRIES, FIXED, Generator

# The first version that knows each thing. What is not listed, 3.8 knows.
CONSTRUCTOR_SINCE = {"Metaclass": 12, "ModuleAndSpec": 9, "SpecWithBases": 8, "Spec": 8}
KEY_SINCE = {"metaclass": 12, "module": 9, "nest": 15, "echo": 15}
FLAG_SINCE = {"IMMUTABLETYPE": 10, "DISALLOW_INSTANTIATION": 10}
FLAG_SINCE.update(MANAGED_DICT=12, MANAGED_WEAKREF=12, ITEMS_AT_END=12)
ONLY_IN_3_15 = """
slot_subslots tp_slots mod_slots tp_name tp_basicsize tp_extra_basicsize tp_itemsize tp_flags
tp_metaclass tp_module mod_name mod_doc mod_state_size mod_methods mod_state_traverse
mod_state_clear mod_state_free mod_abi mod_token
"""
SLOT_SINCE = {
    "class": {2: 9, "am_send": 10, "tp_token": 14, "tp_vectorcall": 14, "mod_exec": 15},
    "module": {3: 12, 4: 13, "tp_doc": 15, "tp_repr": 15},
}
# The numbers that these slots have before 3.15.
OLD_IDS = {
    "class": {"bf_releasebuffer": 2},
    "module": {"mod_create": 1, "mod_exec": 2, "mod_multiple_interpreters": 3, "mod_gil": 4},
}
# For each slot that may stand under `#ifdef`, its valid values.
GUARDED_SLOTS = {
    "class": {"tp_token": ("token a", "token b")},
    "module": {3: (None, "one", "two"), 4: (None, "one")},
}
GUARDED_FLAG = "IMMUTABLETYPE"
NULL_CRASHES_UNTIL = {"class": {"tp_doc": 9, "tp_members": 14, "tp_base": 14}, "module": {2: 14}}
# The first cases of every seed, so that a short run has the shapes that cost most when wrong.
OPENING_CASES = [
    [{"kind": "class", "id": "C0", "bases": ["Plain"]}],
    [{"kind": "class", "id": "C0", "bases": ["datetime"]}],
    [
        {
            "kind": "class",
            "id": "C0",
            "bases": ["Plain", "list"],
            "size": ("measured", 8),
            "members": [("__dictoffset__", 0, None)],
            "flags": ["HAVE_GC"],
            "gc": "type only",
        }
    ],
    [{"kind": "module", "id": "M0", "table": [(2, "count", 0), (4, "one", 0)]}],
]


class OlderGenerator(Generator):
    """Adds the slots that older extensions fill with the interpreter's own functions."""

    class_entries = (
        *CLASS_ENTRIES,
        ("tp_alloc", "PyType_GenericAlloc"),
        ("tp_getattro", "PyObject_GenericGetAttr"),
        ("tp_setattro", "PyObject_GenericSetAttr"),
        ("tp_hash", "PyObject_HashNotImplemented"),
        ("tp_iter", "PyObject_SelfIter"),
        ("tp_methods", "methods named like attributes"),
    )
    fixed_roots = (*FIXED, "datetime", "time", "Plain", "Plain", "module", "property")

    def module(self):
        step = super().module()
        while step["via"] != "Def":
            step = super().module()
        return {**step, "imported": self.chance(0.5)}


def generate(seed, number):
    """The case of that number, not yet restricted to a version."""
    if number < len(OPENING_CASES):
        return OPENING_CASES[number]
    return OlderGenerator(f"older/{seed}/{number}").case()


def knows_slot(kind, slot, minor):
    return minor >= (15 if slot in ONLY_IN_3_15.split() else SLOT_SINCE[kind].get(slot, 8))


def crashes_on(kind, slot, value, minor):
    """Whether the interpreter follows this slot's NULL. Such a definition never worked."""
    return value is None and minor <= NULL_CRASHES_UNTIL[kind].get(slot, 0)


def restrict_table(step, minor):
    kind, rows = step["kind"], []
    for slot, value, flags in step.get("table", ()):
        slot = OLD_IDS[kind].get(slot, slot) if minor < 15 else slot
        is_first = all(row[0] != slot for row in rows)
        is_guarded = is_first and value in GUARDED_SLOTS[kind].get(slot, ())
        is_known = knows_slot(kind, slot, minor) and not crashes_on(kind, slot, value, minor)
        if is_known or is_guarded:
            rows.append((slot, value, flags))
    return rows


def restrict_members(step, minor):
    """Special members came with 3.9, relative offsets with 3.12, and both together with 3.14."""
    is_extra = minor >= 12 and step.get("size", (None, 0))[0] == "extra"
    for name, offset, fault in step.get("members", ()):
        is_special = name.startswith("__")
        if (is_special and minor < 9) or (fault == "relative" and minor < (12, 14)[is_special]):
            continue
        if is_special and is_extra and minor < 14:
            if fault in ("int", "writable"):
                continue
            fault = "absolute"
        yield name, offset, fault


def restrict_class(step, minor):
    known = [via for via, since in CONSTRUCTOR_SINCE.items() if minor >= since]
    flags = sorted({*step.get("flags", ()), *["DEFAULT"] * (minor < 10)})
    # For an immutable class, 3.13 reads each base's flags before it checks that it is a class.
    if "not a class" in step.get("bases", ()):
        flags = [flag for flag in flags if flag != "IMMUTABLETYPE"]
    step = {
        **step,
        "via": step["via"] if step.get("via") in known else known[0],
        "flags": [f for f in flags if minor >= FLAG_SINCE.get(f, 8) or f == GUARDED_FLAG],
        "members": list(restrict_members(step, minor)),
    }
    kind, amount = step.get("size", (None, 0))
    if kind == "extra" and minor < 12:
        step["size"] = ("measured", amount)
    # The holder needs a token, and the others visit a managed dict.
    if step.get("gc") and minor < (14 if step["gc"] == "holder" else 12):
        step["gc"] = "type only"
    return step


def restrict_step(step, minor):
    if step["kind"] == "python":
        return step
    step = {key: value for key, value in step.items() if minor >= KEY_SINCE.get(key, 8)}
    step["table"] = restrict_table(step, minor)
    step = restrict_class(step, minor) if step["kind"] == "class" else {**step, "via": "Def"}
    return {key: value for key, value in step.items() if value}


def restrict(case, minor):
    """The case as an author would write it for that version. A second call changes nothing."""
    return [restrict_step(step, minor) for step in case]


def guarded_parts(step, minor):
    """The slots and flags of a restricted step that only the header defines."""
    kind = step["kind"]
    parts = {row[0] for row in step.get("table", ()) if not knows_slot(kind, row[0], minor)}
    parts.update(flag for flag in step.get("flags", ()) if minor < FLAG_SINCE.get(flag, 8))
    if kind == "module" and minor < 15 and "no_abi" not in step:
        parts.add("mod_abi")
    return parts


def without_guarded(case, minor):
    def strip(step):
        step, parts = dict(step), guarded_parts(step, minor)
        if "table" in step:
            step["table"] = [row for row in step["table"] if row[0] not in parts]
        if "flags" in step:
            step["flags"] = [flag for flag in step["flags"] if flag not in parts]
        return {**step, "no_abi": True} if "mod_abi" in parts else step

    return [strip(step) for step in case]
