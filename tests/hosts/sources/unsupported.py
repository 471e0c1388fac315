"""Calls every function of slotshim.h on an interpreter that the library must refuse. Runs on 3.7.

Usage: unsupported.py LIBRARY VERSION_TEXT
"""

import ctypes
import re
import sys
from pathlib import Path

# These may be called where raising is forbidden, have no way to fail, or leave it to the next call.
QUIET = "DuringGC|ManagedDict|slots_of|must_visit|_GetID|_GetInterpreter|gc_new|check_access"
QUIET += "|_type_of|_size_of|_store_|_references|FindData|_offsets|check_key|field_table|set_type"


def outcome(function, parameters):
    blank = ctypes.create_string_buffer(512)
    values = {"PyObject *": ctypes.py_object(sys), "PyTypeObject *": ctypes.py_object(list)}
    ctypes.pythonapi.Py_IncRef(values["PyObject *"])  # PyModule_Add takes a reference over.
    function.restype = None
    try:
        function(*[values.get(kind, blank if "*" in kind else 1) for kind in parameters])
    except SystemError as error:
        return str(error)
    return "returned"


def main(path, version):
    library = ctypes.PyDLL(path)
    listed = (Path(__file__).parents[2] / "abi" / "lists" / "exports.txt").read_text()
    exports = re.findall(r"^(\w+)\((.*)\)", listed, re.MULTILINE)
    # The functions of the further headers only call the interpreter, whichever it is.
    further = (Path(__file__).parents[3] / "include/slotshim").glob("*/library.h")
    declared = "".join(header.read_text() for header in further)
    exports = [export for export in exports if f"{export[0]}(" not in declared]
    message = "slotshim needs CPython 3.8 or later.*this is " + re.escape(version)
    wrong = []
    for name, parameters in exports:
        if name.startswith("Py") and not hasattr(library, name):
            continue  # The static library leaves out the plain names.
        found = outcome(library[name], [] if parameters == "void" else parameters.split(", "))
        if not re.match("returned" if re.search(QUIET, name) else message, found):
            wrong.append(f"{name}: {found}")
    if wrong or not exports:
        sys.exit("\n".join(wrong))


if __name__ == "__main__":
    main(*sys.argv[1:])
