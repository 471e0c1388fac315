"""Checks that every mention of a class still works once its name is a pointer, and rewrites it."""

from __future__ import annotations

from slotshim.upgrade.analysis import startup
from slotshim.upgrade.analysis.ownership import OBJECT_FREES
from slotshim.upgrade.analysis.static_class import StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.steps.changes import Changes


class Uses:
    """What holds for the whole file. It is worked out once, for all classes."""

    def __init__(self, changes: Changes, read: list[StaticClass]) -> None:
        self.changes, self.source = changes, changes.source
        source, words, names = self.source, self.source.words, {cls.name for cls in read}
        run = (step for step in startup.trace(source) if words[step[0]] in names)
        # For each mention that the import runs: its rank, and whether its function surely runs.
        self.order = {index: (rank, is_sure) for rank, (index, is_sure) in enumerate(run)}
        spans = [span for cls in read for span in cls.absorbed]
        spans += [found.span for cls in read for found in source.globals(cls.name)]
        self.replaced = {index for span in spans for index in span}
        values = [it.value for cls in read for it in cls.entries if it.field != "tp_base"]
        self.borrowed = {word: value.start for value in values for word in source.expanded(value)}
        # Where a macro pastes a known beginning, or a known ending, to its argument.
        marks = [index for index in range(source.code.stop, len(words)) if words[index] == "##"]
        self.beginnings = {words[index - 1]: index for index in marks}
        self.endings = {words[index + 1]: index for index in marks}
        self.missing_header = changes.neighbours.missing_header(changes.file.path)

    def live(self, cls: StaticClass) -> list[int]:
        """The mentions that outlast the conversion."""
        return [index for index in self.source.find(cls.name) if index not in self.replaced]

    def check_declarations(self, cls: StaticClass) -> None:
        source, name = self.source, cls.name
        for found in source.globals(name):
            if "extern" in found.head:
                fix = "make it static if no other file needs it"
                raise Refusal(found.span.start, "it is declared extern, for other files", fix)
            is_alone = found == cls.definition or len(found.span) == len(found.head) + 2
            if not is_alone or not found.is_plain:
                why = "it is declared twice, with a macro, or together with another variable"
                raise Refusal(found.span.start, why, "declare it alone, once")
        if self.missing_header:
            why = f"the include {self.missing_header} cannot be found or read, and may use it"
            fix = "pass that file too, or include it with <> if it is another project's"
            raise Refusal(cls.start, why, fix)
        self.changes.require_private(name, cls.start, source.is_static(name))
        self.changes.require_single_values(cls.entries)
        for free in OBJECT_FREES:
            self.changes.require_private(free, cls.start, is_static=True)
        parts = [self.beginnings.get(name[:cut]) for cut in range(2, len(name))]
        parts += [self.endings.get(name[cut:]) for cut in range(1, len(name) - 1)]
        for index in filter(None, parts):
            raise Refusal(index, "this macro may build its name with ##", "write the name in full")

    def check_constants(self, cls: StaticClass) -> None:
        source, places, macros = self.source, self.live(cls), set()
        if cls.name in self.borrowed:
            why = "one of its fields is copied into a class"
            raise Refusal(self.borrowed[cls.name], why, "write the value itself there")
        for index in places:
            macro = source.macro_at(index)
            is_static = "static" in source.words_of(source.statement_head(index))
            if is_static or not (macro or source.function_at(index)):
                why = "a static initializer uses its address, which a heap class gets at run time"
                raise Refusal(index, why, "assign the address after PyType_Ready")
            if macro and macro not in macros:
                macros.add(macro)
                places += source.find(macro.tokens[0].text)

    def check_order(self, cls: StaticClass) -> None:
        source, words, order = self.source, self.source.words, self.order
        sure = [it.mention for it in cls.readies if source.is_unconditional(it.mention)]
        sure = [it for it in sure if {*source.condition(it)} <= {*source.condition(cls.start)}]
        ranks = [order[index][0] for index in sure if index in order and order[index][1]]
        if not ranks:
            why = "an import of a module in this file might not call PyType_Ready on it"
            fix = "call it unconditionally, in the file's only init function"
            raise Refusal(cls.readies[0].mention, why, fix)
        for index in self.live(cls):
            if words[index - 1] != "&" and words[index + 1] != ".":
                why = "it is used other than as `&name` or `name.field`"
                raise Refusal(index, why, "use one of those forms, or rename it")
            if index in order and order[index][0] < min(ranks):
                raise Refusal(index, "it is used before PyType_Ready", "call PyType_Ready first")
            if "tp_base = " in " ".join(words[index - 8 : index]).rpartition(";")[2]:
                why = "a class that stays static derives from it"
                raise Refusal(index, why, "fix that class first")

    def rewrite(self, cls: StaticClass) -> None:
        source, file = self.source, self.changes.file
        direct = {ready.mention for ready in cls.readies if ready.failure is None}
        for index in self.live(cls):
            if source.words[index + 1] == ".":
                file.replace(index + 1, "->")
            elif index not in direct:
                file.replace(index - 1, "")
        for ready in cls.readies:
            first, last = ready.call.start, ready.call[-1]
            if ready.failure is None:
                self.changes.replace(ready.call, f"{cls.name}_ready()")
            else:
                file.wrap(first, last, f"({cls.name}_ready() < 0 ? {ready.failure} : ", last, ")")
        for statement in cls.absorbed:
            file.remove(*source.extent(statement))
