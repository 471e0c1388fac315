"""The differences from native 3.15 that are known and stay. Any other fails the comparison.

A limit names the versions, the observations, and the exact outcome on both sides. Its docstring
is its reason.
"""

from ledger import Ledger, Shape, flags, is_refused, size

WORD = 8
ASSIGNMENTS = [f"{what} = {to}" for what in ("__class__", "__bases__") for to in ("twin", "peer")]
ASSIGNMENTS.append("__class__ = sub")
# For each fault that slotshim looks for sooner than 3.15: its words, and 3.15's for other faults.
IN_BASES = ["duplicate base", "consistent method resolution", "lay-out conflict", "etaclass"]
IN_BASES += ["acceptable base", "must be types", "mutable base"]
FOUND_SOONER = {
    "must be Py_T_PYSSIZET": IN_BASES,
    "must be Py_READONLY": IN_BASES,
    "has no traverse function": IN_BASES,
    "but not Py_TPFLAGS_HAVE_GC": IN_BASES,
    "MANAGED_WEAKREF and __weaklistoffset__": ["MANAGED_DICT flag but not"],
}
OLDER_CONSTRUCTORS = ("Spec", "SpecWithBases", "ModuleAndSpec")
LIMITS = Ledger()
limit = LIMITS.limit


def is_layout_refused(d):
    return d.expected is True and "layout differs" in d.fact()


def field_bytes(cls, base):
    """What the class adds to its base, apart from new dict and weak list pointers."""
    pairs = (cls.dict, base.dict), (cls.weak_list, base.weak_list)
    return cls.size - base.size - WORD * sum(own > 0 and not old for own, old in pairs)


def has_padded_class(native_chain, chain):
    """Whether a C class in the chain has no fields on 3.15, yet adds more than pointers here."""
    native, ours = ([Shape(*row) for row in rows] for rows in (native_chain, chain))
    return any(
        here.name.startswith("C")
        and min(there.dict, there.weak_list) < 0
        and field_bytes(there, its_base) == 0 < field_bytes(here, base)
        for there, its_base, here, base in zip(native, native[1:], ours, ours[1:])
    )


def grows_only_here(d, name):
    return has_padded_class(d.reference[name][1]["chain"], d.records[name][1]["chain"])


def is_missing_module(d):
    return (d.expected, d.native_fact()) == ("AttributeError", "__module__")


def has_other_best_base(d):
    return d.key == "base" or ("lay-out conflict" in d.fact() and len(d.fact("bases")) > 1)


# Definitions that slotshim refuses, and with which native 3.15 corrupts memory.


@limit("result")
def itemsize_with_relative_size(d):
    """PEP 697 says to fail, because there is no room for ob_size; CPython does not check."""
    return is_refused(d, "SystemError", "cannot set itemsize") and "itemsize" in d.step


@limit("result")
def absolute_member_with_relative_size(d):
    """PEP 697 says to fail, because the member overlaps the base; CPython does not check."""
    is_absolute = any(fault == "absolute" for _, _, fault in d.step.get("members", ()))
    return is_refused(d, "SystemError", "needs Py_RELATIVE_OFFSET") and is_absolute


@limit("result")
def out_of_bounds_with_inherited_allocator(d):
    """CPython skips its size checks if the base has an allocator of its own, as dict has."""
    room = size(d)[1]
    specials = [at for name, at, _ in d.step.get("members", ()) if name.startswith("__")]
    is_too_small = is_refused(d, "TypeError", "is too small for base") and room < 0
    is_outside = is_refused(d, "TypeError", "is out of bounds for type with basicsize")
    return is_too_small or (is_outside and any(at + WORD > room for at in specials))


@limit("result")
def dict_of_secondary_base(d):
    """CPython inherits the dict offset of a secondary base without its storage, and crashes."""
    native = d.reference[d.step["id"]][0]
    is_broken = d.expected or native["broken rule"]
    return is_refused(d, "TypeError", "has a __dict__, but base") and is_broken


