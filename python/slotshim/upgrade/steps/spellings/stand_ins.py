"""Removes a project's own versions of the CPython names that slotshim's headers supply."""

from __future__ import annotations

import re
from bisect import bisect_left
from typing import Tuple

from slotshim.upgrade import supplied
from slotshim.upgrade.analysis.units import File, Units
from slotshim.upgrade.parsing.outline import Outline
from slotshim.upgrade.steps.spellings import header

Span = Tuple[int, int]

# Every supported CPython has the first four. The two flags work on every version, so the 0 that
# a program gives them on old ones can go.
ALSO = """
    Py_TYPE Py_SIZE Py_REFCNT PyVarObject_HEAD_INIT
    Py_TPFLAGS_IMMUTABLETYPE Py_TPFLAGS_DISALLOW_INSTANTIATION
"""
# What each of `header.HEADERS` adds.
ADDED = ("", ALSO + supplied.SLOTSHIM, supplied.COMPAT, supplied.FULL)
# The code that sizes the classes agrees with the project's version of these, not with ours.
LAYOUT = ("PyObject_GetTypeData", "PyType_GetTypeDataSize", "PyObject_GetItemData")
SUPPLIED = {*" ".join([*ADDED, supplied.CONSTANTS]).split()}
GUARD = re.compile(r"PY_\w*VERSION\w*|Py_LIMITED_API|Py_GIL_DISABLED")
OTHER_PYTHON = re.compile("PYPY|GRAAL")
BLANK = re.compile(r"(\s|/\*((?!\*/).)*\*/|//[^\n]*\n)*", re.DOTALL)


def definitions(code: Outline, name: str) -> list[Span]:
    """The macros and functions of that name that some build compiles, with their prototypes."""
    spans, is_defined = [], False
    for index in code.find(name):
        end = code.closers.get(index + 1, index) + 1
        has_type = code.is_name(index - 1) or code.words[index - 1] in ("*", ")")
        is_declared = has_type and code.words[index + 1] == "(" and code.scope(index) == "file"
        if is_declared and not code.macro_at(index) and code.words[end] in (";", "{"):
            is_defined |= end in code.closers
            first = code.tokens[code.declaration_start(index)]
            spans.append((first.start, code.tokens[code.closers.get(end, end)].end))
    spans = spans * is_defined + [(it.start, it.end) for it in code.macros.get(name, [])]
    return [span for span in spans if code.lines.branch(span[0]).live]


def with_empty_groups(code: Outline, spans: list[Span]) -> list[Span]:
    """Widens the spans to each `#if` that holds nothing else."""
    groups = {it.group for start, _ in spans for it in code.branches(start) if it.group}
    spans = sorted({*spans})
    for group in sorted(groups, key=lambda group: group.directives[-1].end):
        start, end = group.directives[0].start, group.directives[-1].end
        inner = slice(bisect_left(spans, (start, 0)), bisect_left(spans, (end, 0)))
        parts = sorted([*spans[inner], *((it.start, it.end) for it in group.directives)])
        if all(BLANK.fullmatch(code.text, a[1], b[0]) for a, b in zip(parts, parts[1:])):
            spans[inner] = [(start, end)]
    return spans


def keep(file: File, name: str, position: int) -> None:
    """Withdraws the header's macro, so that the file's own version stays in use."""
    code = file.code
    if not any(it.word == "undef" and it.argument == name for it in code.directives):
        tests = [it.group.directives[0] for it in code.branches(position) if it.group]
        asking = [it.start for it in tests if name in (token.text for token in it.tokens)]
        file.add_line(min([position, *asking]), f"#undef {name}")
    why = "slotshim's version aligns to max_align_t, and could overrun a class sized for this one"
    fix = "to switch, give each class a negative basicsize, and delete this one and its #undef"
    file.note(position, f"your own {name} was kept: {why}; {fix}")


def objection(code: Outline, span: Span, is_whole_project: bool) -> str | None:
    tests, text = code.tests(span[0]), code.text[span[0] : span[1]]
    if OTHER_PYTHON.search(tests):
        return "slotshim backports nothing on PyPy and GraalPy; compile it only for those"
    if not any(word in SUPPLIED or GUARD.fullmatch(word) for word in tests.split()):
        why = "no #if tests the version or the name, so it may not be a backport"
        return f"{why}; delete it if it is one, or else rename it"
    if not is_whole_project and not re.match(r"#|[^({]*\b(static\b|Py_LOCAL)", text):
        return "other files may call it; delete it when they all include slotshim's header"
    return None


def remove_from(file: File, names: set[str], is_whole_project: bool) -> None:
    code, unwanted = file.code, []
    # A constant can go only if it has the same value as ours, as CPython's private spelling does.
    aliases = {name for name, found in code.macros.items() if found[0].argument == f"{name}_{name}"}
    aliases &= SUPPLIED if is_whole_project else set()
    for name in names & {*code.places, *code.macros} | aliases:
        spans = definitions(code, name)
        reasons = {span: objection(code, span, is_whole_project) for span in spans}
        if spans and name in LAYOUT:
            keep(file, name, min(spans)[0])
        elif any(reasons.values()):
            for span in filter(reasons.get, spans):
                file.note(span[0], f"your own {name} was kept: {reasons[span]}")
        elif spans:
            withdrawn = [it for it in code.directives if it.word == "undef" and it.argument == name]
            unwanted += spans + [(it.start, it.end) for it in withdrawn]
    for start, end in with_empty_groups(code, unwanted):
        file.remove(start, end)


def run(units: Units, is_whole_project: bool) -> None:
    for file in units.matching("Py"):
        level = header.level(units.together[file] if is_whole_project else units.unit[file])
        if file.is_given or is_whole_project:
            remove_from(file, {*" ".join(ADDED[: level + 1]).split()}, is_whole_project)
