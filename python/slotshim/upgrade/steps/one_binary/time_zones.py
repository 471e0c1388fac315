"""Replaces reads of the time zone of a datetime or a time, which the limited API hides."""

from slotshim.upgrade.analysis.units import Units
from slotshim.upgrade.steps.spellings import accessors

GETTERS = {
    "PyDateTime_DateTime": "PyDateTime_DATE_GET_TZINFO",
    "PyDateTime_Time": "PyDateTime_TIME_GET_TZINFO",
}


def run(units: Units) -> None:
    for file in units.matching(r"->\s*(has)?tzinfo"):
        code = file.code
        for index in code.find("tzinfo", "hastzinfo"):
            first, last, field = code.operand_start(index - 2) or index, index - 2, code.words[index]
            # A name, or a cast of one: CPython's macro evaluates its argument twice.
            is_plain = code.words[index - 1] == "->" and last - first in (0, 6)
            getter = is_plain and GETTERS.get(accessors.declared_type(code, first, last))
            if not getter or getter in units.macros or accessors.is_changed(code, first, index):
                continue
            if not accessors.has_own_member(units, file, field):
                before, after = ("(", " != Py_None)") if field == "hastzinfo" else ("", "")
                file.wrap(first, last, f"{before}{getter}(", index, f"){after}")
