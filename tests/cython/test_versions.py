"""With a version of Cython that is not tested, the GIL stays on or the module does not compile."""

import pytest

from python.toolchain import ToolchainError
from tests.cython.building import SUPPORTED, TESTED, Recipe, execute, headers_of
from tests.support.shared import run

USE = """
import sys, warnings
warnings.simplefilter("ignore")
import provider
print(provider.Box(7).get(), list(provider.twice(1)), getattr(sys, "_is_gil_enabled", bool)())
"""
# Older versions are not free of warnings, and the others get a message from the header.
LENIENT = ("-O0", "-Wno-error")


def runs_with_the_gil(binary):
    for python in SUPPORTED:
        assert execute(python, [binary], "-c", USE) == f"7 [1, 1] {python.minor >= 13}"
    if not any(python.free_threaded for python in SUPPORTED):
        pytest.skip("it ran, but no free-threaded CPython was found")


def test_a_later_version_keeps_the_gil(builder, tmp_path):
    """The later version is the newest with another number, and it asks for no GIL."""
    text = builder.translate("provider", TESTED[-1], ()).read_text("utf-8")
    number = "0x{:02X}{:02X}{:02X}F0".format(*map(int, TESTED[-1].split(".")))
    assert text.count(f"CYTHON_HEX_VERSION {number}") == 1
    text = text.replace(number, "0x040000F0")
    guarded = "#if CYTHON_COMPILING_IN_CPYTHON_FREETHREADING\n  {Py_mod_gil,"
    assert text.count(guarded) == 1
    source = tmp_path / "provider.c"
    source.write_text(text.replace(guarded, "#if 1\n  {Py_mod_gil,"), "utf-8")
    recipe = Recipe(headers_of())
    binary = tmp_path / "provider.so"
    printed = run(*builder.command(source, recipe), "-o", binary, with_stderr=True)
    assert "the module keeps the GIL" in printed
    runs_with_the_gil(binary)


@pytest.mark.parametrize("version", ["3.2.9", pytest.param("3.1.8", marks=pytest.mark.long)])
def test_an_earlier_version_keeps_the_gil(builder, version):
    recipe = Recipe(headers_of(), version=version, flags=LENIENT)
    runs_with_the_gil(builder.build("provider", recipe))


@pytest.mark.long
@pytest.mark.parametrize("version", ["3.0.12", "0.29.37"])
def test_a_version_without_the_limited_api_does_not_compile(builder, version):
    builder.translate("provider", version, ())
    with pytest.raises(ToolchainError, match=r"provider\.c:\d+:\d+: error"):
        builder.build("provider", Recipe(headers_of(), version=version, flags=LENIENT))


def test_the_header_asks_for_the_flag(builder):
    command = builder.command(builder.translate("provider", TESTED[-1], ()), Recipe(headers_of()))
    with pytest.raises(ToolchainError, match="add -DSLOTSHIM_TARGET_ABI3T"):
        run(*command, "-USLOTSHIM_TARGET_ABI3T", "-fsyntax-only")


def test_floor_3_8_becomes_3_9(builder):
    binary = builder.build("provider", Recipe(headers_of(), floor=8))
    assert b"slotshim abi3t mark\0\3\11" in binary.read_bytes()
