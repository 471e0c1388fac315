"""An upgraded module behaves as the original did in the same interpreter."""

import os
from pathlib import Path

import variants
from harness import SHAPES, Case

from python import toolchain

DESCRIBE = Path(__file__).resolve().with_name("describe.py")
EXERCISE = DESCRIBE.with_name("exercise.py")
# The original's positional initializers leave fields out.
TOLERATED = [] if toolchain.WINDOWS else ["-Wno-missing-field-initializers"]


def chosen_pythons():
    pythons = [python for python in toolchain.find_pythons() if python.has_headers]
    if os.environ.get("SLOTSHIM_THOROUGH"):
        return pythons
    print("skipped all but the oldest and the newest interpreter: set SLOTSHIM_THOROUGH=1")
    return list(dict.fromkeys([pythons[0], pythons[-1]]))


class Behaviour(Case):
    @classmethod
    def setUpClass(cls):
        cls.pythons, cls.library = chosen_pythons(), toolchain.build_library()

    def build(self, name, text, python, flags=()):
        folder = self.folder / f"{python.label}-{len(os.listdir(self.folder))}"
        source = self.file(text, f"{name}.c")
        flags = [*TOLERATED, "-O0", *flags]
        toolchain.compile_extension(source, folder, python, self.library, flags=flags)
        source.unlink()
        return folder

    def describe(self, name, folder, python, script=DESCRIBE):
        code = f"exec(open({str(script)!r}).read())"
        options = ["-S", "-Xdev", "-Werror::DeprecationWarning"]
        return toolchain.run([python.path, *options, "-c", code, name], cwd=folder).splitlines()

    def test_heap_classes(self):
        text = self.upgraded(SHAPES)
        for python in self.pythons:
            with self.subTest(python.label):
                before = self.describe("shapes", self.build("shapes", SHAPES, python), python)
                after = self.describe("shapes", self.build("shapes", text, python), python)
                self.assertEqual(after, before)
                self.assertEqual(after.count("visits True"), 5)

    def compare_variants(self, texts, *options):
        python = next((python for python in self.pythons if python.debug), self.pythons[0])
        for label, text in texts.items():
            with self.subTest(label):
                before, after = (
                    self.describe("cells", self.build("cells", code, python), python, EXERCISE)
                    for code in (text, self.upgraded(text, *options))
                )
                self.assertEqual(after, before)

    def test_variants(self):
        self.compare_variants(variants.PLAIN)
