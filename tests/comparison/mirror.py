"""Plain Python classes shaped like a case's classes, to tell the interpreter's rules from ours."""


class Mirror:
    def __init__(self, world):
        self.world, self.made = world, {}

    def __call__(self, cls, step=None):
        """`step` is needed for a class that the world does not know."""
        step = step or self.world.step(cls)
        # Python can add neither items nor fields before them, so such a class stands for itself.
        has_fields = step.get("size", (None, 0))[1] > 0
        if not step or (cls.__itemsize__ and has_fields):
            return cls
        if id(cls) not in self.made:
            base = cls.__base__
            names = [name for name in step.get("slots", ())[1:] if not name.startswith("__")]
            names += [f"data_{id(cls)}"] * has_fields
            names += ["__dict__"] * bool(cls.__dictoffset__ and not base.__dictoffset__)
            has_weak_list = cls.__weakrefoffset__ and not base.__weakrefoffset__
            names += ["__weakref__"] * bool(has_weak_list)
            # A class with items gets a dict only by having no __slots__.
            namespace = {} if base.__itemsize__ and "__dict__" in names else {"__slots__": names}
            self.made[id(cls)] = type("Mirror", (self(base),), namespace)
        return self.made[id(cls)]
