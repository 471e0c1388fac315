"""What the packaged static library does to an extension that links it with no special flags."""

import platform
import re
from pathlib import Path

import pytest

from python.toolchain import ROOT
from tests.packaging.workshop import MEASURE, SOURCES, UNUSED, exports_only_its_init
from tests.support.shared import defined_symbols, linux_only, run, unix_only

GROWTH_LIMIT = 256 * 1024


@linux_only
def test_the_archive_defines_only_the_api(shop):
    """So it has no Rust symbol, no maths routine and no plain CPython name to offer a linker."""
    exported = defined_symbols(shop.config("--shared-library"))
    api = [name for name in exported if name.startswith(("slotshim_", "SlotShim_"))]
    assert defined_symbols(shop.archive, "--extern-only") == api
    print(f"{len(api)} functions, {Path(shop.archive).stat().st_size:,} bytes")


@linux_only
def test_an_extension_exports_only_its_init_and_grows_little(shop, tmp_path):
    def growth(source, *flags):
        """The stripped file's size, less that of the same link with the calls left undefined."""
        output = tmp_path / f"{source.stem}.so"
        without = shop.link(output, "-s", f"-I{shop.include}", source, *flags).stat().st_size
        exports_only_its_init(shop.link_archive(output, "-s", source, *flags))
        return output.stat().st_size - without

    growths = [growth(source) for source in [MEASURE, *ROOT.glob("examples/*.c")]]
    assert max(growths) <= GROWTH_LIMIT
    assert UNUSED in (tmp_path / "measure.so").read_bytes()
    small = growth(MEASURE, *shop.config("--link-args").split())
    print(f"at most {max(growths):,} bytes; the template {growths[0]:,}, or {small:,} with flags")


@linux_only
@pytest.mark.parametrize("name", ["compat", "full"])
def test_unused_functions_of_a_header_are_dropped(shop, tmp_path, name):
    header = Path(shop.include, "slotshim", name, "library.h").read_text("utf-8")
    functions = set(re.findall(r"(slotshim_\w+)\(", header))

    def linked(flag):
        output = shop.link_archive(
            tmp_path / "m.so", "-include", f"slotshim_{name}.h", MEASURE, flag
        )
        return functions.intersection(defined_symbols(output, "--no-sort"))

    assert linked("-Wl,--no-gc-sections") == functions != set()
    assert linked("-Wl,--gc-sections") == set()


@linux_only
@pytest.mark.skipif(platform.machine() != "x86_64", reason="the marks are for x86-64")
def test_the_marks_of_control_flow_protection_survive_and_are_true(shop, tmp_path):
    # Some distributions' start files lack the marks themselves.
    output = shop.link_archive(tmp_path / "m.so", "-fcf-protection", "-nostartfiles", MEASURE)
    assert re.findall(r"x86 feature: (.*)", run("readelf", "-n", output)) == ["IBT, SHSTK"]

    # Each target of an indirect branch has `endbr64`.
    code = run("objdump", "-d", "--no-show-raw-insn", output)
    marked = {int(address, 16) for address in re.findall(r"^ *(\w+):\tendbr64", code, re.M)}
    instructions = {int(address, 16) for address in re.findall(r"^ *(\w+):\t", code, re.M)}
    stored = re.findall(r"R_X86_64_RELATIVE +(\w+)", run("readelf", "-rW", output))
    computed = re.findall(r"\tlea .*# (\w+) <", code)
    targets = {int(address, 16) for address in stored + computed} & instructions
    assert len(targets) > 50
    assert targets <= marked
    # A jump table is constant data that refers to code.
    relocations = run("readelf", "-rW", shop.archive).split("Relocation section ")
    assert not [it for it in relocations if it.startswith("'.rela.rodata") and " .text" in it]


@linux_only
def test_it_links_before_or_after_another_rust_library(shop, tmp_path):
    other, output = tmp_path / "libneighbour.a", tmp_path / "measure.so"
    run("rustc", "--edition=2024", "--crate-type=staticlib", "-Oo", other, SOURCES / "neighbour.rs")
    keep = "-Wl,-u,neighbour_catches_a_panic"
    for libraries in (shop.archive, other), (other, shop.archive):
        shop.link(output, f"-I{shop.include}", MEASURE, keep, *libraries)
        # Rust's std ties the extension to this system's libc, which not every CPython may use.
        shop.run(shop.host.path, "-S", SOURCES / "use_measure.py", PYTHONPATH=tmp_path)
        call = "import ctypes, sys; print(ctypes.PyDLL(sys.argv[1]).neighbour_catches_a_panic())"
        assert shop.run(shop.python, "-c", call, output) == "1"


@unix_only
def test_two_copies_share_classes_in_either_order_of_import(shop, tmp_path):
    for name, size in ("left", 24), ("right", 72):
        defines = [f"-DTWIN={name}", f"-DDATA_SIZE={size}"]
        shop.link_archive(tmp_path / f"{name}.so", *defines, SOURCES / "twin.c")
    shop.run_everywhere("use_twins.py", tmp_path, "left", "right")
    shop.run_everywhere("use_twins.py", tmp_path, "right", "left")


@linux_only
@pytest.mark.parametrize("flag", ["--no-gc-sections", "--gc-sections"])
def test_a_cpp_exception_passes_through_it(shop, tmp_path, flag):
    inputs = [SOURCES / "catcher.cpp", f"-Wl,{flag}", "-lstdc++"]
    shop.run_everywhere("use_catcher.py", tmp_path, shop.link_archive(tmp_path / "c.so", *inputs))
