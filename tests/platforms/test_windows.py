"""CPython for Windows, under wine. This needs Debian 12 on x86-64, clang and micromamba."""

import functools
import re

import pytest

from ci.platforms.windows import compilers, wine
from ci.platforms.windows.interpreters import SERIES, Interpreter
from python.toolchain import ROOT
from tests.platforms import behaviour, comparison
from tests.platforms.windows_builds import FLAGS, Builds
from tests.support.shared import run

COMPILERS = {"clang_cl": compilers.ClangCl, "mingw": compilers.MinGW}
EXAMPLES = sorted(ROOT.glob("examples/*.c"))
# The Python package ships the archive for MSVC.
QUICK = {("clang_cl", "abi3", "3.8"), ("clang_cl", "abi3", "3.14"), ("clang_cl", "abi3t", "3.13t")}
# The GNU words that clang takes even in its MSVC mode become errors, as they are for MSVC.
WITHOUT_GNU_WORDS = """
#include <Python.h>
#include <stddef.h>
#undef __restrict__
#pragma GCC poison __alignof__ __asm__ __attribute__ __builtin_expect __extension__
#pragma GCC poison __inline__ __restrict__ __typeof__
"""


@pytest.fixture(scope="module")
def builds_of(tmp_path_factory):
    with wine.session():
        yield functools.cache(lambda name: Builds(COMPILERS[name](), tmp_path_factory.mktemp(name)))


def each_build(with_gil, without_gil, quick=()):
    """Runs a test for each compiler and series, with the APIs given for that kind of series."""
    cases = [
        (compiler, api, series)
        for compiler in COMPILERS
        for series in SERIES
        for api in (without_gil if series.endswith("t") else with_gil)
    ]
    cases = [pytest.param(*it, marks=[] if it in quick else [pytest.mark.long]) for it in cases]
    return pytest.mark.parametrize("compiler, api, series", cases)


@each_build(FLAGS, ["full", "abi3t"], QUICK)
def test_examples(builds_of, compiler, api, series):
    folder = builds_of(compiler).extensions(EXAMPLES, api, series)
    print(Interpreter(series).run(wine.path(ROOT / "examples/use.py"), modules=folder))


@pytest.mark.long
@pytest.mark.parametrize("compiler", COMPILERS)
@pytest.mark.parametrize("built_for, series", [("3.13", "3.14t"), ("3.14t", "3.13")])
def test_a_binary_for_the_other_kind_of_build_is_refused(builds_of, compiler, built_for, series):
    folder = builds_of(compiler).extensions(EXAMPLES, "abi3t", built_for)
    code = "try: import sublist\nexcept ImportError as error: print(error)"
    assert Interpreter(series).run("-c", code, modules=folder).startswith("DLL load failed")


@behaviour.each_module
@each_build(["abi3", "full"], ["full"])
def test_behaviour(builds_of, compiler, api, series, module):
    builds = builds_of(compiler)
    folder = builds.extensions(sorted(behaviour.SOURCES.iterdir()), api, series)
    arguments, dll = [wine.path(behaviour.RUNNER), module], wine.path(builds.dll)
    # slotshim.dll needs python3.dll, which a free-threaded build lacks.
    variables = {"PYTHON_GIL": "0"} if series.endswith("t") else {"SLOTSHIM_SHARED_LIBRARY": dll}
    behaviour.summarize(Interpreter(series).run(*arguments, modules=folder, **variables))


@comparison.each_header
@each_build(["abi3", "full"], ["abi3t", "full"])
def test_compat(builds_of, tmp_path_factory, compiler, api, series, header):
    source, record, variables = comparison.reference(header, tmp_path_factory.getbasetemp())
    folder = builds_of(compiler).extensions([source], api, series)
    arguments = wine.path(comparison.DRIVER), "compare", wine.path(record)
    print(Interpreter(series).run(*arguments, modules=folder, **variables))


@pytest.mark.parametrize("headers", ["3.8", "3.14"])
@pytest.mark.parametrize("dll, flags", [("python3", []), ("python3t", ["-DPy_GIL_DISABLED=1"])])
def test_the_headers_choose_the_import_library(builds_of, headers, dll, flags, tmp_path):
    """None of CPython's is named, and both can be found."""
    builds, include = builds_of("clang_cl"), Interpreter(headers).include
    compiled, output = tmp_path / "counted.obj", tmp_path / "counted.pyd"
    builds.compiler.compile(ROOT / "examples/counted.c", compiled, include, FLAGS["abi3t"] + flags)
    # The C runtime is the one that `ClangCl` names.
    linker = [word for word in builds.compiler.linker if word != "/nodefaultlib"]
    linker += ["/nodefaultlib:msvcrt", "/nodefaultlib:libcmt", "/dll", f"/out:{output}"]
    linker += [f"/libpath:{Interpreter(series).libraries}" for series in ("3.8", "3.13t")]
    run(*linker, compiled, builds.archive)
    assert re.findall(rb"python3\w*(?=\.dll)", output.read_bytes()) == [dll.encode()]


@pytest.mark.long
@pytest.mark.parametrize("series", ["3.8", "3.11", "3.14", "3.13t"])
def test_everything_compiles_without_gnu_extensions(series, tmp_path):
    prelude = tmp_path / "prelude.h"
    prelude.write_text(compilers.MSVC_PRELUDE + WITHOUT_GNU_WORDS)
    includers = [tmp_path / f"{header.stem}.c" for header in ROOT.glob("include/*.h")]
    for includer in includers:
        includer.write_text(f'#include "{includer.stem}.h"\n')
    # -Wshorten-64-to-32 stands for C4244 and C4267, which MSVC gives at /W3.
    command = ["clang", "--driver-mode=cl", f"--target={compilers.ClangCl().target}", "/Zs", "/W4"]
    command += ["/WX", "-Wgnu", "-Wshorten-64-to-32", f"/FI{prelude}", f"/I{ROOT / 'include'}"]
    command += [f"/clang:{compilers.C_LIBRARY}", f"/imsvc{Interpreter(series).include}"]
    checked = ["-Wpedantic", "-DSLOTSHIM_DLL", "-DSLOTSHIM_CHECKED"]
    for api in [["-DPy_GIL_DISABLED=1"]] if series.endswith("t") else [[], FLAGS["abi3"]]:
        run(*command, *api, "/TC", "/std:c11", "--", *EXAMPLES, *behaviour.SOURCES.glob("*.c"))
        run(*command, *api, "/TC", "/std:c11", *checked, "--", *includers)
        run(*command, *api, "/TP", "/std:c++14", "-Wpedantic", "--", *includers)
        run(*command, *api, "/TP", "/std:c++20", *checked, "--", *includers)
