"""A project that --abi3 or --abi3t has upgraded passes the checks that the original passes."""

import os
import shutil

from harness import SOURCES, Case

from python import toolchain

# The original's positional initializers leave out fields and braces.
LOOSE = ["-Wno-missing-field-initializers", "-Wno-missing-braces"]
TOLERATED = [] if toolchain.WINDOWS else LOOSE


class Garden(Case):
    @classmethod
    def setUpClass(cls):
        cls.pythons, cls.library = toolchain.find_pythons(), toolchain.build_library()
        cls.hosts = [it for it in cls.pythons if it.has_headers and it.label[-1].isdigit()]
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
