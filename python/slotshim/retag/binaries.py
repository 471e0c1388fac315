"""Finds the binaries that use CPython, and reads what each was built for."""

from __future__ import annotations

import posixpath
import re
from dataclasses import dataclass

from slotshim.retag import pe

# include/slotshim/mark.h writes this. The last byte is the minor version of the floor.
MARK = re.compile(rb"slotshim abi3t mark\x00\x03(.)", re.DOTALL)

LIBRARY = re.compile(r"\.(so(\.\d+)*|dylib|dll|pyd)$", re.IGNORECASE)
# The part of a module's suffix that keeps some interpreters from loading it.
ABI_SUFFIX = re.compile(r"\.(cpython-3|cp3|abi3)[\w.-]*(?=\.(so|pyd)$)")
# slotshim's shared library serves every CPython. Tools that vendor it add a hash to its name.
OWN_LIBRARY = re.compile(r"(lib)?slotshim(-[0-9a-f]+)?\.(so|dylib|dll)")
# The headers call this function, which reads that variable. The shared library is named instead.
NEEDS_LIBRARY = re.compile(rb"\x00_?slotshim_field_table\x00")
HAS_LIBRARY = re.compile(rb"SLOTSHIM_FALLBACK|slotshim(-[0-9a-f]+)?\.(so|dylib|dll)")

# A name in a table of symbols, such as PyInit_spam or _Py_Dealloc. Mach-O adds an underscore.
PYTHON_SYMBOL = re.compile(rb"\x00_{0,2}Py[A-Za-z]*_\w+\x00")
PYTHON_DLL = re.compile(r"(lib)?python3[\w.]*\.dll")
LIBPYTHON = re.compile(
    rb"(libpython3\.\d+[\w-]*\.(?:so[.\d]*|dylib)|PythonT?\.framework/Versions/3\.\d+/PythonT?)\x00"
)


@dataclass(frozen=True)
class Binary:
    name: str
    is_for_windows: bool
    is_own_library: bool
    # The minor version in its mark. Source files may differ, and then the highest counts.
    floor: int | None
    # The libraries of CPython that it is linked to.
    linked: frozenset[str]
    # Whether it calls slotshim's library without containing it or linking to it.
    lacks_library: bool


def plain_name(name: str) -> str:
    """The name under which every CPython finds the module. Other files keep theirs."""
    return ABI_SUFFIX.sub("", name)


def examine(name: str, data: bytes) -> Binary | None:
    """Returns None for a file that does not depend on CPython, such as a vendored C library."""
    if not LIBRARY.search(name):
        return None
    is_for_windows = data.startswith(b"MZ")
    if is_for_windows:
        linked = frozenset(filter(PYTHON_DLL.fullmatch, pe.imported_dlls(data)))
    else:
        linked = frozenset(library.decode() for library in LIBPYTHON.findall(data))
    is_named_as_module = name.endswith(".pyd") or plain_name(name) != name
    if not (is_named_as_module or (linked if is_for_windows else PYTHON_SYMBOL.search(data))):
        return None
    is_own_library = bool(OWN_LIBRARY.fullmatch(posixpath.basename(name)))
    floor = max(map(ord, MARK.findall(data)), default=None)
    lacks_library = bool(NEEDS_LIBRARY.search(data) and not HAS_LIBRARY.search(data))
    return Binary(name, is_for_windows, is_own_library, floor, linked, lacks_library)