@limit("result")
def order_of_two_faults(d):
    """A definition with two faults may be refused for the other one, with its exception."""
    others = [other for ours, them in FOUND_SOONER.items() if ours in d.fact() for other in them]
    if d.actual and d.step.get("via") in OLDER_CONSTRUCTORS:
        others.append("custom tp_new")
    return d.step["kind"] == "class" and any(other in d.native_fact() for other in others)


@limit("warnings")
def warning_after_a_faulty_member(d):
    """slotshim reads all slots before it checks the members, so it warns where 3.15 has stopped."""
    is_faulty = "member" in d.native_fact("result").lower() or "RELATIVE" in d.native_fact("result")
    return is_faulty and "member '" in d.fact("result") and len(d.actual) > len(d.expected)


# Slips of native 3.15.


@limit("result")
def empty_bases(d):
    """For an empty tuple of bases 3.15 returns NULL with no exception; slotshim sets one."""
    return d.expected == "NULL without an exception" and d.actual is not None


@limit("result", "pickle", "has item data", "subclass: has item data")
def error_needs_module(d):
    """3.15 raises AttributeError when it has to name a class that has no __module__."""
    return is_missing_module(d) and (d.actual == "TypeError" or d.key == "pickle")


# What an older interpreter cannot do.


@limit("growth", until=11)
def managed_pointers_add_to_basicsize(d):
    """Before 3.12 a managed dict or weak list pointer is stored in the object, with its padding."""
    native = Shape(*d.native_fact("chain")[0])
    ours, base = (Shape(*row) for row in d.fact("chain")[:2])
    declared = ours.size - (d.actual - d.expected)
    is_within_bounds = declared < ours.size < max(declared, base.size) + 5 * WORD
    return min(native.dict, native.weak_list) < 0 and is_within_bounds


@limit("result", until=11)
def managed_weakref_before_items(d):
    """Before 3.12 an object with items at a fixed offset has no place for a weak list."""
    is_wanted = "MANAGED_WEAKREF" in flags(d.step) or "itemsize" in d.step
    return is_wanted and is_refused(d, "SystemError", "on a variable-size class needs")


@limit("__class__ = peer", until=11)
def dict_is_not_where_python_keeps_it(d):
    """3.11 keeps a Python class's dict before the object, and slotshim a C class's inside it."""
    low, high = sorted(dict_offset for _, dict_offset, _ in d.fact(f"{d.key}: shapes"))
    return is_layout_refused(d) and low < -WORD and high > 0


@limit("result", "base", "copy", "pickle", *ASSIGNMENTS, until=11)
def moved_or_padded_pointers_count_as_fields(d):
    """Before 3.12, padding or moving managed pointers makes a class look as if it had fields."""
    if d.key in ("result", "base"):
        bases = zip(d.native_fact("bases"), d.fact("bases"))
        return has_other_best_base(d) and any(has_padded_class(*chains) for chains in bases)
    if d.key in ("copy", "pickle"):
        return "cannot pickle" in d.fact() and grows_only_here(d, d.step["id"])
    names = [d.step["id"], *[d.step.get("peer")] * d.key.endswith("peer")]
    return is_layout_refused(d) and any(grows_only_here(d, name) for name in names)


@limit("result", until=11)
def special_member_over_python_pointer(d):
    """Before 3.12 a Python base's own pointers pass for room that a special member may use."""
    if d.actual is not None or "is out of bounds" not in d.native_fact():
        return False
    ours, base = (Shape(*row) for row in d.fact("chain")[:2])
    return ours.size == base.size and max(base.dict, base.weak_list) >= base.size - WORD


@limit("result", until=11)
def struct_shorter_than_python_base(d):
    """Before 3.12 a struct must cover a Python base's dict that follows items or a weak list."""
    bases = [Shape(*chain[0]) for chain in d.fact("bases")]
    is_short = size(d)[0] == "total" and 0 <= size(d)[1] < WORD
    counts_dict = any(base.dict == -WORD or 0 < base.weak_list < base.dict for base in bases)
    return is_short and counts_dict and is_refused(d, "TypeError", "is too small for base")


