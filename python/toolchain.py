"""Finds CPython interpreters, builds the library and compiles extensions against it.

The examples, the benchmarks, the tests and CI share this. Run as a script, it prints one line of
tab-separated facts for each interpreter.
"""

from __future__ import annotations

import filecmp
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Mapping, Sequence

ROOT = Path(__file__).resolve().parent.parent
WINDOWS = sys.platform == "win32"

DESCRIBE = """
import json, platform, sys, sysconfig
print(json.dumps([
    platform.python_implementation(), sys.version_info[:3], sysconfig.get_paths()["include"],
    hasattr(sys, "gettotalrefcount"), bool(sysconfig.get_config_var("Py_GIL_DISABLED")),
    sys.base_prefix,
]))
"""


class ToolchainError(Exception):
    """A tool is missing or failed. The message is meant for the user."""


@dataclass(frozen=True)
class Python:
    path: Path
    version: tuple[int, ...]
    include: Path
    debug: bool
    free_threaded: bool
    prefix: Path

    @property
    def minor(self) -> int:
        return self.version[1]

    @property
    def label(self) -> str:
        flags = "t" * self.free_threaded + "d" * self.debug
        return ".".join(map(str, self.version)) + flags

    @property
    def has_headers(self) -> bool:
        return (self.include / "Python.h").is_file()


def describe(path: Path) -> Python | str:
    """The interpreter at `path`, or why it cannot be used."""
    try:
        done = subprocess.run([str(path), "-c", DESCRIBE], capture_output=True, check=True)
        kind, version, include, debug, free_threaded, prefix = json.loads(done.stdout)
    except (OSError, ValueError, subprocess.CalledProcessError):
        return "it does not run"
    if kind != "CPython" or version < [3, 8]:
        return "it is not CPython 3.8 or later"
    return Python(path, tuple(version), Path(include), debug, free_threaded, Path(prefix))


def installed() -> Iterator[Path]:
    """Every program on PATH, in pyenv and in uv that is named like a Python 3."""
    home = Path.home()
    pyenv = Path(os.environ.get("PYENV_ROOT", home / ".pyenv"))
    data = Path(os.environ.get("XDG_DATA_HOME", home / ".local" / "share"))
    uv = Path(os.environ.get("UV_PYTHON_INSTALL_DIR", data / "uv" / "python"))
    # pyenv's shims only lead to its versions, slowly.
    on_path = [Path(entry) for entry in os.get_exec_path() if Path(entry) != pyenv / "shims"]
    yield Path(sys.executable)
    for folder in [*on_path, *sorted(pyenv.glob("versions/*/bin")), *sorted(uv.glob("*/bin"))]:
        for path in sorted(folder.glob("python*")):
            if re.fullmatch(r"python(3(\.\d+t?d?)?|3?\.exe)", path.name):
                yield path


def find_pythons() -> list[Python]:
    """Those in SLOTSHIM_PYTHONS if it is set, else those installed. Oldest first."""
    listed = [entry for entry in os.environ.get("SLOTSHIM_PYTHONS", "").split(os.pathsep) if entry]
    found: dict[str, Python] = {}
    for path in [Path(shutil.which(entry) or entry) for entry in listed] or installed():
        python = describe(path.absolute())
        if isinstance(python, str):
            if listed:
                raise ToolchainError(f"SLOTSHIM_PYTHONS names {path}, but {python}")
        elif python.label not in found or python.has_headers > found[python.label].has_headers:
            found[python.label] = python
    if not found:
        raise ToolchainError("found no CPython 3.8 or later; set SLOTSHIM_PYTHONS")
    return sorted(
        found.values(), key=lambda python: (python.version[:2], python.label[-1].isalpha())
    )


def abi3_host(pythons: Sequence[Python]) -> Python:
    """The oldest interpreter whose headers can build an abi3 extension."""
    for python in pythons:
        if python.has_headers and not python.free_threaded:
            return python
    raise ToolchainError("found no Python.h; install CPython's headers (python3-dev on Debian)")


