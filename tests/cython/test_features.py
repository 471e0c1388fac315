"""One binary of features.pyx does what Cython's ordinary build does, in every interpreter."""

import re

import pytest

from ci import cython
from python.toolchain import ToolchainError
from tests.cython.building import (
    CLAIM,
    FULL,
    SOURCES,
    SUPPORTED,
    TESTED,
    Recipe,
    execute,
    headers_of,
)
from tests.support.shared import audit_abi, defined_symbols, on_each, run

long = pytest.mark.long
POSES = ("-Wl,--wrap=Py_GetVersion", str(CLAIM))


def passes(python, binary, **variables):
    printed = execute(python, [binary], "-Xdev", SOURCES / "use_features.py", **variables)
    assert re.search(r"^OK", printed, re.MULTILINE), printed
    assert "Warning" not in printed, printed


def usual(builder):
    return builder.build("features", Recipe(headers_of(), flags=("-O1", *POSES)))


@on_each(SUPPORTED)
def test_one_binary_passes(builder, python):
    passes(python, usual(builder))


@on_each([python for python in SUPPORTED if python.minor in (9, 15) and not python.debug])
def test_it_passes_on_the_fallback(builder, python):
    passes(python, usual(builder), SLOTSHIM_FALLBACK=1)


@on_each([python for python in SUPPORTED if python.minor == 15 and not python.debug])
def test_it_passes_on_a_later_cpython(builder, python):
    claim = f"3.16.0 {'free-threading build ' * python.free_threaded}(main)"
    passes(python, usual(builder), CLAIMED_VERSION=claim)


def test_it_imports_only_the_stable_abi_and_never_sets_ob_type(builder):
    binary = usual(builder)
    audit_abi(binary, floor="3.9")
    held = defined_symbols(binary, "--no-demangle")
    assert "slotshim_reserved_from_spec" in held
    assert "slotshim_set_type" not in held


@long
@pytest.mark.parametrize("minor, free_threaded", [(9, False), (15, False), (14, True)])
def test_the_ordinary_build_passes_too(builder, minor, free_threaded):
    python = headers_of(minor, free_threaded)
    passes(python, builder.build("features", Recipe(python, FULL, flags=("-O1", "-fopenmp"))))


VARIANTS = {
    **{f"cython-{version}": (9, False, {"version": version}) for version in TESTED[:-1]},
    **{f"headers-3.{minor}": (minor, False, {}) for minor in range(10, 16)},
    "headers-3.14t": (14, True, {}),
    **{f"floor-3.{minor}": (15, False, {"floor": minor}) for minor in range(10, 16)},
    "O3": (15, False, {"flags": ("-O3", "-DNDEBUG", "-flto", "-fopenmp")}),
    "clang": (15, False, {"compiler": "clang", "flags": ("-O1",)}),
    "c++": (12, False, {"compiler": "c++", "options": ("--cplus",)}),
    "clang++": (9, False, {"compiler": "clang++", "options": ("--cplus",)}),
    "profile": (13, False, {"options": ("-Xprofile=True",)}),
    "module-state": (13, False, {"flags": ("-DCYTHON_USE_MODULE_STATE=1",)}),
}


@long
@pytest.mark.parametrize("variant", VARIANTS)
def test_other_builds_pass(builder, variant):
    minor, free_threaded, changes = VARIANTS[variant]
    recipe = Recipe(headers_of(minor, free_threaded), **changes)
    binary = builder.build("features", recipe)
    audit_abi(binary, floor=f"3.{recipe.floor}")
    for python in SUPPORTED:
        # A debug build may come with an older libc. At floor 3.12 it also stops at an assertion in
        # Cython's own code, when an object that is not awaitable is awaited.
        if python.minor >= recipe.floor and not python.debug:
            passes(python, binary)


def test_cpython_datetime_can_be_cimported(builder):
    # Cython warns of this file under the limited API.
    recipe = Recipe(headers_of(), flags=("-Wno-cpp",))
    binary = builder.build("dates", recipe)
    code = "import dates, datetime; print(dates.new_year(datetime.date(2020, 5, 6)))"
    for python in SUPPORTED:
        assert execute(python, [binary], "-Werror", "-c", code) == "2021-01-01"


REFUSED = {
    "date": ("from cpython.datetime cimport date\ncdef class Day(date): pass", "incomplete type"),
    "list": ("cdef class Items(list): pass", "PyListObject"),
    "exception": ("cdef class Error(Exception): pass", "PyBaseExceptionObject"),
    "array": ("from cpython.array cimport array\ncdef array values", "incomplete type"),
    "undeclared": (
        "from cpython.memoryview cimport *\nPyMemoryView_GET_BUFFER(None)",
        "implicit declaration",
    ),
    "mutex": (
        "cimport cython\ncdef cython.pymutex lock\nwith cython.critical_section(&lock): pass",
        "critical_section|BeginMutex",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_the_manual_lists_does_not_compile(builder, case, tmp_path):
    code, phrase = REFUSED[case]
    (tmp_path / "refused.pyx").write_text(code)
    source = cython.translate(TESTED[-1], tmp_path / "refused.pyx", tmp_path / "refused.c", "-3")
    command = builder.command(source, Recipe(headers_of(), flags=("-Wno-error", "-fsyntax-only")))
    with pytest.raises(ToolchainError, match=f"error: .*({phrase})"):
        run(*command)


def test_except_star_needs_floor_3_11(builder):
    python = headers_of(11)
    with pytest.raises(ToolchainError, match=r"except\* needs SLOTSHIM_TARGET_ABI3T=0x030B0000"):
        builder.build("groups", Recipe(python))
    binary = builder.build("groups", Recipe(python, floor=11))
    assert execute(python, [binary], "-c", "import groups; print(groups.caught())") == "1"


def test_a_plain_c_file_of_the_extension_may_drop_the_gil(builder, tmp_path):
    source = tmp_path / "plain.c"
    source.write_text("void *gil = Py_MOD_GIL_NOT_USED;")
    assert "gil = ((void *)1);" in run(*builder.command(source, Recipe(headers_of()))[:-3], "-E")
