"""A project that --abi3 or --abi3t has upgraded passes the checks that the original passes."""

import os
import shutil

from harness import SOURCES, Built
from kinds import KINDS

from python import toolchain

# The original's positional initializers leave out fields and braces.
LOOSE = ["-Wno-missing-field-initializers", "-Wno-missing-braces"]
TOLERATED = [] if toolchain.WINDOWS else LOOSE


class Kinds(Built):
    def test_each_kind(self):
        for label, kind in KINDS.items():
            python = next((it for it in self.pythons if it.minor >= kind.since), None)
            if not python:
                print(f"skipped {label}: it needs 3.{kind.since}")
                continue
            for abi3t in (True, False)[: 2 - python.free_threaded]:
                with self.subTest(label, abi3t=abi3t):
                    files, option = {"m.c": kind.text, **kind.others}, "--abi3" + "t" * abi3t
                    folder = self.project(files)
                    given = [folder / name for name in files]
                    self.assertEqual(self.run_command("--write", option, *given), 0, self.messages)
                    self.assertEqual(self.run_command("--check", option, *given), 0, self.diff)
                    is_limit = abi3t and label == "a dict as the only field"
                    self.assertEqual("pickle and copy mistake" in self.messages, is_limit)
                    if is_limit and not python.free_threaded:
                        with self.assertRaisesRegex(toolchain.ToolchainError, "cannot pickle"):
                            self.output(folder, kind.script, python, limited=8, abi3t=True)
                        continue
                    printed = self.output(folder, kind.script, python, limited=8, abi3t=abi3t)
                    self.assertEqual(printed, [kind.output])

    def test_the_output_of_an_earlier_release_builds_and_can_be_upgraded_again(self):
        script = "import cells; print(cells.Cell(1, cells.Cell(2)))"
        folder = self.project({"cells.c": (SOURCES / "released.c").read_text()})
        for _ in range(2):
            printed = self.output(folder, script, self.pythons[0], "cells", limited=8, abi3t=True)
            self.assertEqual(printed, ["(1, 2) of 2"])
            self.assertEqual(self.run_command("--write", "--abi3t", folder / "cells.c"), 0)


class Garden(Built):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.hosts = [it for it in cls.pythons if it.label[-1].isdigit()] or cls.pythons
        if not os.environ.get("SLOTSHIM_THOROUGH"):
            print("skipped all but the oldest and the newest headers: set SLOTSHIM_THOROUGH=1")
            cls.hosts = list(dict.fromkeys([cls.hosts[0], cls.hosts[-1]]))

    def sources(self, *options):
        folder = shutil.copytree(SOURCES / "garden", self.folder / "garden")
        if options:
            paths = [folder / name for name in ("garden.h", "garden.c", "tree.cpp")]
            self.assertEqual(self.run_command("--write", *options, *paths), 0, self.messages)
            self.assertEqual(self.run_command("--check", *options, *paths), 0, self.diff)
        return folder

    def check(self, sources, host, pythons, **mode):
        folder, tree = self.folder / host.label, sources / "tree.cpp"
        if not toolchain.WINDOWS:
            # One command cannot take the options for both languages.
            macro = "SLOTSHIM_TARGET_ABI3T" if mode.get("abi3t") else "Py_LIMITED_API"
            flags = [f"-I{toolchain.ROOT / 'include'}", f"-I{host.include}", "-fPIC", "-Werror"]
            flags += [f"-D{macro}=0x03080000"] * bool(mode)
            toolchain.run([*toolchain.c_compiler(), "-c", "-fno-exceptions", *flags, tree], sources)
            tree = sources / "tree.o"
        library = self.library / ("slotshim.lib" if toolchain.WINDOWS else "libslotshim.a")
        flags = [*TOLERATED, str(tree), *[str(library)] * bool(mode)]
        toolchain.compile_extension(sources / "garden.c", folder, host, None, flags=flags, **mode)
        script = shutil.copy(sources / "use.py", folder)
        for python in pythons:
            with self.subTest(headers=host.label, python=python.label):
                printed = toolchain.run([python.path, "-Xdev", script], cwd=folder)
                self.assertEqual(printed.split(), ["passed"])

    def test_original(self):
        self.check(self.sources(), self.hosts[0], self.hosts[:1])

    def test_abi3(self):
        sources = self.sources("--abi3")
        for host in self.hosts:
            self.check(
                sources, host, [it for it in self.pythons if not it.free_threaded], limited=8
            )

    def test_abi3t(self):
        sources = self.sources("--abi3t")
        # On Windows, free-threaded builds import from another DLL.
        pythons = [it for it in self.pythons if not (toolchain.WINDOWS and it.free_threaded)]
        if not any(python.free_threaded for python in pythons):
            print("skipped free-threaded builds: there is none that can load this binary")
        for host in self.hosts:
            self.check(sources, host, pythons, limited=8, abi3t=True)
