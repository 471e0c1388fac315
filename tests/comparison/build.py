"""Turns a step into C data, and calls its constructor."""

import ctypes
import types

from values import ADDRESSES, CLASSES, GC_SLOTS

import capi as c
import support
from capi import api

HEAPTYPE = 1 << 9
# Py_TPFLAGS_DEFAULT has it before 3.10. Without it, a metaclass crashes 3.8.
HAVE_VERSION_TAG = 1 << 18
NAME_FORMS = {
    None: "generated.{}",
    "undotted": "{}",
    "dotted twice": "generated.inner.{}",
    "not ASCII": "generated.{}\N{GREEK SMALL LETTER ALPHA}",
}
STATE_HOOKS = ("traverse state", "clear state", "free state")
DEF_FIELDS = {
    "mod_doc": "doc",
    "mod_state_size": "size",
    "mod_methods": "methods",
    "mod_state_traverse": "traverse",
    "mod_state_clear": "clear",
    "mod_state_free": "free",
}
IMPORT_CREATES = support.own("PyModule_FromDefAndSpec2")

# A metaclass can lie about `cls.__basicsize__`.
basicsize = vars(type)["__basicsize__"].__get__


def chain(cls):
    while cls is not None:
        yield cls
        cls = cls.__base__


def is_built_in(cls):
    return not cls.__flags__ & HEAPTYPE or cls is CLASSES["deque"]


class World:
    """What the steps of one case have made, and may be used by later steps."""

    def __init__(self):
        self.objects = {}
        self.steps = {}
        self.struct_sizes = {}
        self.module_defs = {}
        self.calls = []

    def add(self, step, made):
        self.objects[step["id"]] = made
        self.steps[id(made)] = step

    def get(self, name):
        return self.objects.get(name, CLASSES.get(name))

    def bases(self, step):
        found = map(self.get, step.get("bases", ()))
        return tuple(base for base in found if base is not None)

    def step(self, cls):
        return self.steps.get(id(cls), {})

    def struct_size(self, cls):
        """The `sizeof` that a C author knows, which does not end in managed pointers."""
        step, base = self.step(cls), cls.__base__
        if step.get("kind") == "class":
            kind, amount = step.get("size", (None, 0))
            own = support.aligned(amount) if kind == "extra" else amount
            return self.own_start(kind, base) + own
        if is_built_in(cls):
            return basicsize(cls)
        fields = [name for name in vars(cls).get("__slots__", ()) if not name.startswith("__")]
        return basicsize(base) + len(fields) * c.WORD if fields else self.struct_size(base)

    def involves_c(self, cls):
        return any(self.step(k).get("kind") == "class" for k in (*cls.__mro__, *type(cls).__mro__))

    def manages_dict(self, cls):
        owners = [base for base in chain(cls) if base.__dictoffset__]
        if not owners or is_built_in(owners[-1]):
            return False
        step = self.step(owners[-1])
        return step.get("kind") != "class" or "MANAGED_DICT" in step.get("flags", ())

    def own_start(self, size_kind, base):
        """Where the fields of a class with that kind of size start."""
        if size_kind == "extra":
            return support.aligned(basicsize(base))
        return basicsize(base) if size_kind == "measured" else self.struct_size(base)


def best_base(bases):
    """The base whose struct a C author would embed."""
    if len(bases) == 1 and isinstance(bases[0], type):
        return bases[0]
    try:
        return type("Trial", bases, {"__slots__": ()}).__base__ if bases else object
    except TypeError:
        return object


def has_state(step):
    rows = step.get("fields" if step.get("via") == "Def" else "table", ())
    sizes = [value for slot, value, _ in rows if slot == "mod_state_size"]
    is_cut_short = any(slot == "slot_end" for slot, _, _ in rows)
    return bool(sizes) and sizes[-1] in ("eight", "forty") and not is_cut_short


def entries(step, key="table"):
    def word(value):
        if value == "signature":
            return support.word(f"{step['id']}(a, /)\n--\n\nSigned.")
        # The probe's hooks read the first word of the state.
        lacks_state = value in STATE_HOOKS and not has_state(step)
        return ADDRESSES["count" if lacks_state else value]

    return [(slot, word(value), flags) for slot, value, flags in step.get(key, ())]


def table(rows, is_legacy):
    if is_legacy:
        return support.legacy(*[row[:2] for row in rows])
    return support.slots(*[support.slot(*row) for row in rows])


def nested(step, rows, is_legacy):
    rows = list(rows)
    for slot, start, stop in step.get("nest", ()):
        rows[start:stop] = [(slot, table(rows[start:stop], slot != "slot_subslots"), c.STATIC)]
    return table(rows, is_legacy)