@limit("set class attribute", *ASSIGNMENTS, until=9)
def immutable_is_not_enforced(d):
    """3.8 and 3.9 have no immutable heap classes."""
    involved = [step for step in d.case if step["id"] in (d.step["id"], d.step.get("peer"))]
    is_immutable = any("IMMUTABLETYPE" in flags(step) for step in involved)
    return is_immutable and "mutable type" in d.native_fact() and d.actual in (None, True)


@limit("result", until=13)
def older_constructors_accept_custom_new(d):
    """The three older constructors treat a metaclass's tp_new as the running interpreter does."""
    is_older = d.step.get("via") in OLDER_CONSTRUCTORS
    return is_older and "custom tp_new" in d.native_fact()


@limit("result", "warnings", until=9)
def no_am_send(d):
    """Py_am_send has no field before 3.10, so a class that depends on it is refused."""
    is_given = any(row[0] == "am_send" for row in d.step.get("table", ()))
    return is_given and "Py_am_send needs" in d.fact("result")


@limit("namespace has __release_buffer__", until=11)
def no_buffer_methods(d):
    """Buffer slots have Python methods only since 3.12."""
    return d.expected


# What differs for plain Python classes too.


@limit("result", until=14)
def slots_of_python_class_with_items(d):
    """A Python subclass of a class with items can have these __slots__ only since 3.15."""
    return d.step["kind"] == "python" and "nonempty __slots__ not supported" in d.fact()


@limit("copy", "pickle", until=10)
def state_without_dict_attribute(d):
    """Before 3.11, copying leaves out a dict that has no __dict__ attribute; later it fails."""
    return "has no attribute '__dict__'" in d.native_fact() and d.actual == "no attribute"


@limit(*ASSIGNMENTS, until=14)
def layout_rules_of_assignment(d):
    """The interpreter refuses the same assignment between Python classes of the same shape."""
    return d.expected is True and "layout differs" in d.fact(f"{d.key}: in Python")


@limit("__bases__ = peer", until=14)
def bases_assignment_compares_headers(d):
    """Before 3.15, old and new base must agree in being collected and in their managed pointers."""
    old, new = [(gc, dict_ < 0, weak < 0) for gc, dict_, weak in d.fact(f"{d.key}: shapes")]
    return d.expected is True and " differs from " in d.fact() and old != new


@limit("__class__ = peer", "__bases__ = peer", until=14)
def assignment_ignores_tp_dealloc(d):
    """Only 3.15 refuses an assignment between classes that differ in nothing but tp_dealloc."""
    sizes = {d.reference[name][1]["chain"][0][1:] for name in (d.step["id"], d.step["peer"])}
    is_otherwise_alike = len(sizes) == 1 and len(d.fact(f"{d.key}: deallocators")) == 2
    return is_otherwise_alike and "layout differs" in d.native_fact() and d.actual is True


@limit("__class__ = peer", "__bases__ = peer", until=14)
def joining_the_collector_counts_as_layout(d):
    """Before 3.15, assignment tells apart classes that add HAVE_GC to different, alike bases."""
    old, new = d.fact(f"{d.key}: shapes")
    is_collected, *pointers = old
    return is_layout_refused(d) and old == new and is_collected and not any(pointers)


@limit("has weak list", until=14)
def weak_list_of_python_class_with_items(d):
    """A Python class with items takes weak references from a secondary base only since 3.15."""
    return d.step["kind"] == "python" and d.expected and Shape(*d.fact("chain")[0]).itemsize


@limit("result", "base", until=10)
def dict_after_weak_list_counts_as_field(d):
    """Before 3.11 a base that adds a dict to inherited weak references conflicts with others."""
    shapes = [Shape(*row) for chain in d.fact("bases") for row in chain]
    return has_other_best_base(d) and any(0 < shape.weak_list < shape.dict for shape in shapes)


@limit("result", "base", until=11)
def declared_pointers_are_no_fields(d):
    """Before 3.12 a base that adds only dict and weak list pointers conflicts with no other."""
    chains = [[Shape(*row) for row in chain] for chain in d.native_fact("bases")]
    pairs = [pair for chain in chains for pair in zip(chain, chain[1:])]
    is_such = any(cls.size > base.size and field_bytes(cls, base) == 0 for cls, base in pairs)
    return is_such and (d.key == "base" or "lay-out conflict" in d.native_fact())
