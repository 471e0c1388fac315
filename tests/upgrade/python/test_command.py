"""The options, the diff, and files as people save them."""

import codecs
import errno
import os
import random
import re
from unittest import mock

from harness import CELLS, SHAPES, Case, replaced


def patched(old, diff):
    """Applies a unified diff, and checks its context and its line numbers."""
    lines, output, done = old.splitlines(keepends=True), [], 0
    diff = diff.replace(b"\n\\ No newline at end of file\n", b"\0\n")
    for row in diff.splitlines(keepends=True)[2:]:
        line = row[1:].replace(b"\0\n", b"")
        if row.startswith(b"@@"):
            start, new_start = (int(n) - 1 for n in re.findall(rb"[-+](\d+)", row))
            output += lines[done:start]
            done = start
            assert len(output) == new_start, row
        if row[:1] in b" -":
            assert lines[done] == line, row
            done += 1
        if row[:1] in b" +":
            output.append(line)
    return b"".join(output + lines[done:])


class Options(Case):
    def test_the_diff_is_what_write_does(self):
        for content in (SHAPES, SHAPES.rstrip(), "\ufeff" + CELLS.replace("\n", "\r\n")):
            path = self.file(content)
            self.assertEqual(self.run_command(path), 0)
            self.assertEqual(path.read_bytes(), content.encode())
            result = patched(content.encode(), self.diff)
            self.assertEqual(result, self.upgraded(content.encode()))

    def test_a_diff_that_cannot_be_printed_is_an_error(self):
        with mock.patch("slotshim.upgrade.diff.unified", side_effect=OSError("no space")):
            self.assertEqual(self.run_command("--check", self.file(CELLS)), 2)
        self.assertEqual(self.messages, "error: no space\n")

    def test_check_fails_and_writes_nothing(self):
        path = self.file(CELLS)
        self.assertEqual(self.run_command("--check", path), 1)
        self.assertEqual(path.read_text(), CELLS)

    def test_a_note_names_the_line_of_the_file_on_disk(self):
        path = self.file(CELLS + "void f(PyVarObject *o) { o->ob_size++; }\n")
        for options in ([], ["--write"]):
            self.run_command(*options, path)
            line = len(path.read_text().splitlines())
            self.assertIn(f"{path}:{line}: ob_size ", self.messages)


