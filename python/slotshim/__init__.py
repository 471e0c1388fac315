"""Where slotshim's headers and libraries are. An extension needs this only while it is built."""

import sys
from pathlib import Path

__all__ = [
    "get_cmake_dir",
    "get_include",
    "get_link_args",
    "get_pkgconfig_dir",
    "get_shared_library",
    "get_static_library",
]

_PACKAGE = Path(__file__).resolve().parent


def get_include() -> str:
    """The folder that holds slotshim.h."""
    return str(_PACKAGE / "include")


def get_static_library() -> str:
    """The library to link into an extension, which then needs nothing at run time."""
    return str(_PACKAGE / "lib" / ("slotshim.lib" if sys.platform == "win32" else "libslotshim.a"))


def get_link_args() -> "list[str]":
    """Flags that make the linker leave out the parts of the static library that are not used."""
    # Microsoft's linker does so by default, unless it is given /DEBUG.
    flags = {"win32": [], "darwin": ["-Wl,-dead_strip"]}
    return flags.get(sys.platform, ["-Wl,--gc-sections"])


def get_shared_library() -> str:
    """The library for ctypes, cffi and other languages."""
    names = {"win32": "slotshim.dll", "darwin": "libslotshim.dylib"}
    return str(_PACKAGE / "lib" / names.get(sys.platform, "libslotshim.so"))


def get_cmake_dir() -> str:
    """The value of slotshim_DIR for CMake's find_package."""
    return str(_PACKAGE / "cmake")


def get_pkgconfig_dir() -> str:
    """The folder that holds slotshim.pc, for PKG_CONFIG_PATH."""
    return str(_PACKAGE / "pkgconfig")
