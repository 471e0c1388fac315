"""An upgraded module behaves as the original did in the same interpreter."""

import os
from pathlib import Path

import variants
from harness import SHAPES, Built

DESCRIBE = Path(__file__).resolve().with_name("describe.py")
EXERCISE = DESCRIBE.with_name("exercise.py")


class Behaviour(Built):
    def compare(self, name, text, script, python):
        """Returns what the script prints, which the upgrade must not change."""
        code = f"exec(open({str(script)!r}).read())"
        before, after = (
            self.output(self.project({f"{name}.c": version}), code, python, name)
            for version in (text, self.upgraded(text))
        )
        self.assertEqual(after, before)
        return after

    def test_heap_classes(self):
        pythons = self.pythons
        if not os.environ.get("SLOTSHIM_THOROUGH"):
            print("skipped all but the oldest and the newest interpreter: set SLOTSHIM_THOROUGH=1")
            pythons = list(dict.fromkeys([pythons[0], pythons[-1]]))
        for python in pythons:
            with self.subTest(python.label):
                lines = self.compare("shapes", SHAPES, DESCRIBE, python)
                self.assertEqual(lines.count("visits True"), 4)

    def test_variants(self):
        python = next((python for python in self.pythons if python.debug), self.pythons[0])
        for label, text in variants.PLAIN.items():
            with self.subTest(label):
                self.compare("cells", text, EXERCISE, python)