class Writing(Case):
    def test_a_bad_file_stops_no_other(self):
        for options in ([], ["--abi3t"]):
            bad = self.file("#include <Python.h>\n#if A\n", "bad.c")
            paths = [bad, self.folder / "absent.c", self.file(CELLS)]
            self.assertEqual(self.run_command("--write", *options, *paths), 2)
            self.assertRegex(self.messages, r"bad.c:2: error: (.*\n)+rewrote .*m.c")
            self.assertIn('#include "slotshim', paths[-1].read_text())
            self.assertNotIn("slotshim", bad.read_text())

    def test_no_file_relies_on_an_edit_to_a_bad_one(self):
        header = "#include <Python.h>\n#define BEGIN {\nstatic void f(void) BEGIN }\n"
        for name in ("own.h", "own.hpp"):
            path = self.file(replaced(CELLS, "<Python.h>", f'"{name}"'))
            self.assertEqual(self.run_command("--write", self.file(header, name), path), 2)
            self.assertEqual((self.folder / name).read_text(), header)
            self.assertIn(f'#include "{name}"\n#include "slotshim.h"\n', path.read_text())

    def test_rewrites_that_overlap_stop_no_other_file(self):
        def overlap(units):
            units.given[0].splice(0, 2, "")
            units.given[0].splice(1, 3, "")

        for options in ([], ["--abi3t"]):
            paths = [self.file(CELLS, "bad.c"), self.file(CELLS)]
            with mock.patch("slotshim.upgrade.steps.spellings.accessors.run", overlap):
                self.assertEqual(self.run_command("--write", *options, *paths), 2)
            self.assertIn("bad.c:1: error: two rewrites overlap", self.messages)
            self.assertEqual([path.read_text() == CELLS for path in paths], [True, False])

    def test_a_full_disk_leaves_every_file_as_it_was(self):
        paths = [self.file(CELLS), self.file(SHAPES, "n.c")]
        with mock.patch("shutil.copymode", side_effect=[None, OSError(errno.ENOSPC, "no space")]):
            self.assertEqual(self.run_command("--write", *paths), 2)
        self.assertIn(
            "n.c: error: cannot write it: no space\nno other file was written", self.messages
        )
        self.assertEqual([path.read_text() for path in paths], [CELLS, SHAPES])
        self.assertEqual(sorted(os.listdir(self.folder)), ["m.c", "n.c"])

    def test_a_late_failure_says_which_files_were_written(self):
        paths, replace = [self.file(CELLS, name) for name in ("a.c", "b.c", "c.c")], os.replace

        def fail_for_b(copy, path):
            if path.name == "b.c":
                raise OSError(errno.EBUSY, "busy")
            replace(copy, path)

        with mock.patch("os.replace", fail_for_b):
            self.assertEqual(self.run_command("--write", *paths), 2)
        expected = [
            f"rewrote {paths[0]}",
            f"{paths[1]}: error: cannot write it: busy",
            "no other file was written",
        ]
        self.assertEqual(self.messages.splitlines(), expected)
        self.assertEqual([path.read_text() == CELLS for path in paths], [False, True, True])
        self.assertEqual(len(os.listdir(self.folder)), 3)

    def test_a_read_only_file_is_not_replaced(self):
        paths = [self.file(CELLS), self.file(SHAPES, "n.c")]
        paths[1].chmod(0o444)
        self.assertEqual(self.run_command("--write", *paths), 2)
        self.assertIn("n.c: error: cannot write it: it is read-only", self.messages)
        self.assertEqual([path.read_text() for path in paths], [CELLS, SHAPES])

    def test_the_owner_is_kept_or_the_file_is(self):
        if os.name != "posix" or os.geteuid():
            print("skipped the test of owners: only the superuser can give a file away")
            return
        path = self.file(CELLS)
        os.chown(path, 1234, 4321)
        with mock.patch("os.chown", side_effect=PermissionError):
            self.assertEqual(self.run_command("--write", path), 2)
        self.assertIn("its owner or group would change", self.messages)
        self.assertEqual(path.read_text(), CELLS)
        self.assertEqual(self.run_command("--write", path), 0)
        self.assertNotEqual(path.read_text(), CELLS)
        self.assertEqual((path.stat().st_uid, path.stat().st_gid), (1234, 4321))

    def test_links_are_followed_and_a_loop_is_reported(self):
        if os.name != "posix":
            print("skipped the test of symbolic links: Windows needs a privilege for them")
            return
        path, link, loop = self.file(CELLS), self.folder / "link.c", self.folder / "loop.c"
        link.symlink_to(path)
        loop.symlink_to(loop)
        self.assertEqual(self.run_command("--write", loop, link), 2)
        self.assertIn(f"loop.c: error: cannot read it: {os.strerror(errno.ELOOP)}", self.messages)
        self.assertTrue(link.is_symlink())
        self.assertIn("PyType_FromSlots", path.read_text())

    def test_the_mode_is_kept(self):
        path = self.file(CELLS)
        path.chmod(0o640)
        mode = path.stat().st_mode
        self.run_command("--write", path)
        self.assertEqual(path.stat().st_mode, mode)


class Spellings(Case):
    def test_each_spelling_gives_the_same_result_in_that_spelling(self):
        text = replaced(CELLS, "small", "très small").replace('"number"', '"número"')
        expected = self.upgraded(text)
        spellings = {
            "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
            "CR": lambda text: text.replace("\n", "\r").encode(),
            "BOM": lambda text: codecs.BOM_UTF8 + text.encode(),
            "UTF-16": lambda text: text.encode("utf-16"),
            "cp1252": lambda text: text.encode("cp1252"),
            "tabs": lambda text: text.replace("    ", "\t").encode(),
        }
        for name, spell in spellings.items():
            with self.subTest(name):
                self.assertEqual(self.upgraded(spell(text)), spell(expected))

    def test_names_may_have_any_letter(self):
        text = replaced(CELLS, "Cell_Type", "Größe_Type")
        expected = self.upgraded(CELLS).replace("Cell_Type", "Größe_Type")
        for codec in ("utf-8", "utf-16"):
            self.assertEqual(self.upgraded(text.encode(codec)), expected.encode(codec))

    def test_an_include_may_have_any_letter(self):
        text = replaced(CELLS, "typedef struct cell", '#include "größe.h"\ntypedef struct cell')
        self.run_command(self.file(text))
        self.assertIn("the include größe.h cannot be found", self.messages)
        self.file("int size;", "größe.h")
        self.assertIn("PyType_FromSlots", self.upgraded(text))

    def test_comments_and_blanks_anywhere_change_no_token(self):
        def tokens(text):
            return re.findall(r"\w+|\S", text.replace("/*~*/", ""))

        expected, chance = tokens(self.upgraded(CELLS)), random.Random(14)
        for _ in range(10):
            fillers = [" ", " ", "  ", "\t", " /*~*/ "]
            text = re.sub(r"(?<=[,;{=]) ", lambda _, f=fillers: chance.choice(f), CELLS)
            self.assertEqual(tokens(self.upgraded(text)), expected)


