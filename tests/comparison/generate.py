"""Generates cases as plain data.

A case is a list of steps. A step defines a C class, a Python class or a module, and refers to
earlier steps and to built-in classes by name. Every key but `kind` and `id` may be left out.

    size     ("extra", bytes), ("total", bytes more than the base's struct), or
             ("measured", bytes more than the base's __basicsize__)
    members  (name, offset in the class's own part, the fault in it or None)
    table    (slot, the name of a value in values.py, PySlot flags)
    nest     (slot, start, stop): moves those entries into a nested table
    imported the definition goes through PyModuleDef_Init, and the interpreter does the rest
    withheld later steps do without this class, even if it can be made
"""

import random

OPTIONAL, STATIC = 1, 2
WORD = 8

FIXED = ["object", "list", "dict", "set", "float", "str", "Exception", "deque"]
VARIABLE = ["tuple", "int", "bytes"]
UNUSABLE = ["bool", "not a class"]
CONSTRUCTORS = ["Slots"] * 5 + ["Metaclass"] * 4 + ["Spec", "SpecWithBases", "ModuleAndSpec"]
SPECIALS = ["__dictoffset__", "__weaklistoffset__", "__vectorcalloffset__"]

CLASS_ENTRIES = [
    *[(slot, say) for slot in ("tp_repr", "tp_str", "nb_negative") for say in ("first", "second")],
    *[("tp_doc", doc) for doc in ("doc", "signature", "empty", None)],
    *[("tp_token", token) for token in ("token a", "token a", "token b")],
    *[(slot, "first") for slot in ("am_await", "nb_invert", "nb_positive")],
    *[(slot, "never called") for slot in ("bf_releasebuffer", "sq_inplace_repeat", 2)],
    ("tp_methods", "methods"),
    ("tp_getset", "getsets"),
    ("tp_getset", "dict getset"),
    ("slot_subslots", None),
    ("tp_slots", None),
]
ODD_CLASS_ENTRIES = [
    *[(slot, None) for slot in ("tp_repr", "tp_token", "tp_methods", "tp_members", "tp_getset")],
    *[(slot, None) for slot in ("tp_name", "tp_metaclass", "tp_module", "tp_base", "tp_bases")],
    *[(slot, None) for slot in ("tp_basicsize", "tp_extra_basicsize", "tp_itemsize", "tp_flags")],
    *[(slot, "minus eight") for slot in ("tp_basicsize", "tp_extra_basicsize", "tp_itemsize")],
    *[(slot, "doc") for slot in ("tp_name", "mod_doc", "mod_name")],
    *[(slot, "never called") for slot in ("am_send", "tp_vectorcall", "mod_exec")],
    ("tp_extra_basicsize", "eight"),
    ("tp_metaclass", "type"),
    ("tp_base", "object"),
    ("tp_bases", "object"),
    ("tp_bases", "no bases"),
    ("tp_members", "no members"),
    ("mod_slots", None),
]
MODULE_ENTRIES = [
    ("mod_name", "doc"),
    ("mod_doc", "doc"),
    ("mod_methods", "methods"),
    ("mod_token", "token a"),
    ("mod_token", "token b"),
    ("mod_create", "create"),
    *[("mod_state_size", size) for size in (None, "eight", "eight", "forty")],
    *[(slot, "count") for slot in ("mod_exec", "mod_exec", 2)],
    *[(slot, value) for slot in ("mod_gil", 4) for value in (None, "one")],
    *[(slot, value) for slot in ("mod_multiple_interpreters", 3) for value in ("one", "two")],
    ("mod_multiple_interpreters", None),
    ("mod_state_traverse", "traverse state"),
    ("mod_state_clear", "clear state"),
    ("mod_state_free", "free state"),
    ("slot_subslots", None),
    ("mod_slots", None),
]
OLD_MODULE_IDS = {2: "mod_exec", 3: "mod_multiple_interpreters", 4: "mod_gil"}
DEF_SLOTS = {"mod_create", "mod_exec", "mod_gil", "mod_multiple_interpreters", 2, 3, 4}
ODD_MODULE_ENTRIES = [
    *[(slot, None) for slot, _ in MODULE_ENTRIES],
    *[("mod_abi", abi) for abi in (None, "abi", "future abi", "unchecked abi")],
    *[("mod_exec", "fail")] * 3,
    ("mod_state_size", "minus eight"),
    ("tp_doc", "doc"),
    ("tp_repr", "first"),
    ("tp_slots", None),
]
ODD_ENTRIES = [
    (200, "one"),
    (0x7FFF, None),
    ("slot_invalid", None),
    ("slot_end", None),
    ("slot_subslots", "cycle"),
]


