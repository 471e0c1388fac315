"""Makes one call, and puts all that it did into words that do not depend on the version."""

import functools
import sys
import warnings
import weakref

import objects
import subjects

PLAIN = (type(None), bool, float, str, bytes, bytearray, type(...), type(NotImplemented))


def describe(value, depth=0):
    kind = type(value)
    if value is subjects.NULL:
        return "NULL"
    if kind in PLAIN:
        return ascii(value)
    # A proxy would answer for its target, and these classes have changed their names.
    if kind in (weakref.ref, *weakref.ProxyTypes):
        return "weak reference"
    if isinstance(value, objects.Thing):
        return value.label
    if isinstance(value, type):
        return f"class {value.__name__}"
    return f"{kind.__name__}({', '.join(parts(value, depth + 1)) if depth < 6 else '...'})"


def parts(value, depth):
    """The contents of an object, read without calling a method that a subclass overrides."""
    if isinstance(value, int):
        return [hex(value)]
    if isinstance(value, str):
        return [ascii(str.__str__(value))]
    if isinstance(value, dict):
        return [f"{describe(k, depth)}: {describe(v, depth)}" for k, v in dict.items(value)]
    for base in (tuple, list):
        if isinstance(value, base):
            return [describe(item, depth) for item in base.__iter__(value)]
    return []


@functools.lru_cache(maxsize=None)
def compiled(source):
    return compile(source, "<argument>", "eval")


class Case:
    def __init__(self, subject, sources):
        self.label = f"{subject.name}({', '.join(sources)})"
        self.excuse = subject.unless and subject.unless(*sources)
        self.subject = subject
        self.codes = [compiled(source) for source in sources]

    def arguments(self, names):
        objects.THINGS.clear()
        return [eval(code, names) for code in self.codes]

    def call(self, arguments):
        function, through = getattr(subjects, self.subject.name), self.subject.through
        return through(function, *arguments) if through else function(*arguments)

    def outcome(self, names):
        arguments = self.arguments(names)
        things, reports = list(objects.THINGS), []

        def counts():
            return [sys.getrefcount(thing) for thing in things]

        def gains():
            return [now - then for now, then in zip(counts(), start)]

        sys.unraisablehook = lambda report: reports.append(f"unraisable {report.exc_type.__name__}")
        warnings.showwarning = lambda _, category, *rest: reports.append(category.__name__)
        start = counts()
        result = self.call(arguments)
        held, text = gains(), describe(result)
        del result
        return (
            f"{text}; reports {reports}; arguments {describe(arguments)}; "
            f"references gained {held}, and without the result {gains()}"
        )