class BadFiles(Case):
    def test_each_gets_one_line_and_is_left_alone(self):
        files = {
            "m.c:2: error: cannot parse it: this { is not closed": b"\nint f(void) {\n",
            "m.c:1: error: cannot parse it: this ) has no opening bracket": b"int a[1);",
            "m.c:1: error: cannot parse it: a comment is not closed": b"/* int a;",
            "m.c:1: error: cannot parse it: this #if has no #endif": b"#if A\nint a;\n",
            "m.c:1: error: cannot parse it: this #else has no #if": b"#else\n",
            "m.c:101: error: cannot parse it: this #if is nested too deeply": b"#if A\n" * 101,
            "m.c:1: error: cannot parse it: it does not look like C": b"Dear reader, some prose.",
            "m.c: error: it has NUL bytes": b"\x7fELF\0",
            "m.c: error: it is larger than 2 MiB": b" " * (2 * 1024 * 1024 + 1),
        }
        for message, content in files.items():
            path = self.file(content)
            self.assertEqual(self.run_command(path), 2)
            self.assertIn(message, self.messages)
            self.assertEqual(self.messages.count("\n"), 1)

    def test_what_only_the_preprocessor_makes_c_is_no_error(self):
        for content in (
            "static FORCE_INLINE bool f()",
            "static FORCE_INLINE bool f() { return 1; }",
            "HIDDEN int connect(connection *self);",
            '/* Rows for an array. */\n{"02000", "NoData"},\n',
            '#ifdef __cplusplus\nextern "C" {\n#endif\nint f(void);\n',
        ):
            self.assertEqual(self.run_command("--check", self.file(content, "m.h")), 0, content)

    def test_a_folder_stands_for_its_sources(self):
        wanted = ["src/a.c", "src/deep/b.h", "src/deep/c.cpp"]
        others = ["src/a.txt", "src/build/d.c", "src/.git/e.c", "src/env/f.h", "src/env/pyvenv.cfg"]
        text = "#include <Python.h>\n"
        paths = {name: self.file(text, name) for name in wanted + others}
        self.assertEqual(self.run_command("--abi3t", "--write", self.folder / "src"), 0)
        self.assertEqual([name for name, path in paths.items() if path.read_text() != text], wanted)

    def test_other_paths(self):
        for path, message in [
            (self.folder / "absent.c", "cannot read it"),
            (self.file("", "empty/notes.txt").parent, "it has no C or C++ files"),
            (self.file(CELLS, "m.cpp"), "it is C++"),
        ]:
            self.assertEqual(self.run_command(path), 2)
            self.assertIn(message, self.messages)

    def test_damaged_source_never_crashes_the_command(self):
        chance = random.Random(14)
        for _ in range(100 if os.environ.get("SLOTSHIM_THOROUGH") else 10):
            words = re.findall(r"\w+|\s+|.", chance.choice([CELLS, SHAPES]))
            spots = [i for i, word in enumerate(words) if word.strip() and word not in "(){}[]"]
            for spot in chance.sample(spots, 3):
                words[spot] = chance.choice(["", words[chance.choice(spots)]])
            self.run_command(self.file("".join(words)))
            self.assertNotIn("slotshim", self.messages.replace("slotshim.h", ""))
