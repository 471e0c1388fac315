"""CPython for Windows, under wine. This needs Debian 12 on x86-64, clang and micromamba."""

import functools
import re

import pytest

from ci.platforms.rust import in_tools
from ci.platforms.windows import compilers, wine
from ci.platforms.windows.interpreters import SERIES, Interpreter
from python.toolchain import ROOT, ToolchainError
from tests.packaging import wheels
from tests.packaging.workshop import MEASURE, SOURCES, pinned_pip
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
# From 3.12 the module `platform` asks WMI, which aborts under this wine. It can do without.
RUN_PIP = """
import runpy, sys
sys.modules["_wmi"] = None
runpy.run_module("pip", run_name="__main__")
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


def own_wheel(folder, modules):
    """A wheel for one version, as a backend would make it of these binaries."""
    files = {f"{name}.cp312-win_amd64.pyd": file.read_bytes() for name, file in modules.items()}
    return wheels.pack(folder, files, "cp312-cp312-win_amd64")


def measure(builds, api, series):
    return builds.extensions([MEASURE], api, series) / "measure.pyd"


def pip_install(series, wheel, site, tmp_path_factory):
    minor = int(series.rstrip("t").split(".")[1])
    pip = pinned_pip(minor, tmp_path_factory.getbasetemp())
    options = ["--isolated", "--no-index", "--no-compile", "--disable-pip-version-check"]
    options += [f"--target={wine.path(site)}", wine.path(wheel)]
    Interpreter(series).run("-c", RUN_PIP, "install", *options, modules=pip)


@each_build(["abi3t"], ["abi3t"], QUICK)
def test_pip_installs_the_retagged_wheel(
    builds_of, compiler, api, series, tmp_path, tmp_path_factory
):
    own = own_wheel(tmp_path, {"measure": measure(builds_of(compiler), api, series)})
    wheel, site = wheels.retag(own, tmp_path / "one"), tmp_path / "site"
    tag = "cp313-abi3t" if series.endswith("t") else "cp38-abi3"
    assert wheel.name == f"demo-1.0-{tag}-win_amd64.whl"
    pip_install(series, wheel, site, tmp_path_factory)
    assert (site / "measure.pyd").is_file()
    Interpreter(series).run(wine.path(SOURCES / "use_measure.py"), modules=site)


@pytest.mark.long
@pytest.mark.parametrize("built_for, series", [("3.14", "3.14t"), ("3.14t", "3.14")])
def test_pip_rejects_the_other_wheel(builds_of, built_for, series, tmp_path, tmp_path_factory):
    own = own_wheel(tmp_path, {"measure": measure(builds_of("clang_cl"), "abi3t", built_for)})
    wheel = wheels.retag(own, tmp_path / "one")
    with pytest.raises(ToolchainError, match="not a supported wheel on this platform"):
        pip_install(series, wheel, tmp_path / "site", tmp_path_factory)


def test_the_imported_dll_decides_the_tag(builds_of, tmp_path):
    """It does so whatever the old tag says, and whatever other DLL a string in the binary names."""
    for series, tag, other in ("3.8", "cp38-abi3", "3t"), ("3.13t", "cp313-abi3t", "3"):
        module = measure(builds_of("clang_cl"), "abi3t", series).read_bytes()
        files = {"measure.pyd": module + f"\0python{other}.dll\0".encode()}
        own = wheels.pack(tmp_path, files, "cp38-abi3.abi3t-win_amd64")
        assert wheels.retag(own, tmp_path / series).name == f"demo-1.0-{tag}-win_amd64.whl"


def test_retag_refuses_what_serves_only_some_interpreters(builds_of, tmp_path):
    builds, oldest = builds_of("clang_cl"), Interpreter("3.8")
    both = {"a": measure(builds, "abi3t", "3.8"), "b": measure(builds, "abi3t", "3.13t")}
    said = wheels.refusal(own_wheel(tmp_path, both))
    assert re.match(r"a\.\S+ imports python3\.dll and b\.\S+ imports python3t\.dll; build", said)

    one_version = oldest.libraries / "python38.lib"
    builds.compile([MEASURE], "abi3t", tmp_path, oldest.include, FLAGS["abi3t"], one_version)
    said = wheels.refusal(own_wheel(tmp_path, {"a": tmp_path / "measure.pyd"}))
    assert said.startswith("a.cp312-win_amd64.pyd imports python38.dll; link it to python3.lib")

    said = wheels.refusal(own_wheel(tmp_path, {"a": measure(builds, "abi3", "3.8")}))
    assert said.startswith(
        "the mark that SLOTSHIM_TARGET_ABI3T adds is missing from a.cp312-win_amd64.pyd"
    )

    (tmp_path / "cut.pyd").write_bytes(both["a"].read_bytes()[:200] + wheels.mark(8))
    said = wheels.refusal(own_wheel(tmp_path, {"a": tmp_path / "cut.pyd"}))
    assert said.startswith("a.cp312-win_amd64.pyd imports no Python DLL")


@pytest.mark.long
@pytest.mark.parametrize("suffix", [".c", ".cpp"])
@pytest.mark.parametrize(
    "compiler, options",
    [
        ("clang_cl", "/O2 /Gw /Gy"),
        ("clang_cl", "/O2 /Gw /Gy -flto"),
        ("mingw", "-O3 -flto -fdata-sections -ffunction-sections -s"),
    ],
)
def test_the_mark_survives_the_linker(builds_of, compiler, options, suffix, tmp_path):
    """lld-link uses /OPT:REF and /OPT:ICF unless it is given /DEBUG. MinGW gets --gc-sections."""
    builds, oldest, source = builds_of(compiler), Interpreter("3.8"), tmp_path / f"m{suffix}"
    source.write_text('#include "slotshim.h"\nPyMODINIT_FUNC PyInit_m(void) { return NULL; }\n')
    flags = [*FLAGS["abi3t"], *options.split()]
    builds.compile(
        [source], "abi3t", tmp_path, oldest.include, flags, oldest.libraries / "python3.lib"
    )
    assert wheels.mark(8) in (tmp_path / "m.pyd").read_bytes()
    exports = run("objdump", "-p", tmp_path / "m.pyd").split("[Ordinal/Name Pointer] Table")[1]
    assert re.findall(r"\] (\S+)", exports.split("\n\n")[0]) == ["PyInit_m"]


@pytest.mark.long
@pytest.mark.parametrize(
    "cpu, machine, platform", [("i686", "x86", "win32"), ("aarch64", "arm64", "win_arm64")]
)
def test_retag_reads_the_binaries_of_other_processors(cpu, machine, platform, tmp_path):
    """The library is not built for these, so this has only the mark and one import."""
    (tmp_path / "python3t.def").write_text("LIBRARY PYTHON3T.DLL\nEXPORTS PyErr_Occurred\n")
    (tmp_path / "m.c").write_text(
        '#define SLOTSHIM_MARKED_FLOOR 0x030E0000\n#include "slotshim/mark.h"\n'
        "__declspec(dllimport) void *PyErr_Occurred(void);\n"
        "__declspec(dllexport) void *PyInit_m(void) { return PyErr_Occurred(); }\n"
    )
    compilers.ClangCl()
    linker = [*in_tools(compilers.TOOLS, "lld-link"), f"/machine:{machine}"]
    for command in [
        ["clang", f"--target={cpu}-pc-windows-msvc", "-c", "-O2", f"-I{ROOT / 'include'}", "m.c"],
        [*linker, "/def:python3t.def", "/out:python3t.lib"],
        [*linker, "/dll", "/noentry", "/opt:ref", "/out:m.pyd", "m.o", "python3t.lib"],
    ]:
        run(*command, cwd=tmp_path)
    files = {f"m.cp314t-{platform}.pyd": (tmp_path / "m.pyd").read_bytes()}
    wheel = wheels.retag(wheels.pack(tmp_path, files, f"cp314-cp314t-{platform}"), tmp_path / "one")
    assert wheel.name == f"demo-1.0-cp314-abi3t-{platform}.whl"
    assert "m.pyd" in wheels.contents(wheel)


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
