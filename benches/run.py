#!/usr/bin/env python3
"""Measures slotshim's speed and size against its targets, and prints Markdown tables."""

from __future__ import annotations

import argparse
import json
import os
import re
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

import published  # noqa: E402
from report import table, verdict  # noqa: E402
from subjects import (  # noqa: E402
    ABI3T,
    CYTHON,
    CYTHON_ABI3_12,
    FALLBACK,
    FULL,
    GETTERS,
    MARKUPSAFE,
    NATIVE_ABI3T,
    PLAIN,
    RUST,
    SHARED,
    SUBJECTS,
)

from ci import cython  # noqa: E402
from python import toolchain  # noqa: E402

SIZE_LIMIT = 256 * 1024
# Where a loop of a few instructions happens to start can change its time by a third.
ALIGNED = ["-DNDEBUG", "-falign-functions=64", "-falign-loops=64"]
DEFINES = {GETTERS: ["-DWITH_GETTERS"], PLAIN: ["-DWITH_GETTERS", "-DWITHOUT_SLOTSHIM"]}


def check_baselines(module: Path) -> None:
    """If the library defined a CPython name, a baseline would time the library against itself."""
    symbols = toolchain.run(["nm", module])
    captured = re.findall(r" [TtWw] _?(Py(?:Object|Type)_(?:Get|From)\w+)$", symbols, re.MULTILINE)
    if captured:
        raise toolchain.ToolchainError(f"{module.name} has its own {', '.join(captured)}")


class Builder:
    """Compiles each C module once for every interpreter and build that needs it."""

    def __init__(self, folder: Path, library: Path, host: toolchain.Python) -> None:
        self.folder = folder
        self.library = library
        self.host = host
        # The source as it is published, and as it is ported.
        self.markupsafe: list[Path] = []

    def headers_for(self, source: str, build: str, python: toolchain.Python) -> toolchain.Python:
        return python if build in (FULL, NATIVE_ABI3T) or source == CYTHON else self.host

    def compile_cython(self, build: str, folder: Path, python: toolchain.Python) -> Path:
        is_ours = build in (ABI3T, FALLBACK)
        flags = [*ALIGNED, "-fno-strict-overflow", "-w", *["-includeslotshim_cython.h"] * is_ours]
        floor = {FULL: None, CYTHON_ABI3_12: 12}.get(build, 9)
        library = self.library if is_ours else None
        source = self.folder / "everyday.c"
        return toolchain.compile_extension(
            source, folder, python, library, floor, flags, abi3t=is_ours
        )

    def compile_crate(self, name: str) -> Path:
        target = toolchain.ROOT / "target" / "rust-crate" / "target"
        environment = {**os.environ, "PYO3_BUILD_EXTENSION_MODULE": "1", "PYO3_NO_PYTHON": "1"}
        command = ["cargo", "build", "--release", "--locked", f"--target-dir={target}"]
        toolchain.run(command, HERE / "rust", environment)
        (built,) = (it for it in target.glob(f"release/lib{name}.*") if it.suffix != ".d")
        return Path(shutil.copy(built, self.folder / f"{name}.so"))

    def compile(self, source: str, build: str, python: toolchain.Python) -> Path:
        if build == RUST:
            return self.compile_crate(source)
        folder = self.folder / python.label / re.sub(r"\W+", "-", build)
        if source == CYTHON:
            return self.compile_cython(build, folder, python)
        path = HERE / "c" / source
        if build == SHARED:
            flags = [f"-L{self.library}", "-lslotshim", f"-Wl,-rpath,{self.library}", *ALIGNED]
            return toolchain.compile_extension(path, folder, python, None, python.minor, flags)
        flags = [*ALIGNED, *DEFINES.get(build, [])]
        if source == MARKUPSAFE:
            path = self.markupsafe[build != FULL]
            flags.append("-Wno-unused-parameter")
        if build == FULL and source == "type_data.c":
            formula = path.with_name("formula.c")
            flags.append(
                str(toolchain.compile_extension(formula, folder, python, None, None, flags))
            )
        limited = None if build == FULL else python.minor
        abi3t = build in (ABI3T, NATIVE_ABI3T, FALLBACK)
        module = toolchain.compile_extension(
            path, folder, python, self.library, limited, flags, abi3t=abi3t
        )
        check_baselines(module)
        return module


def usable(pythons: list[toolchain.Python], versions: list[str]) -> list[toolchain.Python]:
    chosen = []
    for python in pythons:
        if versions and f"3.{python.minor}" not in versions:
            continue
        if python.debug:
            print(f"Skipped {python.label}: a debug build's times say nothing.")
        elif not python.has_headers:
            print(f"Skipped {python.label}: it has no Python.h.")
        else:
            chosen.append(python)
    if not chosen:
        raise toolchain.ToolchainError("no interpreter is left to measure")
    return chosen


