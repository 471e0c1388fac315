"""What is measured, against what, and to which target.

run.py starts this in each interpreter as `subjects.py SUBJECT SECONDS BUILD=PATH...`, where the
paths are builds of the subject's C module. It prints the cells of the subject's rows as JSON.
"""

from __future__ import annotations

import importlib.util
import itertools
import json
import os
import sys
from pathlib import Path
from statistics import geometric_mean
from types import ModuleType
from typing import Any, Callable, Dict, Iterator, NamedTuple

import cython_work
from report import Row, Target
from timing import Loop, fastest

Builds = Dict[str, ModuleType]
FULL, ABI3, SHARED = "full API", "abi3", "abi3, shared library"
ABI3T, NATIVE_ABI3T = "abi3t mode", "3.15's abi3t"
RUST = "PyO3"
MARKUPSAFE = "markupsafe"
CYTHON, CYTHON_ABI3, CYTHON_ABI3_12 = "everyday.pyx", "Cython's abi3", "Cython's abi3 for 3.12"
FALLBACK, GETTERS, PLAIN = "fallback", "abi3 source", "plain abi3"
NATIVE_TYPE_DATA = sys.version_info >= (3, 12)
NATIVE_TOKENS = sys.version_info >= (3, 14)
NATIVE_SLOTS = sys.version_info >= (3, 15)
NUMBER = 7  # What keys.c stores in a ticket.
ITEMS = 1_200
SMALL, LARGE = 1_000, 10_000
# Per entry, linear growth gives 1 and quadratic growth 10. Caches and dict resizing need the rest.
LINEAR = Target(2)


class Case(NamedTuple):
    name: str
    loop: Loop
    baseline: Loop
    target: Target | None = None


def timed(cases: list[Case], seconds: float, count: int | None = None) -> Iterator[Row]:
    ns = fastest([loop for case in cases for loop in (case.baseline, case.loop)], seconds, count)
    return (Row(case.name, ns[case.loop], ns[case.baseline], case.target) for case in cases)


def type_data(builds: Builds, seconds: float) -> Iterator[Row]:
    cls = builds[FULL].make_class()
    instance = cls()
    address = builds[FULL].baseline(1, instance, cls)
    baseline = Loop(builds[FULL].baseline, instance, cls, gives=address)
    targets = {
        FULL: None if NATIVE_TYPE_DATA else Target(0.6),
        ABI3: Target(1.2),
        SHARED: Target(1.2),
    }
    cases = [
        Case(build, Loop(builds[build].get_type_data, instance, cls, gives=address), baseline, goal)
        for build, goal in targets.items()
    ]
    return timed(cases, seconds)


def keys(builds: Builds, seconds: float) -> Iterator[Row]:
    cases = []
    cast = Loop(builds[FULL].cast, builds[FULL].make_static_ticket(), gives=NUMBER)
    for build, module in builds.items():
        ticket = module.make_ticket()
        recipe = Loop(module.token_recipe, ticket, gives=NUMBER)
        for name, function, target in [
            ("SlotShim_SelfData", module.self_data, Target(0.15)),
            ("SlotShim_FindData", module.find_data, Target(0.5)),
            ("getattr recipe", module.getattr_recipe, None),
        ]:
            loop = Loop(function, ticket, gives=NUMBER)
            cases.append(Case(f"{name}; {build}", loop, recipe, target))
        if build == FULL:
            cases.append(Case(f"static class; {build}", cast, recipe))
        else:
            loop = Loop(module.find_data, ticket, gives=NUMBER)
            cases.append(
                Case(f"SlotShim_FindData to a static class; {build}", loop, cast, Target(2))
            )
    return timed(cases, seconds)


def calling(function: Callable[[Any], object], argument: object, gives: object) -> Loop:
    """Calls a function from Python, once it has shown that it gives the right result."""
    if function(argument) != gives:
        raise AssertionError(f"{function.__name__} gave {function(argument)!r}, not {gives!r}")

    def run(count: int) -> int:
        for _ in itertools.repeat(0, count):
            function(argument)
        return 0

    return Loop(run, gives=0)


