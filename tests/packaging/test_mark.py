"""The mark by which retag knows a binary that was built in the abi3t mode."""

import re
import shutil
from pathlib import Path

import pytest

from python import toolchain
from python.toolchain import ROOT
from tests.packaging.wheels import mark
from tests.packaging.workshop import MEASURE
from tests.support.shared import PYTHONS, defined_symbols, linux_only, on_each, run

pytestmark = linux_only

OLDEST = toolchain.abi3_host(PYTHONS)
WITH_ABI3T = [it for it in PYTHONS if it.minor == 15 and it.has_headers and not it.debug]
MODE = "-DSLOTSHIM_TARGET_ABI3T=0x03080000"
NOTHING = '#include "slotshim.h"\n'


def link(folder, *flags, compiler="cc", python=OLDEST, sources=(NOTHING,)):
    """Leaves the library out, which has no part in the mark."""
    files = [folder / f"{index}.c" for index in range(len(sources))]
    for file, text in zip(files, sources):
        file.write_text(text)
    options = ["-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'include'}"]
    run(compiler, *options, f"-I{python.include}", *flags, *files, "-o", folder / "out.so")
    return folder / "out.so"


def marks(binary):
    return set(re.findall(rb"slotshim abi3t mark...", Path(binary).read_bytes(), re.DOTALL))


@pytest.mark.parametrize(
    "compiler, options",
    [
        ("gcc", "-xc -O3 -flto"),
        ("g++", "-xc++ -O3 -flto"),
        ("gcc", "-xc -Os -fuse-ld=gold -Wl,--icf=all"),
        ("clang", "-xc -O3 -flto"),
        ("clang++", "-xc++ -Oz -flto=thin"),
    ],
)
def test_it_survives_all_that_drops_unused_data(tmp_path, compiler, options):
    if not shutil.which(compiler):
        pytest.skip(f"found no {compiler}")
    small = ["-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"]
    binary = link(tmp_path, MODE, *options.split(), *small, compiler=compiler)
    run("strip", "--strip-all", binary)
    assert marks(binary) == {mark(8)}
    # gold exports the ends of the data.
    assert set(defined_symbols(binary)) <= {"__bss_start", "_edata", "_end"}


@pytest.mark.parametrize(
    "flags, minor",
    [
        ("-DSLOTSHIM_TARGET_ABI3T=0x030A0000", 10),
        ("-DSLOTSHIM_TARGET_ABI3T=0x030A0000 -DPy_LIMITED_API=0x03090000", 9),
        ("-DSLOTSHIM_TARGET_ABI3T=0x03090000 -DPy_LIMITED_API=0x030A0000", 9),
        (f"{MODE} -DSLOTSHIM_RESERVE_HEAD", 8),
    ],
)
def test_it_has_the_floor_that_counts(tmp_path, flags, minor):
    assert marks(link(tmp_path, *flags.split())) == {mark(minor)}


@on_each(WITH_ABI3T, "found no headers of CPython 3.15")
@pytest.mark.parametrize("head", ["-USLOTSHIM_RESERVE_HEAD", "-DSLOTSHIM_RESERVE_HEAD"])
def test_floor_3_15_has_it_too(tmp_path, python, head):
    binary = link(tmp_path, "-DSLOTSHIM_TARGET_ABI3T=0x030F0000", head, python=python)
    assert marks(binary) == {mark(15)}


def test_each_source_file_adds_its_floor(tmp_path):
    sources = [f"#define SLOTSHIM_TARGET_ABI3T 0x03{it}0000\n{NOTHING}" for it in ("08", "0B")]
    assert marks(link(tmp_path, "-O2", "-flto", sources=sources)) == {mark(8), mark(11)}


@pytest.mark.parametrize("api", ["-UPy_LIMITED_API", "-DPy_LIMITED_API=0x03080000"])
def test_other_builds_lack_it(tmp_path, api):
    assert not marks(link(tmp_path, api, "-include", "slotshim_full.h", MEASURE))


def test_the_packages_libraries_lack_it(shop):
    assert not marks(shop.archive) | marks(shop.config("--shared-library"))
