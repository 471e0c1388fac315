"""Builds the library and the extensions with one compiler, each when it is first needed."""

from __future__ import annotations

import shutil
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Sequence

from ci.platforms import headers, rust
from ci.platforms.windows import interpreters
from ci.platforms.windows.compilers import Compiler
from ci.platforms.windows.interpreters import FREE_THREADED, Interpreter

OLDEST = "3.8"


@dataclass(frozen=True)
class Api:
    """What an extension is built for."""

    name: str
    headers: str
    """The series whose headers it includes."""
    flags: tuple[str, ...]
    series: str
    """The series whose import library it links."""
    dll_name: str
    shared: bool = False
    """Whether it links slotshim.dll and not the archive."""


ABI3 = Api("abi3", OLDEST, (headers.ABI3,), OLDEST, "python3")
ABI3_WITH_DLL = Api("dll", OLDEST, (headers.ABI3, "-DSLOTSHIM_DLL"), OLDEST, "python3", shared=True)

# One compilation serves with the GIL and without, but each links to a DLL of its own.
ABI3T = Api("abi3t", OLDEST, ("-DSLOTSHIM_TARGET_ABI3T=0x03080000",), OLDEST, "python3")
ABI3T_WITHOUT_GIL = replace(
    ABI3T, series=FREE_THREADED, dll_name=Interpreter(FREE_THREADED).dll_name
)


def full_api(series: str) -> Api:
    return Api("full", series, (), series, Interpreter(series).dll_name)


class Builds:
    def __init__(self, compiler: Compiler, work: Path) -> None:
        self.compiler = compiler
        self.work = work
        self.folders: dict[tuple[Api, tuple[Path, ...]], Path] = {}

    @cached_property
    def archive(self) -> Path:
        build = rust.Build(rust.unpack_rust(), self.compiler.target, linker=None)
        return build.folder / self.compiler.archive

    @cached_property
    def dll(self) -> Path:
        return rust.build_dll(rust.unpack_rust(), self.compiler.target, self.compiler.rust_linker())

    def python_headers(self, series: str) -> Path:
        folder = self.work / f"include-{series}"
        if not folder.exists():
            interpreters.copy_headers(series, folder)
        return folder

    def extensions(self, sources: Sequence[Path], api: Api) -> Path:
        """A folder with an extension for each source."""
        key = api, tuple(sources)
        if key not in self.folders:
            folder = self.work / f"extensions-{len(self.folders)}"
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            self.compile(sources, api, folder)
            self.folders[key] = folder
        return self.folders[key]

    def compile(self, sources: Sequence[Path], api: Api, folder: Path) -> None:
        include = self.python_headers(api.headers)
        cpython = interpreters.provide(api.series).import_library(api.dll_name)
        if api.shared:
            # CPython looks for an extension's DLLs in the extension's own folder.
            shutil.copy(self.dll, folder)
            slotshim = self.dll.with_name(self.compiler.dll_import_library)
        else:
            slotshim = self.archive
        for source in sources:
            # SEP 200 promises that a consumer links nothing.
            alone = source.name == "consumer.c" and api.name == "full"
            libraries = [cpython] if alone else [slotshim, cpython]
            output = folder / f"{source.stem}.pyd"
            self.compiler.extension(source, output, include, api.flags, libraries)
