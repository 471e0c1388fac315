"""Replaces reads of the time zone of a datetime or a time, which the limited API hides."""

from slotshim.upgrade.analysis.units import Units
from slotshim.upgrade.steps.spellings import accessors

KINDS = {"PyDateTime_DateTime": "DATE", "PyDateTime_Time": "TIME"}


def run(units: Units) -> None:
    for file in units.matching(r"->\s*(has)?tzinfo"):
        code = file.code
        for index in code.find("tzinfo", "hastzinfo"):
            first, last, field = (
                code.operand_start(index - 2) or index,
                index - 2,
                code.words[index],
            )
            # A name, or a cast of one: CPython's macro evaluates its argument twice.
            is_plain = code.words[index - 1] == "->" and last - first in (0, 6)
            kind = is_plain and KINDS.get(accessors.declared_type(code, first, last))
            getter = f"PyDateTime_{kind}_GET_TZINFO"
            if not kind or getter in units.macros or accessors.is_changed(code, first, index):
                continue
            if not accessors.has_own_member(units, file, field):
                before, after = ("(", " != Py_None)") if field == "hastzinfo" else ("", "")
                file.wrap(first, last, f"{before}{getter}(", index, f"){after}")
