"""Wraps the compiler of a build. It adds slotshim to each command and records what happened.

Usage: compiler.py SETTINGS LANGUAGE ARGUMENT...

Every build system honours CC and CXX, whereas CFLAGS replaces some builds' own flags and LDFLAGS
puts an archive before the objects that need it. This script imports nothing from its neighbours.
"""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
import uuid
from pathlib import Path


def option(command: list[str], name: str) -> str:
    return command[command.index(name) + 1]


def run(command: list[str], scratch: Path) -> str:
    """Returns the command's diagnostics. If it fails, so does this script."""
    done = subprocess.run(command, stderr=subprocess.PIPE, text=True, check=False)
    sys.stderr.write(done.stderr)
    if done.returncode != 0:
        scratch.with_suffix(".failure").write_text(f"{shlex.join(command)}\n{done.stderr}")
        sys.exit(done.returncode)
    return done.stderr


def warnings(diagnostics: str) -> dict[str, str]:
    """Each warning, under its line and its flag. The rest of the text may name a mapped macro."""
    pattern = r"^(.+?)(?::\d+)?: warning: .*?(\[-W[^\]]+\])?$"
    return {f"{m[1]} {m[2]}": m[0] for m in re.finditer(pattern, diagnostics, re.MULTILINE)}


def added_warnings(diagnostics: str, plain: list[str], scratch: Path) -> list[str]:
    """The warnings in `diagnostics` that the command `plain` does not give."""
    added = warnings(diagnostics)
    command = list(plain)
    command[command.index("-o") + 1] = str(scratch.with_suffix(".o"))
    if "-MF" in command:
        command[command.index("-MF") + 1] = str(scratch.with_suffix(".d"))
    # Parsing alone is quick and explains most warnings. The others come from the optimiser.
    for extra in (["-fsyntax-only"], []):
        if added:
            done = subprocess.run(command + extra, capture_output=True, text=True, check=False)
            for key in warnings(done.stderr):
                added.pop(key, None)
    return list(added.values())


def compile_unit(plain: list[str], flags: list[str], scratch: Path) -> dict[str, object]:
    command = plain + flags
    if "-MF" not in command:
        command += ["-MD", "-MF", str(scratch.with_suffix(".d"))]
    diagnostics = run(command, scratch)
    rule = Path(option(command, "-MF")).read_text().replace("\\\n", " ")
    return {
        "output": os.path.abspath(option(command, "-o")),
        "read": [os.path.abspath(word) for word in shlex.split(rule)],
        "added_warnings": added_warnings(diagnostics, plain, scratch) if flags else [],
    }


def link(plain: list[str], flags: list[str], scratch: Path) -> dict[str, object]:
    # Some builds strip the binary. The build ID survives that, and ties the binary to the map.
    stamp, link_map = uuid.uuid4().hex, scratch.with_suffix(".map")
    run([*plain, *flags, f"-Wl,--build-id=0x{stamp}", f"-Wl,-Map={link_map}"], scratch)
    members = [
        member
        for word in plain
        if word.endswith(".a")
        for member in subprocess.check_output(["ar", "t", word], text=True).splitlines()
    ]
    return {
        "stamp": stamp,
        "objects": [os.path.abspath(word) for word in plain if word.endswith(".o")],
        "members": members,
        "symbols": re.findall(r"\s(slotshim_\w+)$", link_map.read_text(), re.MULTILINE),
    }


def main() -> None:
    settings_file, language, *arguments = sys.argv[1:]
    settings = json.loads(Path(settings_file).read_text())
    plain = settings[language] + arguments
    scratch = Path(settings_file).with_name(uuid.uuid4().hex)
    # Builds probe the compiler with programs that cannot find Python.h, CMake in its own folders.
    probe = "CMakeFiles" in Path.cwd().parts or "-o" not in arguments
    has_includes = any(word.startswith(("-I", "-isystem")) for word in arguments)
    if "-c" in arguments and has_includes and not probe:
        record = compile_unit(plain + settings["always"], settings["compile"], scratch)
        scratch.with_suffix(".unit").write_text(json.dumps(record))
    elif "-shared" in arguments and not probe:
        record = link(plain, settings["link"], scratch)
        scratch.with_suffix(".link").write_text(json.dumps(record))
    else:
        os.execvp(plain[0], plain)


if __name__ == "__main__":
    main()
