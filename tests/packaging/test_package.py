"""The slotshim package: installing it, and asking it where its files are."""

import re
import shlex
import shutil
import tarfile
import zipfile
from pathlib import Path

import pytest

from python.toolchain import ROOT, ToolchainError
from tests.packaging.workshop import MEASURE, SOURCES, UNUSED
from tests.support.shared import FREE_THREADED, WITH_GIL, linux_only, unix_only

GETTERS = {
    "--includedir": ("get_include", "slotshim.h"),
    "--static-library": ("get_static_library", ""),
    "--shared-library": ("get_shared_library", ""),
    "--cmakedir": ("get_cmake_dir", "slotshimConfig.cmake"),
    "--pkgconfigdir": ("get_pkgconfig_dir", "slotshim.pc"),
}


def test_the_sdist_has_the_build_settings(shop):
    """Without these cargo would still build something, but not the same library."""
    with tarfile.open(shop.sdist) as archive:
        members = {name.partition("/")[2] for name in archive.getnames()}
    assert {".cargo/config.toml", "capi/build.rs"} <= members


def test_the_metadata_has_the_licence_and_no_relative_link(shop):
    with zipfile.ZipFile(shop.wheel) as archive:
        (name,) = [name for name in archive.namelist() if name.endswith(".dist-info/METADATA")]
        metadata = archive.read(name).decode()
        licence = archive.read(name.replace("METADATA", "licenses/LICENSE"))
    assert licence == (ROOT / "LICENSE").read_bytes()
    assert "\n# slotshim\n" in metadata
    assert re.findall(r"\]\((?!https://|#).*", metadata) == []


def test_the_wheel_is_for_one_platform_and_any_python(shop):
    assert re.search(r"-py3-none-(?!any)\w+\.whl", shop.wheel.name)
    print(f"{shop.wheel.name}, {shop.wheel.stat().st_size:,} bytes")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this source tree is not a git checkout")
def test_a_git_url_installs(shop, tmp_path):
    shop.pip("install", "--target", tmp_path, f"git+{ROOT.as_uri()}", **shop.with_rust)
    paths = shop.run(shop.python, "-S", "-m", "slotshim", *GETTERS, PYTHONPATH=tmp_path)
    assert [Path(path).exists() for path in paths.splitlines()] == [True] * len(GETTERS)


def test_a_source_build_without_cargo_says_so(shop):
    with pytest.raises(ToolchainError, match="from source needs cargo") as failure:
        shop.pip("wheel", "--wheel-dir=no-rust", shop.sdist)
    assert "Traceback" not in str(failure.value)


@pytest.mark.parametrize("option", GETTERS)
def test_the_function_and_both_commands_name_the_same_file(shop, option):
    getter, member = GETTERS[option]
    path = shop.run(shop.python, "-c", f"import slotshim; print(slotshim.{getter}())")
    assert shop.config(option) == shop.run(shop.python, "-m", "slotshim", option) == path
    assert Path(path, member).is_file()


def test_the_package_and_the_header_have_the_version_of_the_crate(shop):
    header = Path(shop.include, "slotshim", "library.h").read_text("utf-8")
    (version,) = re.findall(r'(?m)^version = "(.*)"', (ROOT / "Cargo.toml").read_text("utf-8"))
    assert re.findall(r'#define SLOTSHIM_VERSION "(.*)"', header) == [version]
    assert shop.config("--version") == version


def test_ctypes_uses_the_shared_library(shop):
    shop.run_everywhere("use_shared.py", shop.folder, shop.config("--shared-library"))


def check_flags(shop, flags, folder):
    extension = shop.link(folder / "measure.so", MEASURE, *shlex.split(flags))
    shop.run_everywhere("use_measure.py", folder)
    assert UNUSED not in extension.read_bytes()


@unix_only
def test_its_own_flags_build_an_extension(shop, tmp_path):
    check_flags(shop, shop.config("--cflags", "--ldflags"), tmp_path)


