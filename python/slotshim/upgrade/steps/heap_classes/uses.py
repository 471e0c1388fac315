"""Checks that every mention of a class still works once its name is a pointer, and rewrites it."""

from __future__ import annotations

from typing import Container

from slotshim.upgrade.analysis import startup
from slotshim.upgrade.analysis.reading import BY_HAND
from slotshim.upgrade.analysis.static_class import StaticClass
from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Source, Span, Spans
from slotshim.upgrade.parsing.tokens import Token

# Code that uses these depends on whether a class is static.
TELLTALES = {
    "Py_TPFLAGS_HEAPTYPE": "this code tells heap classes from static ones",
    "_Py_NewReference": "this code revives objects without a reference to their class",
}


class Uses:
    """What holds for the whole file. It is worked out once, for all classes."""

    def __init__(
        self, source: Source, classes: dict[str, StaticClass], unread: Container[StaticClass]
    ) -> None:
        self.source = source
        read = [cls for cls in classes.values() if cls not in unread]
        names = startup.trace(source, startup.entry_points(source))
        self.order = {token.start: rank for rank, token in enumerate(names)}
        replaced: list[Span] = [node for cls in read for node in cls.absorbed]
        replaced += [g.item for cls in read for g in source.globals[cls.name]]
        self.replaced = Spans(sorted(replaced, key=lambda span: span.start))
        self.constants = self._constants()
        self.pastes = self._pastes()
        self.reclassings = self._reclassings()
        # The rows of a PyType_Slot array whose functions already look after their class.
        self.heap_slots = [
            token
            for token in source.mentions("Py_tp_dealloc", "Py_tp_traverse")
            if source.previous(token) == "{"
        ]
        values = [entry for cls in read for entry in cls.entries if entry.field != "tp_base"]
        self.borrowed = {word: e.start for e in values for word in source.expanded(e.value)}

    def _constants(self) -> dict[str, int]:
        """Where each name occurs in a static initializer, by itself or through a macro."""
        source, found = self.source, {}
        spans: list[Span] = [item for item in source.items if item.kind == "declaration"]
        statics = [source.node(token).up for token in source.mentions("static")]
        spans += [node for node in statics if node.kind == "declaration"]
        for span in spans:
            if not self.replaced.around(span.start):
                found.update(dict.fromkeys(source.expanded(span), span.start))
        return found

    def _pastes(self) -> dict[tuple[str, str], int]:
        """Where a macro pastes a known beginning, or a known ending, to its argument."""
        found = {}
        for macro in self.source.macros.all:
            for left, mark, right in zip(macro.tokens, macro.tokens[1:], macro.tokens[2:]):
                if mark.text == "##":
                    found[left.text, ""] = found["", right.text] = mark.start
        return found

    def _reclassings(self) -> list[int]:
        """Where an object gets a class, other than `type`, without a reference to it."""
        source = self.source
        reads = [source.node(token).up for token in source.mentions("ob_type")]
        changes = [n.dressed().up for n in reads + source.calls("Py_TYPE") if n.is_written()]
        changes += source.calls("Py_SET_TYPE")
        return [
            change.start
            for change in changes
            if "PyType_Type" not in source.words(change) and not self._is_stand_in(change)
        ]

    def _is_stand_in(self, change: Span) -> bool:
        item = self.source.item(change.start)
        return item is not None and item.name.endswith("Py_SET_TYPE")

    def live(self, cls: StaticClass) -> list[Token]:
        """The mentions that outlast the conversion."""
        tokens = self.source.mentions(cls.name)
        return [token for token in tokens if not self.replaced.around(token.start)]

    def check_declarations(self, cls: StaticClass, context: Context) -> None:
        declarations, name = self.source.globals[cls.name], cls.name
        for declaration in declarations:
            start = declaration.item.start
            if "extern" in declaration.item.words:
                mend = "make it static if no other file needs it"
                raise Refusal(start, "it is declared extern, for other files", mend)
            if not declaration.is_alone or (
                declaration.value and declaration is not cls.definition
            ):
                raise Refusal(
                    start, "it shares a declaration, or has two", "declare it alone, once"
                )
        is_static = any(declaration.item.is_static for declaration in declarations)
        context.require_private(name, cls.definition.item, is_static)
        for cut in range(1, len(name)):
            for key in ((name[:cut], ""), ("", name[cut:])):
                if key in self.pastes and len("".join(key)) > 1:
                    why = "this macro may paste its name together"
                    raise Refusal(self.pastes[key], why, "write the name out")

    def check(self, cls: StaticClass) -> None:
        source = self.source
        for token in source.mentions(*TELLTALES):
            raise Refusal(token.start, TELLTALES[token.text], BY_HAND)
        for position in self.reclassings:
            raise Refusal(position, "an object's class is set directly", BY_HAND)
        flags = cls.get("tp_flags")
        if self.heap_slots and flags and "Py_TPFLAGS_BASETYPE" in source.expanded(flags.value):
            why = "this heap class may derive from it, and both would release or visit the class"
            raise Refusal(self.heap_slots[0].start, why, BY_HAND)
        if cls.name in self.borrowed:
            why = "one of its fields is copied into a class"
            raise Refusal(self.borrowed[cls.name], why, "write the value out")
        if cls.name in self.constants:
            why = "its address is in a static initializer, and a heap class has none until run time"
            raise Refusal(self.constants[cls.name], why, "fill that in after PyType_Ready")
        ranks = [self.order.get(ready.call.start) for ready in cls.readies]
        known = [rank for rank in ranks if rank is not None]
        if not known:
            why, mend = "the import does not ready it", "call PyType_Ready in the init function"
            raise Refusal(cls.readies[0].call.start, why, mend)
        for token in self.live(cls):
            node = source.node(token)
            if source.previous(token) != "&" and source.next(token) != ".":
                why = "its name is used as neither `&name` nor `name.field`"
                raise Refusal(token.start, why, "write that use out, or rename it")
            if self.order.get(token.start, min(known)) < min(known):
                raise Refusal(token.start, "it is used before PyType_Ready", "ready it first")
            change = node.up.dressed().up
            if source.of(change["left"]["field"]) == "tp_base":
                why = "a class that stays static derives from it"
                raise Refusal(token.start, why, "mend that class first")
            if node.up.up.kind == "field_expression" and node.up.up.is_written():
                why = "a field of one of its tables is set at run time"
                raise Refusal(token.start, why, "set it in the table's initializer")

    def rewrite(self, cls: StaticClass, changes: Changes) -> None:
        source = self.source
        direct = {ready.call for ready in cls.readies if ready.failure is None}
        for token in self.live(cls):
            is_field = source.next(token) == "."
            mark = source.tokens.after(token.end) if is_field else source.tokens.before(token.start)
            if mark and source.call_around(source.node(token).up) not in direct:
                changes.replace(mark, "->" if is_field else "")
        # A class that PyType_Ready has surely made needs nothing more where it is added.
        made = {(source.item(call.start), source.condition(call)): call.start for call in direct}
        for ready in cls.readies:
            call = ready.call
            if ready.failure is None:
                changes.replace(call, f"{cls.name}_ready()")
            elif made.get((source.item(call.start), source.condition(call)), call.end) > call.start:
                changes.wrap(call, call, f"({cls.name}_ready() < 0 ? {ready.failure} : ", ")")
        for statement in cls.absorbed:
            changes.remove(statement)
