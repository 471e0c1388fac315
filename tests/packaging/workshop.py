"""An extension author's machine: a virtual environment outside the checkout, and no Rust."""

import os
import re
import shutil
import sys
from pathlib import Path

from python import toolchain
from python.toolchain import ROOT
from tests.support.shared import PYTHONS, TEMPLATES, WITH_GIL, defined_symbols, run

HERE = Path(__file__).resolve().parent
SOURCES = HERE / "sources"
MEASURE = TEMPLATES / "setuptools" / "measure.c"
# The library holds this name for a function that none of the templates calls.
UNUSED = b"PyLongWriter_Create"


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
        self.pip("install", self.wheel)
        self.include, self.archive = self.config("--includedir", "--static-library").splitlines()

    def run(self, program, *arguments, **variables):
        program = shutil.which(str(program), path=self.environment["PATH"]) or program
        return run(program, *arguments, cwd=self.folder, base=self.environment, **variables)

    def pip(self, *arguments, **variables):
        self.run(self.python, "-m", "pip", *arguments, **variables)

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