@unix_only
def test_pkg_config_builds_an_extension(shop, tmp_path):
    # This pkgconf, from the Python package of that name, follows pkg_config entry points.
    pkgconf = [shop.python, "-m", "pkgconf", "slotshim"]
    assert shop.run(*pkgconf, "--modversion") == shop.config("--version")
    shop.run(*pkgconf, "--atleast-version=0.1.0")
    check_flags(shop, shop.run(*pkgconf, "--cflags", "--libs"), tmp_path)


@linux_only
def test_the_command_in_the_readme_builds_its_example(shop):
    (command,) = re.findall(r"(?m)^cc (?:.*\\\n)*.*", (ROOT / "README.md").read_text("utf-8"))
    shutil.copytree(ROOT / "examples", shop.folder / "examples")
    shop.run("sh", "-c", command)
    for python in WITH_GIL[:1] + FREE_THREADED[:1]:
        shop.run(python.path, ROOT / "examples" / "readme.py", PYTHONPATH=shop.folder)


def test_the_cmake_config_can_be_moved_and_compares_versions(shop, tmp_path):
    moved = shutil.copytree(Path(shop.include).parent, tmp_path / "moved elsewhere")
    defines = [f"-DPACKAGE={moved.as_posix()}", f"-DVERSION={shop.config('--version')}"]
    shop.run("cmake", "-S", SOURCES / "cmake", "-B", tmp_path / "build", "-GNinja", *defines)


@unix_only
@pytest.mark.parametrize("file, module", [("__init__", "slotshim"), ("compat", "slotshim.compat")])
def test_the_pxd_agrees_with_the_header(shop, tmp_path, file, module):
    """Cython declares each variable with the .pxd's type, and C compares it with the header's."""
    pxd = Path(shop.include).with_name(f"{file}.pxd").read_text("utf-8")
    code = re.sub(r"#.*|from .* cimport .*", "", pxd)
    functions = re.findall(r"(Py\w+)\(", code)
    constants = re.findall(r"\b(?:Py|PY|PySlot|METH)_(?!ssize_t|buffer)\w+\b(?!\()", code)
    assert min(len(functions), len(constants)) > 10
    lines = [f"cimport {module} as declared", "def use():", "    total = 0"]
    lines += [f"    total += <size_t>declared.{name}" for name in constants]
    for index, name in enumerate(functions):
        lines += [f"    f{index} = declared.{name}", f"    total += <size_t>f{index}"]
    source = tmp_path / "every_name.pyx"
    source.write_text("\n".join([*lines, "    return total\n"]))
    shop.run("cython", "-3", "-Xinfer_types=True", source)
    flags = shlex.split(shop.config("--cflags", "--ldflags"))
    shop.link(source.with_suffix(".so"), "-O0", source.with_suffix(".c"), *flags)
    shop.run(shop.python, "-c", "import every_name", PYTHONPATH=tmp_path)
    print(f"{len(functions)} functions, {len(constants)} constants")


@unix_only
@pytest.mark.parametrize(
    "cpu, asked, version",
    [("arm64", "", "11.0"), ("x86_64", "", "10.12"), ("arm64", "13.4", "13.0")],
)
def test_the_object_for_macos_has_the_version_of_the_tag(shop, tmp_path, cpu, asked, version):
    """Apple's linker is not at hand, so this reads what the compiler's driver is asked for."""
    log = tmp_path / "commands"
    code = "import cargo_build, pathlib, prelink; target = cargo_build.mac_target(); "
    code += "here = pathlib.Path(); prelink.link_mach_o(here, [], here, target); "
    code += "print(target.wheel_platform)"
    variables = {"CC": shlex.join(["sh", "-c", 'echo "$@" >>"$0"', str(log)])}
    variables.update(ARCHFLAGS=f"-arch {cpu}", MACOSX_DEPLOYMENT_TARGET=asked)
    tag = shop.run(shop.python, "-c", code, PYTHONPATH=ROOT / "python", **variables)
    assert tag == f"macosx_{version.replace('.', '_')}_{cpu}"
    assert re.findall(r"-mmacosx-version-min=(\S+)", log.read_text()) == [version] * 2
