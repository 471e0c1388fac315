"""Adds to the wheel what is not in the source tree: the libraries and the files that name them."""

from __future__ import annotations

import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# Hatchling loads this file by its path, so its neighbours are not importable yet.
sys.path.append(str(Path(__file__).resolve().parent))

import cargo_build
import prelink
import slotshim


def pick(files: list[Path], *names: str) -> Path:
    for file in files:
        if file.name in names:
            return file
    raise SystemExit(f"error: cargo did not build {' or '.join(names)}")


def stage_libraries(root: Path, target: cargo_build.Target, folder: Path) -> dict[str, str]:
    """Builds the libraries into `folder`, and returns their names."""
    built = cargo_build.build(root, target)
    folder.mkdir()
    shared = pick(built, "libslotshim.so", "libslotshim.dylib", "slotshim.dll")
    shutil.copy(shared, folder)
    if shared.suffix == ".dll":
        shutil.copy(pick(built, "slotshim.dll.lib"), folder)
        # MSVC cannot prelink, and exports nothing unasked. Only the plain names must go, because
        # Python's import library defines them too.
        static = pick(cargo_build.build(root, target, archive_only=True), "slotshim.lib")
        shutil.copy(static, folder)
    else:
        static = pick(built, "libslotshim.a")
        prelink.prelink(static, root / "include", folder / static.name, target)
    return {"STATIC": static.name, "SHARED": shared.name}


def stage_templates(package: Path, values: dict[str, str], folder: Path) -> None:
    """Writes each of the package's *.in files to `folder`, with every @NAME@ filled in."""
    for template in package.rglob("*.in"):
        text = template.read_text("utf-8")
        for name, value in values.items():
            text = text.replace(f"@{name}@", value)
        output = folder / template.relative_to(package).with_suffix("")
        output.parent.mkdir(exist_ok=True)
        output.write_bytes(text.encode())


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise SystemExit("error: slotshim has no editable install; install it without -e")
        root, target = Path(self.root), cargo_build.current_target()
        self.staging = tempfile.TemporaryDirectory()
        folder = Path(self.staging.name)
        values = stage_libraries(root, target, folder / "lib")
        values.update(VERSION=self.metadata.version, DESCRIPTION=self.metadata.core.description)
        values.update(LINK_ARGS=" ".join(slotshim.get_link_args()))
        stage_templates(root / "python" / "slotshim", values, folder)
        build_data["force_include"][str(folder)] = "slotshim"
        build_data.update(pure_python=False, tag=f"py3-none-{target.wheel_platform}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.staging.cleanup()
