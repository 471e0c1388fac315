"""Includes slotshim's header in place of Python.h."""

from __future__ import annotations

from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.parsing.preprocessor import Directive
from slotshim.upgrade.parsing.source import Source

HEADERS = ("Python.h", "slotshim.h", "slotshim_compat.h")


def included_name(directive: Directive) -> str:
    return directive.argument.strip('<>"')


def includes(source: Source) -> list[Directive]:
    found = [directive for directive in source.directives.all if directive.word == "include"]
    return [directive for directive in found if source.branch(directive.start).live]


def check_lengths(changes: Changes) -> None:
    source = changes.source
    if "PY_SSIZE_T_CLEAN" in source.text:
        return
    callees = ("PyArg_ParseTuple", "PyArg_ParseTupleAndKeywords", "Py_BuildValue")
    for call in source.calls(*callees):
        if any(word.startswith('"') and "#" in word for word in source.words(call)):
            why = "the header makes its length a Py_ssize_t"
            mend = "check the variable's type, then define PY_SSIZE_T_CLEAN"
            changes.note(call.start, "a `#` format", why, mend)


def run(changes: Changes, context: Context) -> None:
    source = changes.source
    wanted = "slotshim_compat.h" if context.abi3 else "slotshim.h"
    directives = includes(source)
    direct = [directive for directive in directives if included_name(directive) in HEADERS]
    indirect = [d for d in directives if context.neighbours.leads_to(included_name(d), HEADERS)]
    if not {wanted, HEADERS[-1]} & {included_name(directive) for directive in direct}:
        for directive in direct:
            changes.splice(directive.tokens[0].start, directive.tokens[-1].end, f'"{wanted}"')
        if indirect and not direct:
            changes.insert(indirect[0].end, f'\n#include "{wanted}"')
        elif not direct and source.mentions("PyObject", "PyTypeObject"):
            why = "it is not clear where the file gets Python.h"
            changes.note(0, "the include is not added", why, f'add #include "{wanted}" there')
    check_lengths(changes)
