"""The slotshim package: installing it, and asking it where its files are."""

from __future__ import annotations

import re
import shlex
import shutil
import sys
import tarfile
from functools import partial
from pathlib import Path

from python import toolchain
from ci.report import Failure, Report, Skip, expect
from ci.wheels.linking import has_only_what_it_uses
from ci.wheels.workshop import HERE, TEMPLATES, Workshop

GETTERS = {
    "--includedir": ("get_include", "slotshim.h"),
    "--static-library": ("get_static_library", ""),
    "--shared-library": ("get_shared_library", ""),
    "--cmakedir": ("get_cmake_dir", "slotshimConfig.cmake"),
    "--pkgconfigdir": ("get_pkgconfig_dir", "slotshim.pc"),
}


def sdist(shop: Workshop) -> Path:
    return next((shop.folder / "sdist").glob("slotshim-*.tar.gz"))


def build_sdist(shop: Workshop) -> None:
    shop.run(sys.executable, "-m", "build", "--sdist", "--outdir=sdist", toolchain.ROOT)
    with tarfile.open(sdist(shop)) as archive:
        members = {name.partition("/")[2] for name in archive.getnames()}
    # Without these cargo would still build something, but not the same library.
    expect({".cargo/config.toml", "capi/build.rs"} - members, set())


def install_wheel(shop: Workshop) -> str:
    shop.pip("wheel", "--wheel-dir", shop.wheelhouse, sdist(shop), rust=True)
    (wheel,) = shop.wheelhouse.glob("slotshim-*.whl")
    if "-py3-none-" not in wheel.name or wheel.name.endswith("-any.whl"):
        raise Failure(f"{wheel.name} is not tagged py3-none-<platform>")
    shop.pip("install", wheel)
    return f"{wheel.name}, {wheel.stat().st_size:,} bytes"


def install_from_git(shop: Workshop) -> None:
    if not (toolchain.ROOT / ".git").exists():
        raise Skip("this source tree is not a git checkout")
    target = shop.folder / "from-git"
    shop.pip("install", "--target", target, f"git+{toolchain.ROOT.as_uri()}", rust=True)
    ask = [str(shop.python), "-S", "-m", "slotshim", *GETTERS]
    for line in shop.run(*ask, variables={"PYTHONPATH": str(target)}).splitlines():
        if not Path(line).exists():
            raise Failure(f"{line} is missing")


def source_build_asks_for_cargo(shop: Workshop) -> None:
    try:
        shop.pip("wheel", "--wheel-dir=no-rust", sdist(shop))
    except toolchain.ToolchainError as failure:
        if "from source needs cargo" not in str(failure) or "Traceback" in str(failure):
            raise
    else:
        raise Failure("the build found a cargo")


def paths_agree(shop: Workshop) -> None:
    for option, (getter, member) in GETTERS.items():
        path = shop.run(shop.python, "-c", f"import slotshim; print(slotshim.{getter}())")
        expect(shop.config(option), path)
        expect(shop.run(shop.python, "-m", "slotshim", option), path)
        if not Path(path, member).is_file():
            raise Failure(f"{Path(path, member)} is missing")


def versions_agree(shop: Workshop) -> str:
    version = shop.config("--version")
    header = Path(shop.config("--includedir"), "slotshim", "library.h").read_text("utf-8")
    manifest = (toolchain.ROOT / "Cargo.toml").read_text("utf-8")
    expect(re.findall(r'#define SLOTSHIM_VERSION "(.*)"', header), [version])
    expect(re.findall(r'^version = "(.*)"', manifest, re.MULTILINE), [version])
    return version


def shared_library_loads(shop: Workshop) -> str:
    return shop.run_everywhere("use_shared.py", shop.folder, shop.config("--shared-library"))


def flags_build_an_extension(shop: Workshop, name: str, flags: str) -> None:
    folder = shop.folder / name
    shop.link(folder / "measure.so", TEMPLATES / "setuptools" / "measure.c", *shlex.split(flags))
    shop.run_everywhere("use_measure.py", folder)
    has_only_what_it_uses(folder / "measure.so")


def own_flags_work(shop: Workshop) -> None:
    if toolchain.WINDOWS:
        raise Skip("the check calls a Unix compiler")
    flags_build_an_extension(shop, "own-flags", shop.config("--cflags", "--ldflags"))


def readme_command_works(shop: Workshop) -> None:
    if sys.platform != "linux":
        raise Skip("the command is for Linux")
    readme = (toolchain.ROOT / "README.md").read_text("utf-8")
    (command,) = re.findall(r"^cc (?:.*\\\n)*.*", readme, re.MULTILINE)
    shutil.copytree(toolchain.ROOT / "examples", shop.folder / "examples")
    shop.run("sh", "-c", command)
    variables = {"PYTHONPATH": str(shop.folder)}
    for python in shop.pythons[:1] + shop.free_threaded[:1]:
        shop.run(python.path, toolchain.ROOT / "examples" / "readme.py", variables=variables)


