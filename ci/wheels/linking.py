"""What the packaged static library does to an extension that links it with no special flags."""

from __future__ import annotations

import platform
import re
import shutil
import sys
from pathlib import Path

from python import toolchain
from ci.report import Failure, Skip, expect
from ci.wheels.workshop import HERE, TEMPLATES, Workshop

GROWTH_LIMIT = 256 * 1024
# The library holds this name for a function that none of the templates calls.
UNUSED = b"PyLongWriter_Create"
MEASURE = TEMPLATES / "setuptools" / "measure.c"


def require_elf() -> None:
    if sys.platform != "linux":
        raise Skip("the check reads ELF files")


def defined_symbols(shop: Workshop, binary: str | Path, table: str = "--dynamic") -> list[str]:
    return sorted(shop.run("nm", table, "--defined-only", "--just-symbols", binary).split())


def exports_only_its_init(shop: Workshop, extension: Path, *others: str) -> None:
    """Also, it needs no shared library that a C program does not have already."""
    require_elf()
    exported = [name for name in defined_symbols(shop, extension) if name not in others]
    expect(exported, [f"PyInit_{extension.name.split('.')[0]}"])
    needed = re.findall(r"\(NEEDED\).*\[(.*)\]", shop.run("readelf", "--dynamic", extension))
    expect([name for name in needed if not name.startswith(("libc.", "ld-linux"))], [])


def has_only_what_it_uses(extension: Path) -> None:
    if UNUSED in extension.read_bytes():
        raise Failure(f"{extension.name} has parts of the library that it does not use")


def archive_defines_only_the_api(shop: Workshop) -> str:
    """So it has no Rust symbol, no maths routine and no plain CPython name to offer a linker."""
    require_elf()
    archive = shop.config("--static-library")
    exported = defined_symbols(shop, shop.config("--shared-library"))
    api = [name for name in exported if name.startswith(("slotshim_", "SlotShim_"))]
    expect(defined_symbols(shop, archive, "--extern-only"), api)
    return f"{len(api)} functions, {Path(archive).stat().st_size:,} bytes"


def growth(shop: Workshop, source: Path, *flags: str) -> int:
    """The size of the stripped file, less that of the same link with the calls left undefined."""
    include, archive = shop.config("--includedir", "--static-library").splitlines()
    output = shop.folder / "growth" / f"{source.stem}.so"
    without = shop.link(output, "-s", f"-I{include}", source, *flags).stat().st_size
    shop.link(output, "-s", f"-I{include}", source, archive, *flags)
    exports_only_its_init(shop, output)
    return output.stat().st_size - without


def extensions_stay_small(shop: Workshop) -> str:
    require_elf()
    sources = [MEASURE, *sorted((toolchain.ROOT / "examples").glob("*.c"))]
    growths = {source.name: growth(shop, source) for source in sources}
    if max(growths.values()) > GROWTH_LIMIT:
        raise Failure(f"growth in bytes is over {GROWTH_LIMIT:,}: {growths}")
    expect(UNUSED in (shop.folder / "growth" / "measure.so").read_bytes(), True)
    collected = growth(shop, MEASURE, *shop.config("--link-args").split())
    return (
        f"at most {max(growths.values()):,} bytes; {MEASURE.name} {growths[MEASURE.name]:,},"
        f" or {collected:,} with --link-args"
    )


def keeps_control_flow_protection(shop: Workshop) -> str:
    """The marks survive the link, and are true: each target of an indirect branch has `endbr64`."""
    require_elf()
    if platform.machine() != "x86_64":
        raise Skip("the marks are for x86-64")
    include, archive = shop.config("--includedir", "--static-library").splitlines()
    # Some distributions' start files lack the marks themselves.
    flags = ["-fcf-protection", "-nostartfiles", f"-I{include}"]
    output = shop.link(shop.folder / "protected" / "measure.so", *flags, MEASURE, archive)
    expect(re.findall(r"x86 feature: (.*)", shop.run("readelf", "-n", output)), ["IBT, SHSTK"])

    code = shop.run("objdump", "-d", "--no-show-raw-insn", output)
    marked = {int(address, 16) for address in re.findall(r"^ *(\w+):\tendbr64", code, re.M)}
    instructions = {int(address, 16) for address in re.findall(r"^ *(\w+):\t", code, re.M)}
    stored = re.findall(r"R_X86_64_RELATIVE +(\w+)", shop.run("readelf", "-rW", output))
    computed = re.findall(r"\tlea .*# (\w+) <", code)
    targets = {int(address, 16) for address in stored + computed} & instructions
    expect((len(targets) > 50, sorted(targets - marked)), (True, []))
    # A jump table is constant data that refers to code.
    relocations = shop.run("readelf", "-rW", archive).split("Relocation section ")
    tables = [part for part in relocations if part.startswith("'.rela.rodata") and " .text" in part]
    expect([table.split()[0] for table in tables], [])
    return f"{len(targets)} targets"


def links_beside_rust(shop: Workshop) -> None:
    require_elf()
    if not shutil.which("rustc"):
        raise Skip("found no rustc")
    other = shop.folder / "libneighbour.a"
    rustc = ["rustc", "--edition=2024", "--crate-type=staticlib", "-O", f"-o{other}"]
    toolchain.run([*rustc, HERE / "neighbour.rs"])
    include, ours = shop.config("--includedir", "--static-library").splitlines()
    for libraries in [(ours, str(other)), (str(other), ours)]:
        output = shop.folder / "neighbour" / "measure.so"
        shop.link(output, f"-I{include}", MEASURE, "-Wl,-u,neighbour_catches_a_panic", *libraries)
        # Rust's std ties the extension to this system's libc, which not every CPython may use.
        variables = {"PYTHONPATH": str(output.parent)}
        shop.run(shop.host.path, "-S", HERE / "use_measure.py", variables=variables)
        call = "import ctypes, sys; print(ctypes.PyDLL(sys.argv[1]).neighbour_catches_a_panic())"
        expect(shop.run(shop.python, "-c", call, output), "1")


def two_copies_cooperate(shop: Workshop) -> str:
    if toolchain.WINDOWS:
        raise Skip("the check calls a Unix compiler")
    include, archive = shop.config("--includedir", "--static-library").splitlines()
    folder = shop.folder / "twins"
    for name, size in [("left", 24), ("right", 72)]:
        defines = [f"-DTWIN={name}", f"-DDATA_SIZE={size}"]
        shop.link(folder / f"{name}.so", f"-I{include}", *defines, HERE / "twin.c", archive)
    shop.run_everywhere("use_twins.py", folder, "left", "right")
    return shop.run_everywhere("use_twins.py", folder, "right", "left")


def exceptions_pass_through(shop: Workshop) -> str:
    require_elf()
    include, archive = shop.config("--includedir", "--static-library").splitlines()
    for flag in "-Wl,--no-gc-sections", "-Wl,--gc-sections":
        output = shop.folder / "catcher" / "catcher.so"
        shop.link(output, f"-I{include}", HERE / "catcher.cpp", archive, flag, "-lstdc++")
        versions = shop.run_everywhere("use_catcher.py", output.parent, str(output))
    return versions


CHECKS = {
    "the archive defines only the header's functions": archive_defines_only_the_api,
    "an extension exports only PyInit_, needs only libc, and grows little": extensions_stay_small,
    "it keeps the marks of -fcf-protection": keeps_control_flow_protection,
    "it links before or after another Rust static library": links_beside_rust,
    "a C++ exception passes through it": exceptions_pass_through,
    "two static copies share classes, in either import order": two_copies_cooperate,
}