def builds_of(subject: str, python: toolchain.Python) -> list[str]:
    oldest = {NATIVE_ABI3T: 15, CYTHON_ABI3_12: 12}
    builds = [b for b in SUBJECTS[subject].builds if python.minor >= oldest.get(b, 0)]
    if python.free_threaded:
        return [b for b in builds if b in (FULL, ABI3T, FALLBACK) and SUBJECTS[subject].without_gil]
    return builds


def print_speed(
    names: list[str], pythons: list[toolchain.Python], builder: Builder, seconds: float
) -> dict[str, list[list[str]]]:
    """Prints a table for each subject, and returns their rows."""
    tables = {}
    jobs = {
        (SUBJECTS[name].source, build, builder.headers_for(SUBJECTS[name].source, build, python))
        for name in names
        for python in pythons
        if python.minor >= SUBJECTS[name].oldest
        for build in builds_of(name, python)
    }
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        built = dict(zip(jobs, pool.map(lambda job: builder.compile(*job), jobs)))
    for name in names:
        subject = SUBJECTS[name]
        rows = []
        for python in pythons:
            if python.minor < subject.oldest:
                print(f"\nSkipped {name} on {python.label}: it needs 3.{subject.oldest}.")
                continue
            if not builds_of(name, python):
                print(f"\nSkipped {name} on {python.label}: it is measured with the GIL only.")
                continue
            source = subject.source
            paths = [
                f"{build}={built[source, build, builder.headers_for(source, build, python)]}"
                for build in builds_of(name, python)
            ]
            output = toolchain.run([python.path, HERE / "subjects.py", name, str(seconds), *paths])
            rows += [[case, python.label, *cells] for case, *cells in json.loads(output)]
        cases = [row[0] for row in rows]
        rows.sort(key=lambda row: cases.index(row[0]))
        header = ["case", "CPython", *subject.columns, "ratio", "target", "result"]
        print(f"\n## {name}\n\n{subject.about}\n\n{table(header, rows)}", flush=True)
        tables[name] = rows
    return tables


def print_size(library: Path, folder: Path) -> None:
    shared = library / "libslotshim.so"
    if not shared.exists() or not shutil.which("strip"):
        print("\nSkipped size: it needs an ELF system and strip.")
        return
    toolchain.run(["strip", "-o", folder / shared.name, shared])
    size = (folder / shared.name).stat().st_size
    row = ["libslotshim.so, stripped", f"{size:,}", f"{SIZE_LIMIT:,}", verdict(size <= SIZE_LIMIT)]
    print(f"\n## size\n\n{table(['file', 'bytes', 'target', 'result'], [row])}")


def main(folder: Path) -> None:
    known = [*SUBJECTS, "size"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="*", help=f"part of a subject's name: {', '.join(known)}")
    parser.add_argument(
        "--python", action="append", default=[], metavar="3.N", help="only this version; repeatable"
    )
    parser.add_argument(
        "--seconds", type=float, default=0.7, help="time for each subject in each interpreter"
    )
    parser.add_argument("--chart", type=Path, metavar="SVG", help="draw `keys`; needs matplotlib")
    parser.add_argument("--loops-chart", type=Path, metavar="SVG", help="the same for `loops`")
    options = parser.parse_args()
    for word in options.filter:
        if not any(word in name for name in known):
            parser.error(f"no subject matches {word!r}; the subjects are {', '.join(known)}")
    if toolchain.WINDOWS:
        parser.error("the loops need gcc's or clang's inline assembly, on Linux or macOS")
    names = [name for name in known if any(word in name for word in options.filter or [""])]
    charts = {"keys": options.chart, "loops": options.loops_chart}
    for name in [name for name, path in charts.items() if path and name not in names]:
        parser.error(f"the chart needs the subject {name}")

    library = toolchain.build_library()
    timed = [name for name in names if name in SUBJECTS]
    if timed:
        pythons = toolchain.find_pythons()
        builder = Builder(folder, library, toolchain.abi3_host(pythons))
        if MARKUPSAFE in timed:
            try:
                builder.markupsafe = published.sources(MARKUPSAFE, folder)
            except toolchain.ToolchainError as error:
                print(f"Skipped {MARKUPSAFE}: {str(error).splitlines()[0]}")
                timed.remove(MARKUPSAFE)
        if "cython" in timed:
            try:
                newest = cython.tested_versions()[-1]
                cython.translate(newest, HERE / CYTHON, folder / "everyday.c")
            except toolchain.ToolchainError as error:
                print(f"Skipped cython: {str(error).splitlines()[0]}")
                timed.remove("cython")
        tables = print_speed(timed, usable(pythons, options.python), builder, options.seconds)
        for name in [name for name, path in charts.items() if path]:
            from chart import draw

            draw(name, tables[name], charts[name])
    if "size" in names:
        print_size(library, folder)


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            main(Path(temporary))
    except toolchain.ToolchainError as error:
        sys.exit(f"error: {error}")
