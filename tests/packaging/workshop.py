"""An extension author's machine: a virtual environment outside the checkout, and no Rust."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
import uv

from python import toolchain
from python.toolchain import ROOT
from tests.support.shared import PYTHONS, TEMPLATES, WITH_GIL, defined_symbols, run

HERE = Path(__file__).resolve().parent
SOURCES = HERE / "sources"
MEASURE = TEMPLATES / "setuptools" / "measure.c"
# The library holds this name for a function that none of the templates calls.
UNUSED = b"PyLongWriter_Create"
# The first knows the tag abi3t. The second is the last that runs on 3.8, and knows only abi3.
NEW_PIP, OLD_PIP = "26.3.1", "25.0.1"
# Before 3.10, pip needs this switch where Debian has left distutils out of the interpreter.
RUN_PIP = """
import runpy, sysconfig
sysconfig._PIP_USE_SYSCONFIG = True
runpy.run_module("pip", run_name="__main__")
"""
FIND_DISTUTILS = "from importlib import util; print(util.find_spec('distutils.dist'))"


def path_without_rust(folder):
    """PATH, where a folder that holds Rust is replaced by links to its other programs."""
    entries = []
    for index, entry in enumerate(os.get_exec_path()):
        if not (shutil.which("cargo", path=entry) or shutil.which("rustc", path=entry)):
            entries.append(entry)
        elif not toolchain.WINDOWS:
            links = folder / str(index)
            links.mkdir(parents=True)
            for program in Path(entry).iterdir():
                if not program.name.startswith(("cargo", "rust")):
                    (links / program.name).symlink_to(program)
            entries.append(str(links))
    return entries


def exports_only_its_init(extension, *others):
    """Also, it needs no shared library that a C program does not have already."""
    exported = [name for name in defined_symbols(extension) if name not in others]
    assert exported == [f"PyInit_{extension.name.split('.')[0]}"], exported
    needed = re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "--dynamic", extension))
    assert all(name.startswith(("libc.", "ld-linux")) for name in needed), needed


def pinned_pip(minor, folder):
    """A folder to put on the path of that CPython, which is made inside `folder` on first use."""
    version = NEW_PIP if minor >= 10 else OLD_PIP
    pip = folder / f"pip-{version}"
    if not pip.is_dir():
        options = ["--python-version=3.13", "--only-binary=:all:", f"--target={pip}"]
        run(sys.executable, "-m", "pip", "install", "--no-compile", *options, f"pip=={version}")
    return pip


class Workshop:
    """Making one builds slotshim's sdist, builds a wheel from that, and installs it."""

    def __init__(self, folder):
        self.folder, self.host = folder, toolchain.abi3_host(PYTHONS)
        self.bin = folder / "venv" / ("Scripts" if toolchain.WINDOWS else "bin")
        self.python, wheelhouse = self.bin / "python", folder / "wheelhouse"
        self.environment = {
            **{k: v for k, v in os.environ.items() if k not in ("CARGO", "PYTHONPATH")},
            "PATH": os.pathsep.join([str(self.bin), *path_without_rust(folder / "path")]),
            # With no index, the name "slotshim" can only mean the wheel that is built below.
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": wheelhouse.as_uri(),
            "PIP_NO_CACHE_DIR": "1",
            "PIP_NO_COMPILE": "0",  # pip reads its negative options backwards
            "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        }
        # The source builds share their compiled dependencies.
        self.with_rust = {"PATH": os.environ["PATH"], "CARGO_TARGET_DIR": folder / "target"}

        self.run(self.host.path, "-m", "venv", self.bin.parent)
        run(self.python, "-m", "pip", "download", "--dest", wheelhouse, "-r", HERE / "backends.txt")
        self.pip("install", "cmake", "cython", "ninja", "pkgconf")
        self.run(sys.executable, "-m", "build", "--sdist", "--outdir=sdist", ROOT)
        (self.sdist,) = folder.glob("sdist/*.tar.gz")
        self.pip("wheel", "--wheel-dir", wheelhouse, self.sdist, **self.with_rust)
        (self.wheel,) = wheelhouse.glob("slotshim-*.whl")
        self.pip("install", f"{self.wheel}[retag]")
        self.include, self.archive = self.config("--includedir", "--static-library").splitlines()

    def run(self, program, *arguments, **variables):
        program = shutil.which(str(program), path=self.environment["PATH"]) or program
        return run(program, *arguments, cwd=self.folder, base=self.environment, **variables)

    def pip(self, *arguments, **variables):
        self.run(self.python, "-m", "pip", *arguments, **variables)

    def pip_in(self, python, *arguments, **variables):
        """Runs a pinned pip in any interpreter, which need not have one."""
        pip = pinned_pip(python.minor, self.folder)
        self.run(python.path, "-c", RUN_PIP, *arguments, PYTHONPATH=pip, **variables)

    def install(self, installer, python, wheel, site):
        """Installs a wheel for that interpreter into the folder `site`, with "pip" or "uv"."""
        if installer == "pip":
            self.pip_in(python, "install", "--no-compile", f"--target={site}", wheel)
        elif python.minor < 10 and self.run(python.path, "-c", FIND_DISTUTILS) == "None":
            pytest.skip(f"uv does not accept this {python.label}, which lacks distutils")
        else:
            options = ["--no-config", "--no-cache", "--offline", f"--python={python.path}"]
            self.run(uv.find_uv_bin(), "pip", "install", *options, f"--target={site}", wheel)
        return site

    def retag(self, wheel, folder):
        """Runs the installed package's command, and returns the new wheel."""
        return Path(self.run(self.python, "-m", "slotshim", "retag", wheel, "-w", folder))

    def config(self, *options):
        return self.run("slotshim-config", *options)

    def link(self, output, *inputs):
        """Builds a cp38-abi3 extension with no flag that would hide or drop a symbol."""
        flags = ["-O2", "-Wall", "-Wextra", "-Werror", "-fPIC", "-shared"]
        flags += ["-DPy_LIMITED_API=0x03080000", f"-I{self.host.include}"]
        flags += ["-Wl,-undefined,dynamic_lookup"] if sys.platform == "darwin" else []
        self.run(*toolchain.c_compiler(), *flags, *inputs, "-o", output)
        return output

    def link_archive(self, output, *inputs):
        return self.link(output, f"-I{self.include}", *inputs, self.archive)

    def run_everywhere(self, script, modules, *arguments):
        """Runs a script in each CPython that has abi3, where it can import only `modules`."""
        for python in WITH_GIL:
            self.run(python.path, "-S", "-Xdev", SOURCES / script, *arguments, PYTHONPATH=modules)
