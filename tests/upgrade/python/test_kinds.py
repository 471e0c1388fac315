"""With no flag, each kind of extension behaves as before, or keeps its class with a note."""

from harness import Built
from kinds import KINDS


class FullAPI(Built):
    def test_each_kind(self):
        for label, kind in KINDS.items():
            python = next((it for it in self.pythons if it.minor >= kind.since), None)
            if not python:
                print(f"skipped {label}: it needs 3.{kind.since}")
                continue
            with self.subTest(label):
                files = {"m.c": kind.text, **kind.others}
                folder = self.project(files)
                self.assertEqual(self.output(folder, kind.script, python), [kind.output])
                given = [folder / name for name in files if "/" not in name]
                self.assertEqual(self.run_command("--write", *given), 0, self.messages)
                self.assertEqual(self.run_command("--check", *given), 0, self.diff)
                self.assertEqual(self.output(folder, kind.script, python), [kind.output])
                self.assertIn(kind.left, self.messages)
                static = "".join(path.read_text() for path in given).count("_Type = {")
                self.assertEqual(static, self.messages.count("stays static"))
                self.assertEqual(static, bool(kind.left), self.messages)