def pkg_config_works(shop: Workshop) -> None:
    if toolchain.WINDOWS:
        raise Skip("the check calls a Unix compiler")
    # This pkgconf, from the Python package of that name, follows pkg_config entry points.
    pkgconf = partial(shop.run, shop.python, "-m", "pkgconf", "slotshim")
    expect(pkgconf("--modversion"), shop.config("--version"))
    flags_build_an_extension(shop, "pkg-config", pkgconf("--cflags", "--libs"))


def cmake_config_moves(shop: Workshop) -> None:
    moved = shop.folder / "moved elsewhere"
    shutil.copytree(Path(shop.config("--cmakedir")).parent, moved)
    defines = [f"-DPACKAGE={moved.as_posix()}", f"-DVERSION={shop.config('--version')}"]
    shop.run("cmake", "-S", HERE / "cmake", "-B", "cmake-build", "-GNinja", *defines)


def pxd_matches_header(shop: Workshop, file: str, module: str) -> str:
    """Cython declares each variable with the .pxd's type, and C compares it with the header's."""
    if toolchain.WINDOWS:
        raise Skip("the check calls a Unix compiler")
    pxd = Path(shop.config("--includedir")).with_name(file).read_text("utf-8")
    code = re.sub(r"#.*|from .* cimport .*", "", pxd)
    functions = re.findall(r"(Py\w+)\(", code)
    constants = re.findall(r"\b(?:Py|PY|PySlot|METH)_(?!ssize_t|buffer)\w+\b(?!\()", code)
    lines = [f"cimport {module} as declared", "def use():", "    total = 0"]
    lines += [f"    total += <size_t>declared.{name}" for name in constants]
    for index, name in enumerate(functions):
        lines += [f"    f{index} = declared.{name}", f"    total += <size_t>f{index}"]
    source = shop.folder / "every_name.pyx"
    source.write_text("\n".join([*lines, "    return total\n"]))
    shop.run("cython", "-3", "-Xinfer_types=True", source)
    flags = shlex.split(shop.config("--cflags", "--ldflags"))
    shop.link(source.with_suffix(".so"), "-O0", source.with_suffix(".c"), *flags)
    shop.run(shop.python, "-c", "import every_name")
    return f"{len(functions)} functions, {len(constants)} constants"


def class_pxd_matches_header(shop: Workshop) -> str:
    return pxd_matches_header(shop, "__init__.pxd", "slotshim")


def compat_pxd_matches_header(shop: Workshop) -> str:
    return pxd_matches_header(shop, "compat.pxd", "slotshim.compat")


def mac_object_has_the_version_of_the_tag(shop: Workshop) -> None:
    """Apple's linker is not at hand, so this reads what the compiler's driver is asked for."""
    if toolchain.WINDOWS:
        raise Skip("the check calls a Unix shell")
    log = shop.folder / "mac-commands"
    recorder = shlex.join(["sh", "-c", 'echo "$@" >>"$0"', str(log)])
    code = "import cargo_build, pathlib, prelink; target = cargo_build.mac_target(); "
    code += "here = pathlib.Path(); prelink.link_mach_o(here, [], here, target); "
    code += "print(target.wheel_platform)"
    for cpu, wanted, version in (
        ("arm64", "", "11.0"),
        ("x86_64", "", "10.12"),
        ("arm64", "13.4", "13.0"),
    ):
        log.write_text("")
        variables = {"PYTHONPATH": str(toolchain.ROOT / "python"), "CC": recorder}
        variables.update(ARCHFLAGS=f"-arch {cpu}", MACOSX_DEPLOYMENT_TARGET=wanted)
        tag = shop.run(shop.python, "-B", "-c", code, variables=variables)
        expect(tag, f"macosx_{version.replace('.', '_')}_{cpu}")
        expect(re.findall(r"-mmacosx-version-min=(\S+)", log.read_text()), [version] * 2)


def install(report: Report, shop: Workshop) -> bool:
    """Returns whether slotshim's wheel is now in the workshop."""
    steps = {
        "the sdist builds": build_sdist,
        "the sdist builds a wheel, which installs without Rust": install_wheel,
    }
    return all(report.check(title, partial(step, shop)) for title, step in steps.items())


CHECKS = {
    "a git URL installs": install_from_git,
    "a source build without cargo says so": source_build_asks_for_cargo,
    "the functions, python -m slotshim and slotshim-config name the same files": paths_agree,
    "the package and the header have Cargo.toml's version": versions_agree,
    "the object for macOS has the tag's version": mac_object_has_the_version_of_the_tag,
    "ctypes uses the shared library": shared_library_loads,
    "--cflags and --ldflags build an extension": own_flags_work,
    "the README's command builds its example": readme_command_works,
    "pkg-config, through the entry point, builds an extension": pkg_config_works,
    "the CMake config can be moved, and compares versions": cmake_config_moves,
    "__init__.pxd agrees with slotshim.h": class_pxd_matches_header,
    "compat.pxd agrees with slotshim_compat.h": compat_pxd_matches_header,
}
