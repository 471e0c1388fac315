"""Makes a family's instances release and visit their class, which a heap class's instances own.

The function that frees the object releases the class, and the last tp_traverse of the family
visits it. A function that chains to its base's leaves both to that one, so each happens once.
"""

from __future__ import annotations

from slotshim.upgrade.analysis.ownership import FREES, aliases
from slotshim.upgrade.analysis.static_class import BY_HAND, StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Function, Source
from slotshim.upgrade.steps.changes import Changes


def find_functions(source: Source, family: list[StaticClass], field: str) -> dict[str, Function]:
    found = {}
    for cls in family:
        entry = cls.get(field)
        name = source.target(entry.value) if entry else ""
        function = source.function(name)
        if entry and field == "tp_dealloc" and name in FREES:
            # A heap class's default does the same, and releases the class.
            cls.entries.remove(entry)
        elif entry and not (function and function.parameters):
            why = f"its {field} is not a single, parsable function in this file"
            raise Refusal(entry.value.start, why, BY_HAND)
        elif function:
            found[name] = function
    return found


def calls_on_self(source: Source, function: Function) -> list[int]:
    """The last name of the callee, in each call whose first argument is the object."""
    names = aliases(source, function)
    callees = [at for at in function.body if source.is_name(at) and source.words[at + 1] == "("]
    return [at for at in callees for it in source.parts(at + 1)[:1] if source.target(it) in names]


def chains(source: Source, call: int, field: str, family: list[StaticClass]) -> bool:
    """Whether this calls the field's function of a class in the family."""
    entries = {cls.name: cls.get(field) for cls in family}
    if source.words[call] != field:
        return any(it and source.target(it.value) == source.words[call] for it in entries.values())
    if source.words[call - 1] != "." or not entries.get(source.words[call - 2]):
        why = f"cannot tell which class's {field} this calls"
        raise Refusal(call, why, "call the base's function by its name")
    return True


def insert_first(changes: Changes, function: Function, text: str) -> None:
    source, first = changes.source, function.body.start + 1
    brace, start = source.tokens[first - 1], source.tokens[first].start
    gap = f"\n{changes.indent}" if "\n" in source.text[brace.end : start] else " "
    changes.file.splice(brace.end, brace.end, gap + text)


def release(changes: Changes, function: Function, frees: list[int], ends: list[int]) -> None:
    """`ends` holds the calls that free the object, themselves or through a base's function."""
    source, fix = changes.source, f"{BY_HAND}, and decref the class after tp_free"
    is_plain = all(
        source.is_unconditional(call) and source.words[source.closers[call + 1] + 1] == ";"
        for call in ends
    )
    if not ends or not is_plain or len({source.condition(call) for call in ends}) < len(ends):
        why = f"{function.name} does not free the object exactly once, in its outermost block"
        raise Refusal(function.start, why, fix)
    above = source.expanded(range(function.body.start, max(ends)))
    # The one way out that needs no release is that for an object which its finalizer revived.
    exits = above.count("return") + above.count("goto")
    if exits > above.count("PyObject_CallFinalizerFromDealloc"):
        why = f"{function.name} may return without freeing the object, as for a free list"
        raise Refusal(function.start, why, fix)
    name, taken = "cls", [*source.expanded(function.body), *function.parameters]
    while name in taken:
        name += "_"
    if frees:
        this = function.parameters[0]
        insert_first(changes, function, f"PyTypeObject *{name} = Py_TYPE({this});")
    for call in frees:
        statement = range(source.operand_start(call) or call, source.closers[call + 1] + 2)
        changes.insert_after(statement, f"SlotShim_RELEASE_TYPE({name});")


def visit(changes: Changes, function: Function) -> None:
    this, *others = function.parameters
    if others != ["visit", "arg"] or not this.isidentifier():
        why = f"{function.name} must visit the class, and Py_VISIT needs its usual parameters"
        raise Refusal(function.start, why, "name them self, visit and arg")
    insert_first(changes, function, f"SlotShim_VISIT_TYPE({this});")


def check_chain(source: Source, function: Function, calls: list[int]) -> None:
    """The base's tp_traverse visits the class, so every whole traversal must call it once."""
    call, above = calls[0], " ".join(source.words[function.start : calls[0]])
    is_compiled = source.condition(call) == source.condition(function.start)
    is_sure = is_compiled and source.is_unconditional(call)
    if len(calls) > 1 or not is_sure or any(it in above for it in ("return 0 ;", "goto", "||")):
        why = f"{function.name} might not call its base's tp_traverse exactly once"
        why += " to visit the class"
        raise Refusal(call, why, "call it first, unconditionally")


def check_callers(
    changes: Changes, family: list[StaticClass], field: str, names: list[str], chained: set[int]
) -> None:
    """Any other caller would now release or visit the class without knowing it."""
    source = changes.source
    allowed = chained | {at for cls in family for entry in cls.entries for at in entry.value}
    for name in names:
        own = source.declarations[name]
        changes.require_private(name, own[0], source.is_static(name))
        for index in source.find(name):
            is_trashcan = source.words[source.caller(index)] == "Py_TRASHCAN_BEGIN"
            if index not in allowed and index not in own and not is_trashcan:
                why = f"{name} is also used here, but would now have to decref or visit the class"
                raise Refusal(index, why, "move the shared part to another function")
    for index in source.find(*(cls.name for cls in family)):
        is_read = source.reads(index + 1, f". {field}") and source.words[index + 3] != "="
        if is_read and index + 2 not in allowed:
            raise Refusal(index, f"its {field} is also used here", BY_HAND)


def rewrite(changes: Changes, family: list[StaticClass]) -> None:
    source = changes.source
    for cls in family:
        # A heap class does not inherit tp_dealloc. Its default would clear the members first.
        if cls.base and not cls.get("tp_dealloc"):
            cls.entries += filter(None, [cls.base.get("tp_dealloc")])
    for field in ("tp_dealloc", "tp_traverse"):
        functions, chained = find_functions(source, family, field), set()
        for function in functions.values():
            calls = calls_on_self(source, function)
            own = [call for call in calls if chains(source, call, field, family)]
            chained.update(own)
            if field == "tp_dealloc":
                frees = [call for call in calls if source.words[call] in FREES]
                release(changes, function, frees, frees + own)
            elif own:
                check_chain(source, function, own)
            else:
                visit(changes, function)
        check_callers(changes, family, field, list(functions), chained)
