"""Builds the library and the extensions with one compiler, each when it is first needed."""

import shutil
from functools import cached_property

from ci.platforms import rust
from ci.platforms.windows.interpreters import Interpreter

OLDEST = "3.8"
FLAGS = {
    "full": [],
    "abi3": ["-DPy_LIMITED_API=0x03080000"],
    # This links slotshim.dll and not the archive.
    "dll": ["-DPy_LIMITED_API=0x03080000", "-DSLOTSHIM_DLL"],
    "abi3t": ["-DSLOTSHIM_TARGET_ABI3T=0x03080000"],
}


class Builds:
    def __init__(self, compiler, work):
        self.compiler, self.work, self.folders = compiler, work, {}

    @cached_property
    def archive(self):
        build = rust.Build(rust.unpack_rust(), self.compiler.target, linker=None)
        return build.folder / self.compiler.archive

    @cached_property
    def dll(self):
        return rust.build_dll(rust.unpack_rust(), self.compiler.target, self.compiler.rust_linker())

    def extensions(self, sources, api, series):
        """A folder with an extension for each source, which that series can import.

        But for the full API, one build serves all series with the GIL, and one those without.
        """
        is_free_threaded = series.endswith("t")
        if api == "full":
            headers, name = series, f"python{series.replace('.', '')}.lib"
        else:
            headers, name = OLDEST, "python3t.lib" if is_free_threaded else "python3.lib"
            series = "3.13t" if is_free_threaded else OLDEST
        key = api, series, *sources
        if key not in self.folders:
            folder = self.work / f"extensions-{len(self.folders)}"
            folder.mkdir(exist_ok=True)
            flags = FLAGS[api] + ["-DPy_GIL_DISABLED=1"] * is_free_threaded
            cpython = Interpreter(series).libraries / name
            self.compile(sources, api, folder, Interpreter(headers).include, flags, cpython)
            self.folders[key] = folder
        return self.folders[key]

    def compile(self, sources, api, folder, include, flags, cpython):
        slotshim = self.archive
        if api == "dll":
            # CPython looks for an extension's DLLs in the extension's own folder.
            shutil.copy(self.dll, folder)
            slotshim = self.dll.with_name(self.compiler.dll_import_library)
        for source in sources:
            # SEP 200 promises that a consumer links nothing.
            is_alone = source.name == "consumer.c" and api == "full"
            libraries = [cpython] if is_alone else [slotshim, cpython]
            self.compiler.extension(
                source, folder / f"{source.stem}.pyd", include, flags, libraries
            )
