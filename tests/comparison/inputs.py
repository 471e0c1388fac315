"""Records whether a constructor leaves the caller's C data alone, and reads it afresh."""

import ctypes
import itertools

from values import ADDRESSES

from modules import execute

import capi as c

# The interpreter itself writes to the other fields of a definition.
AUTHORS_FIELDS = ["name", "doc", "size", "methods", "slots", "traverse", "clear", "free"]
EXEC_IDS = (2, c.ID["mod_exec"])


def contents(data):
    if isinstance(data, c.ModuleDef):
        return [(f"m_{field}", getattr(data, field)) for field in AUTHORS_FIELDS]
    return [(type(data).__name__, bytes(data))]


class Inputs:
    """The C data of one step, as it was before the constructor saw it."""

    def __init__(self, kept):
        self.data = [value for value in kept if isinstance(value, c.C_DATA)]
        self.before = self.read()

    def read(self):
        return [part for data in self.data for part in contents(data)]

    def changed(self):
        return {name for (name, old), (_, new) in zip(self.before, self.read()) if old != new}

    def exec_slots(self):
        table = ctypes.cast(dict(self.before)["m_slots"], ctypes.POINTER(c.LegacySlot))
        rows = itertools.takewhile(lambda row: row.id, map(table.__getitem__, itertools.count()))
        return [row for row in rows if row.id in EXEC_IDS]


def edit_and_repeat(record, world, step, inputs, make):
    """Makes a second module from the same definition, whose last exec slot now fails."""
    for row in inputs.exec_slots()[-1:]:
        original, row.value = row.value, ADDRESSES["fail"]
        record.attempt("exec after an edit", lambda: execute(world, step, make()))
        row.value = original