def generate(seed, number):
    """The case of that number, which depends on no other."""
    return Generator(f"{seed}/{number}").case()


class Generator(random.Random):
    class_entries, fixed_roots = CLASS_ENTRIES, FIXED

    def chance(self, probability):
        return self.random() < probability

    def case(self):
        self.steps, self.classes, self.metaclasses, self.modules = [], [], [], []
        self.faults = self.choice([0, 0, 0.03, 0.1, 0.25])
        fixed = list(self.fixed_roots)
        self.roots = self.choice([["object"], ["object"], fixed, fixed, fixed + VARIABLE, VARIABLE])
        for _ in range(self.choice([0, 0, 1, 1, 2])):
            self.add(self.modules, "module", self.module())
        for _ in range(self.choice([0, 0, 0, 1, 2])):
            bases = [self.choice([*self.metaclasses, *self.metaclasses, "type"])]
            if self.chance(0.3):
                hooks = self.sample(["mro", "false size", "init", "new"], self.randint(0, 1))
                self.add(self.metaclasses, "python", {"bases": bases, "hooks": hooks})
            else:
                self.add(self.metaclasses, "class", self.c_class(bases, has_items=False))
        for _ in range(self.randint(1, 5)):
            if self.chance(0.25):
                self.add(self.classes, "python", self.python_class())
            else:
                bases = self.bases()
                has_items = self.chance(0.02 if bases else 0.3)
                self.add(self.classes, "class", self.c_class(bases, has_items))
        return self.steps

    def add(self, names, kind, fields):
        names.append(f"{kind[0].upper()}{len(self.steps)}")
        given = {key: value for key, value in fields.items() if value}
        self.steps.append({"kind": kind, "id": names[-1], **given})

    def fault(self, weight=1.0):
        return self.chance(self.faults * weight)

    def bases(self):
        def base():
            if self.fault(0.1):
                return self.choice(UNUSABLE)
            if self.chance(0.06):
                return self.choice(["Plain", "Empty", "Empty", "Slotted", "Weak", "ABC"])
            return self.choice(self.classes if self.classes and self.chance(0.75) else self.roots)

        bases = [base() for _ in range(self.choice([1] * 6 + [2, 2, 3]))]
        if self.fault():
            return bases
        # The latest first and `object` left out, as a consistent MRO needs.
        rank = {name: -index for index, name in enumerate(self.classes, 1)}
        bases = [name for name in dict.fromkeys(bases) if name != "object"]
        return sorted(bases, key=lambda name: rank.get(name, 0))

    def relations(self):
        metaclass = self.choice(self.metaclasses) if self.metaclasses and self.chance(0.6) else None
        return {"metaclass": metaclass, "peer": self.choice(self.classes or [None])}

    def python_class(self):
        slots = self.choice([None, None, "", "", "a", "__dict__", "__weakref__", "a __weakref__"])
        names = None if slots is None else ("only", *slots.split())
        return {"bases": self.bases(), "slots": names, **self.relations()}

    def c_class(self, bases, has_items):
        step = {"via": self.choice(CONSTRUCTORS), "bases": bases}
        if "type" not in bases and not set(bases) & set(self.metaclasses):
            step.update(self.relations())
        if self.fault(0.3):
            step["metaclass"] = self.choice(["ABCMeta", "type", "list", "object"])
        if self.fault(0.3):
            step["name"] = self.choice(["none", "undotted", "dotted twice", "not ASCII"])
        step["bases_in"] = self.choice([None, None, "tp_bases", "tp_base"])
        step["bare_base"] = self.chance(0.3)
        step["module"] = self.chance(0.6) and self.choice(self.modules or [None])
        step["table"] = self.table(self.class_entries, ODD_CLASS_ENTRIES)
        step["nest"] = self.nest("tp_slots")
        if not bases and self.chance(0.08):
            return {**step, "size": ("extra", 24), "flags": ["HAVE_GC"], "gc": "holder"}
        step["size"] = self.size(has_items)
        step["itemsize"] = has_items and self.choice([1, 4, 8, 8, 16])
        step["members"] = self.members(step["size"][1] if step["size"] else 0)
        step.update(self.flags(has_items))
        if not self.fault(2):
            self.tidy(step)
        return step

    def tidy(self, step):
        """Takes out the most common mistakes, so that more classes get as far as being used."""
        is_metaclass = "peer" not in step
        if step["gc"] == "managed with dealloc" and step["bases"]:
            step["gc"] = "managed"
        declared = {row[0] for row in step["members"]}
        clashes = {"MANAGED_DICT": SPECIALS[0], "MANAGED_WEAKREF": SPECIALS[1]}
        step["flags"] = [flag for flag in step["flags"] if clashes.get(flag) not in declared]
        if self.chance(0.7) and ("MANAGED_DICT" in step["flags"] or SPECIALS[0] in declared):
            step["table"] = [row for row in step["table"] if row[0] != "tp_getset"]
            step["table"].append(("tp_getset", "dict getset", STATIC))
        if is_metaclass:
            step.update(flags=[], gc=None, members=[r for r in step["members"] if r[0] in "xy"])
        elif declared & set(clashes.values()) and not step["gc"]:
            step.update(flags=sorted({*step["flags"], "HAVE_GC"}), gc="managed")

    def size(self, has_items):
        if self.fault(0.3):
            return ("total", self.choice([-8, -1]))
        kinds = ["total"] if has_items and not self.fault() else [None, "extra", "extra", "total"]
        kind = self.choice(kinds + [None] * 4 * (self.roots is VARIABLE))
        if kind == "total" and not has_items and self.chance(0.25):
            kind = "measured"
        amounts = [1, 4, 8, 8, 12, 16, 17, 24, 32, 40, 100] + [0, 0] * (kind == "total")
        return kind and (kind, self.choice(amounts))

    def members(self, room):
        rows = []
        for index, name in enumerate(SPECIALS):
            if self.chance(0.15) and (room >= (index + 1) * WORD or self.fault()):
                rows.append((name, index * WORD, "absolute" if self.chance(0.2) else None))
        for name in "xy":
            if room >= 4 and self.chance(0.3):
                rows.append((name, 4 * self.randrange(room // 4), None))
        if self.fault(0.5):
            offset = self.choice([-4, 0, 0, room - 1, room, room + 64])
            rows.append(("z", offset, self.choice([None, "absolute", "relative"])))
        if self.fault(0.2):
            rows.append((self.choice(SPECIALS), 0, self.choice(["int", "writable", "relative"])))
        return rows

    def flags(self, has_items):
        odds = {
            "MANAGED_DICT": 0.25,
            "MANAGED_WEAKREF": 0.2,
            "ITEMS_AT_END": 0.7 if has_items else 0.02,
            "IMMUTABLETYPE": 0.06,
            "DISALLOW_INSTANTIATION": 0.03,
            "final": 0.03,
        }
        flags = [name for name, probability in odds.items() if self.chance(probability)]
        is_managed = any(name.startswith("MANAGED") for name in flags)
        if not self.chance(0.8 if is_managed else 0.25):
            return {"flags": flags, "gc": self.fault(0.3) and "managed"}
        gc = self.choice(["managed"] * 5 + ["managed with dealloc"])
        return {"flags": [*flags, "HAVE_GC"], "gc": not self.fault(0.3) and gc}

    def module(self):
        step = {"via": self.choice(["Slots", "Slots", "Def"]), "nest": self.nest("mod_slots")}
        entries = MODULE_ENTRIES
        if step["via"] == "Def":
            step["fields"] = self.table([e for e in entries if e[0] not in DEF_SLOTS], [], 4)
            entries = [entry for entry in entries if entry[0] in DEF_SLOTS or self.fault()]
            step["echo"] = self.chance(0.2)
        step["table"] = self.table(entries, ODD_MODULE_ENTRIES, 7)
        step["no_abi"] = self.fault(0.3) or (step["via"] == "Def" and self.chance(0.7))
        step["creates"] = self.fault() and self.choice(["namespace", "error", "submodule"])
        return step

    def table(self, usual, odd, most=4):
        rows = self.choices(usual, k=self.randint(0, most))
        if not self.fault(2):
            rows = list({OLD_MODULE_IDS.get(row[0], row[0]): row for row in rows}.values())
        while odd and self.fault(1.5):
            rows.insert(
                self.randint(0, len(rows)), self.choice(self.choice([odd, odd, ODD_ENTRIES]))
            )
        return [(*row, self.slot_flags(row not in usual)) for row in rows]

    def slot_flags(self, is_odd):
        if self.fault(0.2):
            return self.choice([0, OPTIONAL, STATIC | 0x100])
        return STATIC | (OPTIONAL if self.chance(0.4 if is_odd else 0.1) else 0)

    def nest(self, legacy):
        depth = self.randint(3, 6) if self.fault(0.5) else self.choice([0, 0, 0, 1, 1, 2, 4])
        start = self.randint(0, 3)
        starts = [start if self.chance(0.8) else self.randint(0, 5) for _ in range(depth)]
        kinds = ["slot_subslots", "slot_subslots", legacy]
        return [(self.choice(kinds), at, at + self.randint(1, 4)) for at in starts]