def run(
    command: Sequence[str | Path],
    cwd: Path = ROOT,
    environment: Mapping[str, str] | None = None,
    seconds: float | None = None,
    with_stderr: bool = False,
) -> str:
    """Runs a program, which must succeed within the time, and returns what it printed."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(
            words,
            cwd=cwd,
            env=environment,
            # Under wine, Python does not start unless all three streams are pipes.
            input="",
            capture_output=True,
            errors="replace",
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise ToolchainError(f"{shlex.join(words)} did not end in {seconds} seconds") from None
    if done.returncode != 0:
        printed = done.stdout + done.stderr
        raise ToolchainError(
            f"{shlex.join(words)} failed with status {done.returncode}:\n{printed}"
        )
    return done.stdout + done.stderr if with_stderr else done.stdout


def c_compiler() -> list[str]:
    """CC if it is set, else the first usual compiler on PATH."""
    usual = ["cl"] if WINDOWS else ["cc", "gcc", "clang"]
    chosen = shlex.split(os.environ.get("CC", ""))
    for command in [chosen] if chosen else [[name] for name in usual]:
        if shutil.which(command[0]):
            return command
    raise ToolchainError(f"found no C compiler ({(chosen or usual)[0]}); install one or set CC")


def cargo_artifact(arguments: Sequence[str | Path], kind: str) -> Path:
    """Runs a cargo build, and returns the first file of the library target."""
    command = ["cargo", *arguments, "--release", "--package=slotshim-capi"]
    command.append("--message-format=json-render-diagnostics")
    messages = [json.loads(line) for line in run(command).splitlines()]
    (library,) = [m for m in messages if kind in m.get("target", {}).get("kind", [])][-1:]
    return Path(library["filenames"][0])


def build_library() -> Path:
    """Builds the shared and the static library, and returns a folder that holds both.

    Like the packaged archive, this one lacks the plain CPython names, which would take the place
    of the interpreter's own functions.
    """
    if not shutil.which("cargo"):
        raise ToolchainError("found no cargo; install Rust and put cargo on PATH")
    c_compiler()  # cargo links with it
    shared = cargo_artifact(["build"], "cdylib")
    options = ["--no-default-features", "--crate-type=staticlib"]
    options += ["--target-dir", str(shared.parent.parent / "static")]
    # On Windows the archive must leave CPython's functions to the extension's import library.
    options += ["--config", 'env.PYO3_USE_RAW_DYLIB="0"']
    folder = cargo_artifact(["rustc", *options], "staticlib").parent
    copy = folder / shared.name
    if not (copy.exists() and filecmp.cmp(shared, copy, shallow=False)):
        # A running test may have the old file mapped.
        os.replace(shutil.copy(shared, folder / f"copy-{os.getpid()}"), copy)
    return folder


def compile_extension(
    source: Path,
    folder: Path,
    python: Python,
    library: Path | None,
    limited: int | None = None,
    flags: Sequence[str] = (),
    headers: Path = ROOT / "include",
    abi3t: bool = False,
) -> Path:
    """Compiles one C file into `folder`, with the static library from `library` if given.

    `limited` is the minor version for Py_LIMITED_API. `flags` go last on the command line.
    With `abi3t`, that version is the floor of a binary that free-threaded builds load too.
    """
    folder.mkdir(parents=True, exist_ok=True)
    suffix = ".pyd" if WINDOWS else ".abi3.so" if limited and not abi3t else ".so"
    output = folder / (source.stem + suffix)
    command = [*c_compiler(), "-O2", f"-I{headers}", f"-I{python.include}", str(source)]
    if limited:
        macro = "SLOTSHIM_TARGET_ABI3T" if abi3t else "Py_LIMITED_API"
        command.append(f"-D{macro}=0x03{limited:02X}0000")
    if library:
        command.append(str(library / ("slotshim.lib" if WINDOWS else "libslotshim.a")))
    if WINDOWS:
        command += ["-DPy_GIL_DISABLED=1"] * python.free_threaded
        command += [*flags, "-nologo", "-std:c11", "-W3", "-WX", "-MD", "-LD", f"-Fe{output}"]
        command += ["-link", f"-LIBPATH:{python.prefix / 'libs'}"]
    else:
        command += ["-std=c11", "-Wall", "-Wextra", "-Werror", "-fPIC", "-shared", f"-o{output}"]
        if sys.platform == "darwin":
            command += ["-Wl,-undefined,dynamic_lookup,-dead_strip", *flags]
        else:
            command += ["-Wl,--gc-sections,--exclude-libs,ALL", *flags]
    run(command, cwd=folder)
    return output


def main() -> None:
    try:
        for python in find_pythons():
            facts = [python.path, python.label, python.minor, python.include, python.prefix]
            print(*facts, sep="\t")
    except ToolchainError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
