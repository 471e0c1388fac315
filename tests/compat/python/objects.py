"""Objects for arguments, and pools of them that several topics use."""

import gc

# Each `Thing` that the current case has made.
THINGS = []


class Thing:
    """An object whose references are counted around each call. It equals only itself."""

    def __init__(self):
        self.label = f"thing {len(THINGS)}"
        THINGS.append(self)


class Oops(Exception):
    pass


class Str(str):
    pass


class Int(int):
    pass


class List(list):
    pass


class Dict(dict):
    pass


def having(base=object, **methods):
    """A subclass with these special methods. Each returns its value, or raises it."""

    def method(value):
        def act(*_):
            if isinstance(value, type) and issubclass(value, BaseException):
                raise value
            return value

        return act

    return type("Having", (base,), {f"__{name}__": method(it) for name, it in methods.items()})


def counting_collections(call, *arguments):
    """For `COLLECTIONS_IN`. A finalizer could free an argument that is only borrowed."""
    log, thresholds = [], gc.get_threshold()
    gc.callbacks.append(lambda *_: log.append(None))
    gc.set_threshold(1)
    try:
        return call(log, *arguments)
    finally:
        gc.set_threshold(*thresholds)
        gc.callbacks.pop()


# One of each common type. Most are the wrong type for most functions.
ANYTHING = [
    *("None", "True", "7", "2.5", "'text'", "b'bytes'", "()", "(Thing(),)", "[Thing()]"),
    *("{'a': Thing()}", "{1}", "Thing()", "Thing", "len"),
]