def loops(builds: Builds, seconds: float) -> Iterator[Row]:
    floats, mixed = (
        [index + 0.5 for index in range(ITEMS)],
        ["a", 1, 2.5, [], {}, None] * (ITEMS // 6),
    )
    text = "lorem ipsum " * (ITEMS // 12)
    work: list[tuple[str, str, object, object]] = [
        ("summing floats", "sum_floats", floats, sum(floats)),
        ("copying a list", "copy_list", floats, floats),
        ("building tuples", "build_tuples", floats, ITEMS - 1),
        ("dispatching on type", "dispatch", mixed, 21 * (ITEMS // 6)),
        ("scanning a string", "count_spaces", text, text.count(" ")),
    ]
    made = {
        (name, build): calling(getattr(module, function), argument, gives)
        for name, function, argument, gives in work
        for build, module in builds.items()
    }
    ns = fastest(made.values(), seconds)
    for build in [build for build in builds if build != FULL]:
        worst, mean = (Target(1.4), Target(1.1)) if build in (ABI3, ABI3T) else (None, None)
        rows = [
            Row(f"{name}; {build}", ns[made[name, build]], ns[made[name, FULL]], worst)
            for name, *_ in work
        ]
        value, baseline = (geometric_mean(it) for it in zip(*[row[1:3] for row in rows]))
        yield from [*rows, Row(f"geometric mean; {build}", value, baseline, mean)]


def cython(builds: Builds, seconds: float) -> Iterator[Row]:
    made = {
        (kind, build): [cython_work.loop(module, *work) for work in listed]
        for kind, listed in cython_work.KINDS.items()
        for build, module in builds.items()
    }
    ns = fastest([loop for loops in made.values() for loop in loops], seconds)
    mean = {key: geometric_mean(ns[loop] for loop in loops) for key, loops in made.items()}
    for build in builds:
        mean["geometric mean", build] = geometric_mean(mean[it, build] for it in cython_work.KINDS)
    for kind in [*cython_work.KINDS, "geometric mean"]:
        for build in [build for build in builds if build != FULL]:
            target = Target(1.3) if build == ABI3T and kind not in cython_work.KINDS else None
            yield Row(f"{kind}; {build}", mean[kind, build], mean[kind, FULL], target)
        for build in [build for build in builds if build in (CYTHON_ABI3, CYTHON_ABI3_12)]:
            yield Row(
                f"{kind}; {ABI3T} to {build}", mean[kind, ABI3T], mean[kind, build], Target(1)
            )


def markupsafe(builds: Builds, seconds: float) -> Iterator[Row]:
    cases = []
    for script, words in (
        ("ASCII", "plain words, "),
        ("CJK", "\u4e2d\u6587\u7684\u6587\u5b57\u3002" * 2),
    ):
        for size, text in ("short", f"<b>{words}</b>"), ("long", f"<p>{words * 8}</p>" * 10):
            escaped = text.replace("<", "&lt;").replace(">", "&gt;")
            made = {build: calling(it._escape_inner, text, escaped) for build, it in builds.items()}
            for build in [build for build in builds if build != FULL]:
                target = None if build == FALLBACK else Target(1.05)
                cases.append(Case(f"{size} {script}; {build}", made[build], made[FULL], target))
    return timed(cases, seconds)


def python_loop(expression: str, obj: object) -> Loop:
    """Evaluates the expression five times a round, in code that is specialised for this object."""
    body = f"        value = {expression}\n" * 5
    namespace: dict[str, Any] = {"repeat": itertools.repeat}
    exec(f"def run(count, obj):\n    for _ in repeat(0, count):\n{body}    return value", namespace)
    return Loop(namespace["run"], obj, gives=NUMBER)


def calls_from_python(builds: Builds, seconds: float) -> Iterator[Row]:
    static, cases = builds[FULL].make_static_ticket(), []
    for name, expression in ("method", "obj.number()"), ("__getitem__", "obj[0]"):
        baseline = python_loop(expression, static)
        for build in FULL, ABI3, ABI3T:
            loop = python_loop(expression, builds[build].make_ticket())
            cases.append(Case(f"{name}; {build}", loop, baseline, Target(1.05)))
    if NATIVE_ABI3T in builds:
        ours, native = (
            python_loop("obj.number_by_token()", builds[build].make_ticket())
            for build in (ABI3T, NATIVE_ABI3T)
        )
        cases.append(Case(f"method by token; {ABI3T} to {NATIVE_ABI3T}", ours, native, Target(1.1)))
    return timed(cases, seconds)


def safe_rust(builds: Builds, seconds: float) -> Iterator[Row]:
    pair = builds[RUST].Ticket, builds[RUST].Baseline
    calls = [python_loop("obj.number()", cls(NUMBER)) for cls in pair]
    creations = [python_loop(f"obj({NUMBER}) and {NUMBER}", cls) for cls in pair]
    cases = [Case("a method", calls[0], calls[1]), Case("an instance", creations[0], creations[1])]
    return timed(cases, seconds)


def classes(builds: Builds, seconds: float) -> Iterator[Row]:
    bases = (object,)
    own = Loop(builds[FULL].baseline, bases, gives=1)
    target = Target(1.25)
    cases = []
    for name, function in [
        ("PyType_FromSpecWithBases", "from_spec"),
        ("PyType_FromSpecWithBases, type data", "from_relative_spec"),
        ("PyType_FromSlots", "from_slots"),
        ("PyType_FromSlots, type data, token, module", "from_modern_slots"),
    ]:
        full, abi3 = (
            Loop(getattr(module, function), bases, module, gives=1)
            for module in (builds[FULL], builds[ABI3])
        )
        cases.append(Case(f"{name}; {FULL}", full, own, None if NATIVE_SLOTS else target))
        cases.append(Case(f"{name}; {ABI3}", abi3, full if NATIVE_SLOTS else own, target))
    return timed(cases, seconds, count=32)


def tokens(builds: Builds, seconds: float) -> Iterator[Row]:
    make_class = builds[FULL].make_class
    wanted, other = object(), object()
    base = make_class(object, wanted)
    target = None if NATIVE_TOKENS else Target(2.5)
    cases = []
    for depth in (1, 10):
        in_python = in_c = base
        for _ in range(depth):
            in_python, in_c = type("Subclass", (in_python,), {}), make_class(in_c, other)
        for name, cls in [("Python subclasses", in_python), ("subclasses with tokens", in_c)]:
            baseline = Loop(builds[FULL].baseline, cls, base, gives=1)
            for build, module in builds.items():
                label = f"depth {depth}, {name}; {build}"
                loop = Loop(module.without_result, cls, wanted, gives=1)
                cases.append(Case(label, loop, baseline, target if cls is in_python else None))
                if cls is in_python:
                    loop = Loop(module.with_result, cls, wanted, gives=1)
                    cases.append(Case(f"{label}; with result", loop, baseline))
    return timed(cases, seconds)


def custom_slots(builds: Builds, seconds: float) -> Iterator[Row]:
    full = builds[FULL]
    ordinary_class = full.make_class(False)
    ordinary_class.interface = full.make_capsule()
    ordinary, provider = ordinary_class(), full.make_class(True)()
    interface = sys.intern("interface")
    address = full.capsule(1, ordinary, interface)
    capsule = Loop(full.capsule, ordinary, interface, gives=address)
    full_hit = Loop(full.find_first, provider, gives=address)
    cases = []
    for build, module in builds.items():
        hit = Loop(module.find_first, provider, gives=address)
        cases += [
            Case(f"hit; {build}", hit, full_hit, None if build == FULL else Target(3)),
            Case(
                f"hit, against capsule; {build}",
                hit,
                capsule,
                Target(0.1) if build == FULL else None,
            ),
        ]
        cases += [
            Case(f"{name}; {build}", loop, full_hit)
            for name, loop in [
                ("miss, ordinary object", Loop(module.find_first, ordinary, gives=0)),
                ("miss, 16 slots", Loop(module.find_absent, provider, gives=0)),
                ("scan to the last of 16", Loop(module.find_last, provider, gives=address)),
            ]
        ]
    return timed(cases, seconds)


def method_lookup(builds: Builds, seconds: float) -> Iterator[Row]:
    name, cases = sys.intern("method"), []
    for build, module in builds.items():
        pair = [module.make_class(True), module.make_class(False)]
        for depth in range(6):
            if depth in (0, 5):
                extensible, ordinary = (
                    Loop(module.get_attribute, cls(), name, gives=1) for cls in pair
                )
                cases.append(
                    Case(f"{depth} classes up; {build}", extensible, ordinary, Target(1.05))
                )
            pair = [type(cls)("Subclass", (cls,), {}) for cls in pair]
    return timed(cases, seconds)


def hot_calls(builds: Builds, seconds: float) -> Iterator[Row]:
    plain, key, absent = type("Plain", (), {})(), sys.intern("key"), sys.intern("absent")
    cases = []
    # Each row has the first minor version whose full API has the function.
    for name, since, function, arguments, gives in [
        ("PyObject_Vectorcall, built-in function", 9, "vectorcall", (len, ()), 1),
        ("PyObject_Vectorcall, Python function", 9, "vectorcall", (lambda x: x, ()), 1),
        ("PyObject_VectorcallMethod", 9, "vectorcall_method", ("", sys.intern("isascii")), 1),
        ("PyObject_GetBuffer and PyBuffer_Release", 8, "buffer", (b"four",), 4),
        ("PyDict_GetItemRef, hit", 13, "item", ({key: plain}, key), 1),
        ("PyDict_GetItemRef, miss", 13, "item", ({key: plain}, absent), 0),
        ("PyObject_GetOptionalAttr, miss", 13, "attribute", (plain, absent), 0),
    ]:
        abi3, full = (
            Loop(getattr(builds[build], function), *arguments, gives=gives)
            for build in (ABI3, FULL)
        )
        if sys.version_info >= (3, since):
            cases.append(Case(name, abi3, full, Target(1.25)))
    return timed(cases, seconds)


def formats(builds: Builds, seconds: float) -> Iterator[Row]:
    module, cases = builds[ABI3], []
    for text in "expected %s, got %d", "expected %.200s, got %d":
        length = len(text % ("str", 7))
        ours, own = (Loop(it, text.encode(), gives=length) for it in (module.ours, module.baseline))
        cases.append(Case(f"`{text}`", ours, own))
    return timed(cases, seconds)


def scale(builds: Builds, seconds: float) -> Iterator[Row]:
    module = builds[ABI3]
    module.fill_arrays()
    for name, function in [("member", module.with_members), ("slot", module.with_slots)]:
        small, large = Loop(function, SMALL, gives=1), Loop(function, LARGE, gives=1)
        ns = fastest([small, large], seconds / 2, count=1)
        yield Row(f"ns per {name}", ns[large] / LARGE, ns[small] / SMALL, LINEAR)
        peaks = [min(loop.peak_bytes() for _ in range(3)) for loop in (large, small)]
        yield Row(f"peak bytes per {name}", peaks[0] / LARGE, peaks[1] / SMALL, LINEAR)


class Subject(NamedTuple):
    measure: Callable[[Builds, float], Iterator[Row]]
    source: str
    builds: tuple[str, ...]
    about: str
    columns: tuple[str, str] = ("ns", "baseline ns")
    # Whether it is measured in free-threaded builds too.
    without_gil: bool = False
    oldest: int = 8


SUBJECTS = {
    "loops": Subject(
        loops,
        "loops.c",
        (FULL, ABI3, ABI3T, FALLBACK, GETTERS, PLAIN),
        f"A call from Python of a loop over {ITEMS:,} items, with the macros of `slotshim_full.h`. "
        f"The fallback is the abi3t mode under `SLOTSHIM_FALLBACK`. In the {GETTERS}, checked "
        f"functions replace the macros, and {PLAIN} is that without slotshim. "
        "Baseline: the full API.",
        without_gil=True,
    ),
    "markupsafe": Subject(
        markupsafe,
        MARKUPSAFE,
        (FULL, ABI3, ABI3T, FALLBACK),
        "A call from Python of MarkupSafe's `_escape_inner`, on about 20 and 1,100 characters, "
        "with another include and module definition. Baseline: its own source, for the full API.",
        without_gil=True,
    ),
    "cython": Subject(
        cython,
        CYTHON,
        (FULL, ABI3T, FALLBACK, CYTHON_ABI3, CYTHON_ABI3_12),
        "Everyday Cython code with `slotshim_cython.h`, and under Cython's own limited API, both "
        "at floor 3.9. Each kind is the geometric mean of two to four statements. Baseline: "
        "Cython's ordinary build, for the full API; or the build that is named last.",
        without_gil=True,
        oldest=9,
    ),
    "keys": Subject(
        keys,
        "keys.c",
        (FULL, ABI3, ABI3T),
        "From an exact instance to a field of its own, and a load. Baseline: the token recipe in "
        "the same build (`PyType_GetBaseByToken`, `PyObject_GetTypeData`, `Py_DECREF`); or, where "
        "named, a static class's type check and cast.",
        without_gil=True,
    ),
    "from-python": Subject(
        calls_from_python,
        "keys.c",
        (FULL, ABI3, ABI3T, NATIVE_ABI3T),
        "Five calls from Python of a function that returns a field. Baseline: the same class as a "
        "static type; or, where named, the same source built for 3.15's own abi3t.",
    ),
    "type-data": Subject(
        type_data,
        "type_data.c",
        (FULL, ABI3, SHARED),
        "`PyObject_GetTypeData`. Baseline: the native call on 3.12+, and before that PEP 697's "
        "formula in another shared library.",
    ),
    "classes": Subject(
        classes,
        "classes.c",
        (FULL, ABI3),
        "Creating a class with 5 methods, 4 members, a property, 5 function slots and a docstring. "
        "Baseline: the interpreter's own `PyType_FromSpecWithBases`, without type data, token or "
        "module. On 3.15+ the full API is the interpreter's own, so it is the baseline for abi3.",
    ),
    "tokens": Subject(
        tokens,
        "tokens.c",
        (FULL, ABI3),
        "`PyType_GetBaseByToken`, emulated before 3.14, for a base that is `depth` classes up. The "
        "result is NULL, or is fetched and released. Baseline: `PyType_IsSubtype`.",
    ),
    "custom-slots": Subject(
        custom_slots,
        "custom_slots.c",
        (FULL, ABI3, ABI3T),
        "`PyCustomSlots_Find` and a load of the slot's pointer. Baseline: the full API's "
        "hit; or, where named, a capsule in an ordinary class, "
        "fetched by an interned name and opened.",
    ),
    "method-lookup": Subject(
        method_lookup,
        "custom_slots.c",
        (FULL, ABI3, ABI3T),
        "`PyObject_GetAttr` for a method of an instance whose class has custom slots. Baseline: "
        "the same class without them.",
    ),
    "hot-calls": Subject(
        hot_calls,
        "hot_calls.c",
        (FULL, ABI3),
        "Functions of `slotshim_compat.h` in an abi3 build, on the versions that have them. "
        "Baseline: the interpreter's own function, through the full API.",
    ),
    "formats": Subject(
        formats,
        "formats.c",
        (ABI3,),
        "`PyUnicode_FromFormat` through `slotshim_compat.h`. Baseline: the interpreter's own.",
    ),
    "safe-rust": Subject(
        safe_rust,
        "safe_api",
        (RUST,),
        "The crate's safe API, from Python: five calls of a method that returns a field, or five "
        "instances made and freed. Baseline: the same class as a `#[pyclass]`.",
        oldest=9,
    ),
    "scale": Subject(
        scale,
        "scale.c",
        (ABI3,),
        "`PyType_FromSlots` with many members or slots: the cost of each. The ratio is 1 for "
        "linear growth and 10 for quadratic growth.",
        (f"at {LARGE:,}", f"at {SMALL:,}"),
    ),
}


def load(build: str, path: Path) -> ModuleType:
    # A binary reads the variable when it is loaded.
    os.environ["SLOTSHIM_FALLBACK"] = "1" if build == FALLBACK else ""
    spec = importlib.util.spec_from_file_location(path.name.partition(".")[0], path)
    if spec is None or spec.loader is None:
        raise ImportError(f"{path} is not an extension module")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def main(subject: str, seconds: str, *paths: str) -> None:
    builds = {
        name: load(name, Path(path)) for name, path in (entry.split("=", 1) for entry in paths)
    }
    print(json.dumps([row.cells() for row in SUBJECTS[subject].measure(builds, float(seconds))]))


if __name__ == "__main__":
    main(*sys.argv[1:])