def member(row, is_extra, start):
    name, offset, fault = row
    is_relative = fault == "relative" or (is_extra and fault != "absolute")
    is_special = name.startswith("__")
    flags = c.RELATIVE * is_relative | c.READONLY * (is_special and fault != "writable")
    kind = c.T_PYSSIZET if is_special and fault != "int" else c.T_INT
    return support.member(name, offset if is_relative else start + offset, flags, kind)


def c_class(world, step):
    """A function that makes the class. Each call passes the same C data."""
    via, bases = step.get("via", "Slots"), world.bases(step)
    kind, amount = step.get("size", (None, 0))
    base = best_base(bases)
    start = world.own_start(kind, base)
    size = {None: 0, "extra": -amount}.get(kind, start + amount)
    form = NAME_FORMS.get(step.get("name"))
    name = form and form.format(step["id"])
    names = step.get("flags", ())
    flags = sum(getattr(c, flag) for flag in names if flag not in ("final", "DEFAULT"))
    flags |= c.BASETYPE * ("final" not in names) | HAVE_VERSION_TAG * ("DEFAULT" in names)
    metaclass, module = world.get(step.get("metaclass")), world.get(step.get("module"))

    gc = step.get("gc")
    # Only a class that has a managed dict may visit and clear it.
    if gc and gc != "holder" and "MANAGED_DICT" not in names and not world.manages_dict(base):
        gc = "type only"
    given = dict(GC_SLOTS[gc])
    if "members" in step:
        rows = [member(row, kind == "extra", start) for row in step["members"]]
        given["tp_members"] = support.members(*rows)
    bases = support.keep(bases[0] if len(bases) == 1 and "bare_base" in step else bases or None)
    if "bases_in" in step or via in ("Slots", "Spec"):
        given[step.get("bases_in", "tp_bases")], bases = bases, None
    if via == "Slots":
        given.update(tp_name=name, tp_flags=flags, tp_itemsize=step.get("itemsize"))
        given.update(tp_metaclass=metaclass, tp_module=module)
        given["tp_extra_basicsize" if size < 0 else "tp_basicsize"] = abs(size) or None
    rows = entries(step)
    rows += [(slot, value, c.STATIC) for slot, value in given.items() if value is not None]
    slots = nested(step, rows, via != "Slots")
    if via == "Slots":
        return lambda: api.PyType_FromSlots(slots)

    itemsize = step.get("itemsize", 0)
    spec = support.keep(c.Spec(support.word(name), size, itemsize, flags, c.address(slots)))
    arguments = {
        "Spec": (spec,),
        "SpecWithBases": (spec, bases),
        "ModuleAndSpec": (module, spec, bases),
        "Metaclass": (metaclass, module, spec, bases),
    }
    return lambda: getattr(api, f"PyType_From{via}")(*arguments[via])


def python_class(world, step):
    calls = world.calls

    def mro(cls):
        calls.append("mro")
        return type.mro(cls)

    hooks = {
        "mro": {"mro": mro},
        "false size": {"__basicsize__": 0},
        "init": {"__init__": lambda *_: calls.append("init")},
        "new": {"__new__": lambda *arguments: type.__new__(*arguments)},
    }
    namespace = {"__module__": "generated"}
    if "slots" in step:
        namespace["__slots__"] = step["slots"][1:]
    for hook in step.get("hooks", ()):
        namespace.update(hooks[hook])
    metaclass = world.get(step.get("metaclass")) or type
    # A metaclass whose own base was refused is an ordinary class.
    metaclass = metaclass if issubclass(metaclass, type) else type
    return lambda: metaclass(step["id"], world.bases(step), namespace)


class Submodule(types.ModuleType):
    pass


def module(world, step):
    def create(definition):
        world.calls.append("create with a definition" if definition else "create")
        if step.get("creates") == "error":
            raise LookupError
        makers = {None: types.ModuleType, "submodule": Submodule}
        return makers.get(step.get("creates"), lambda _: support.Plain())("created")

    spec = support.module_spec(f"generated.{step['id']}", create=create)
    rows = entries(step) + [("mod_abi", api.abi_info, c.STATIC)] * ("no_abi" not in step)
    if step.get("via") != "Def":
        slots = nested(step, rows, False)
        return lambda: api.PyModule_FromSlotsAndSpec(slots, spec)
    own = [row for row in entries(step, "fields") if row[0] in DEF_FIELDS]
    fields = {DEF_FIELDS[slot]: value for slot, value, _ in own}
    fields["size"] = ctypes.c_ssize_t(fields.get("size", 0))
    definition = support.module_def(nested(step, rows + own * ("echo" in step), True), **fields)
    world.module_defs[step["id"]] = c.address(definition)
    if "imported" in step:
        return lambda: IMPORT_CREATES(api.PyModuleDef_Init(definition), spec, 3)
    return lambda: api.PyModule_FromDefAndSpec2(definition, spec, 3)


BUILDERS = {"class": c_class, "python": python_class, "module": module}
