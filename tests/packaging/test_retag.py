"""`python -m slotshim retag`. test_templates.py runs it on what the backends build."""

import csv
import re
import shutil
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest
import tomllib

from python.toolchain import ROOT
from tests.packaging.wheels import (
    INFO,
    RECORD,
    TIME,
    command,
    contents,
    mark,
    pack,
    record_row,
    refusal,
    retag,
)
from tests.packaging.workshop import MEASURE, SOURCES
from tests.support.shared import PYTHONS, linux_only, on_each, run

pytestmark = linux_only

MODULE = "measure.cpython-312-x86_64-linux-gnu.so"
ONE_WHEEL = "demo-1.0-cp38-abi3.abi3t-linux_x86_64.whl"
MODE = "-DSLOTSHIM_TARGET_ABI3T=0x03080000"
NO_MARK = "the mark that SLOTSHIM_TARGET_ABI3T adds is missing from"


@pytest.fixture(scope="module")
def built(shop, tmp_path_factory):
    """The content of a few real binaries."""
    folder = tmp_path_factory.mktemp("binaries")
    (folder / "plain.c").write_text("int answer(void) { return 42; }\n")
    helper = "#include <Python.h>\nPyObject *one(void) { return PyLong_FromLong(1); }\n"
    (folder / "helper.c").write_text(helper)
    small = ["-s", *shop.config("--link-args").split()]
    floor_10 = ["-UPy_LIMITED_API", "-DSLOTSHIM_TARGET_ABI3T=0x030A0000"]
    without_archive = [MODE, f"-I{shop.include}", MEASURE]
    binaries = [
        shop.link_archive(folder / "marked", MODE, MEASURE, *small),
        shop.link_archive(folder / "floor_10", *floor_10, MEASURE, *small),
        shop.link_archive(folder / "abi3", MEASURE, *small),
        shop.link(folder / "unlinked", *without_archive),
        shop.link(
            folder / "shared", *without_archive, f"-L{Path(shop.archive).parent}", "-lslotshim"
        ),
        shop.link(folder / "plain", folder / "plain.c"),
        shop.link(folder / "helper", folder / "helper.c"),
    ]
    return {binary.name: binary.read_bytes() for binary in binaries}


@pytest.fixture
def good(built, tmp_path):
    return pack(tmp_path, {MODULE: built["marked"]})


def test_the_name_the_tags_and_the_record_are_right(built, tmp_path):
    platforms = "manylinux2014_x86_64.manylinux_2_17_x86_64"
    before = (
        b"Wheel-Version: 1.0\r\nTag: cp312-cp312-manylinux2014_x86_64\r\nBuild: 7x\r\n"
        b"tag: cp312-cp312-manylinux_2_17_x86_64\r\nRoot-Is-Purelib: false\r\n\r\n"
    )
    files = {MODULE: built["marked"], f"{INFO}/WHEEL": before}
    wheel = retag(pack(tmp_path, files, f"7x-cp312-cp312-{platforms}"), tmp_path / "new" / "folder")
    assert wheel.name == f"demo-1.0-7x-cp38-abi3.abi3t-{platforms}.whl"
    after = contents(wheel)
    assert list(after) == [f"{INFO}/METADATA", f"{INFO}/WHEEL", "measure.so", RECORD]
    assert after["measure.so"] == built["marked"]
    assert after[f"{INFO}/WHEEL"].decode().splitlines() == [
        "Wheel-Version: 1.0",
        "Build: 7x",
        "Root-Is-Purelib: false",
        "Tag: cp38-abi3-manylinux2014_x86_64",
        "Tag: cp38-abi3-manylinux_2_17_x86_64",
        "Tag: cp38-abi3t-manylinux2014_x86_64",
        "Tag: cp38-abi3t-manylinux_2_17_x86_64",
        "",
    ]
    rows = list(csv.reader(after.pop(RECORD).decode().splitlines()))
    assert rows == [*(record_row(*it) for it in after.items()), [RECORD, "", ""]]


def test_each_kind_of_suffix_becomes_plain(built, tmp_path):
    names = {
        "a/m.cpython-38-x86_64-linux-gnu.so": "a/m.so",
        "b/m.cpython-314td-x86_64-linux-musl.so": "b/m.so",
        "c/m.abi3.so": "c/m.so",
        "d/m.abi3t.so": "d/m.so",
        "e/m.abi3t-x86_64-linux-gnu.so": "e/m.so",
        "i/m.cpython-312-sparcv9-solaris2.11.so": "i/m.so",
        "f/m.so": "f/m.so",
        "g/__init__.cpython-312-darwin.so": "g/__init__.so",
        "h.abi3.so/größe.abi3.so": "h.abi3.so/größe.so",
        "demo-1.0.data/platlib/m.abi3.so": "demo-1.0.data/platlib/m.so",
    }
    wheel = retag(pack(tmp_path, dict.fromkeys(names, built["marked"])), tmp_path / "new")
    assert [name for name in contents(wheel) if INFO not in name] == list(names.values())


def test_the_highest_floor_counts(built, tmp_path):
    files = {"a.so": built["marked"], "b.so": built["floor_10"], "c.so": built["marked"]}
    assert "-cp310-abi3.abi3t-" in retag(pack(tmp_path, files), tmp_path / "modules").name
    files = {"a.so": built["marked"] + mark(15) + mark(9)}
    assert "-cp315-abi3.abi3t-" in retag(pack(tmp_path, files), tmp_path / "sources").name


def test_other_members_keep_their_names_bytes_modes_and_times(shop, built, tmp_path):
    with open(shop.config("--shared-library"), "rb") as library:
        kept = {"demo.libs/libslotshim-0a1b2c3d.so": library.read()}
    kept |= dict.fromkeys(["demo.libs/libplain-1234abcd.so.1.2", "demo/plain.so"], built["plain"])
    kept |= {"demo/link.so": b"plain.so", "demo-1.0.data/scripts/tool": b"#!python\n"}
    kept |= dict.fromkeys(['demo/a,b "c".txt', "demo/名前 é.py", "demo/x.abi3.so.txt"], b"x = 1\n")
    kept |= {"demo/empty": b"", "demo/_vendor/other-2.dist-info/WHEEL": b"Tag: py3-none-any\n"}
    modes = {"demo/link.so": 0o120777, "demo-1.0.data/scripts/tool": 0o100755, MODULE: 0o100555}
    files = {"demo/": b"", **kept, MODULE: built["marked"]}
    wheel = retag(pack(tmp_path, files, modes=modes), tmp_path / "new")
    assert kept.items() <= contents(wheel).items()
    with zipfile.ZipFile(wheel) as archive:
        entries = {it.filename: (it.external_attr >> 16, it.date_time) for it in archive.infolist()}
    modes["measure.so"] = modes.pop(MODULE)
    assert entries == {name: (modes.get(name, 0o100644), TIME) for name in entries}
    assert "demo/" not in entries
    # This compares every file with RECORD.
    run(sys.executable, "-m", "wheel", "unpack", "--dest", tmp_path / "unpacked", wheel)
    site = shop.install("uv", shop.host, wheel, tmp_path / "site")
    assert (site / 'demo/a,b "c".txt').read_bytes() == (site / "demo/名前 é.py").read_bytes()


def test_signatures_of_the_old_record_are_left_out(built, tmp_path):
    signatures = {f"{RECORD}.jws": b"{}", f"{RECORD}.p7s": b"0"}
    done = command(pack(tmp_path, {MODULE: built["marked"]}, after=signatures), "-w", tmp_path)
    assert done.returncode == 0
    assert "the signature of its RECORD is no longer valid" in done.stderr
    assert not signatures.keys() & contents(tmp_path / ONE_WHEEL).keys()


def test_the_result_is_reproducible_and_a_second_run_changes_nothing(good, tmp_path):
    original, first = good.read_bytes(), retag(good, tmp_path / "first")
    content = first.read_bytes()
    elsewhere = {"SOURCE_DATE_EPOCH": "1700000000", "TZ": "XYZ-9", "LC_ALL": "C"}
    assert retag(good, tmp_path / "again", **elsewhere).read_bytes() == content
    assert retag(first, tmp_path / "second").read_bytes() == content
    assert retag(first, first.parent).read_bytes() == content
    assert good.read_bytes() == original


def test_a_pattern_may_match_the_earlier_result_too(good, tmp_path):
    for _ in range(2):
        done = command(tmp_path / "*.whl", "-w", tmp_path)
        assert (done.returncode, done.stdout) == (0, f"{tmp_path / ONE_WHEEL}\n")
    assert sorted(tmp_path.iterdir()) == [good, tmp_path / ONE_WHEEL]


@pytest.mark.parametrize(
    "name, kind",
    [
        ("old.cpython-312-x86_64-linux-gnu.so", "abi3"),
        ("old.abi3.so", "abi3"),
        ("old.so", "abi3"),
        ("for_ctypes.cpython-312-x86_64-linux-gnu.so", "plain"),
        ("demo.libs/libhelper-1234abcd.so.1", "helper"),
    ],
)
def test_a_binary_without_the_mark_is_refused(built, tmp_path, name, kind):
    said = refusal(pack(tmp_path, {MODULE: built["marked"], name: built[kind]}))
    assert said.startswith(f"{NO_MARK} {name}; include slotshim.h (for Cython, add -include")
    assert f"rebuild with {MODE}" in said


def test_a_binary_without_the_library_is_refused(built, tmp_path):
    said = refusal(pack(tmp_path, {MODULE: built["unlinked"]}))
    assert said.startswith(f"slotshim's library is not linked into {MODULE}; add")
    assert retag(pack(tmp_path, {MODULE: built["shared"]}), tmp_path / "out").name == ONE_WHEEL


@pytest.mark.parametrize(
    "other", ["measure.so", "measure.abi3.so", f"demo-1.0.data/platlib/{MODULE}"]
)
def test_two_binaries_for_one_module_are_refused(built, tmp_path, other):
    said = refusal(pack(tmp_path, dict.fromkeys([MODULE, other], built["marked"])))
    assert said.startswith(f"{MODULE} and {other} are two binaries for one module; delete")


def test_a_wheel_without_an_extension_is_refused(built, tmp_path):
    pure = pack(tmp_path, {"demo.py": b""}, "py3-none-any")
    for wheel in pure, pack(tmp_path, {"libplain.so": built["plain"]}):
        assert refusal(wheel).startswith("it has no extension module; if it should have one")


@pytest.mark.parametrize("platform", ["any", "win_amd64"])
def test_a_binary_for_another_platform_is_refused(built, tmp_path, platform):
    said = refusal(pack(tmp_path, {MODULE: built["marked"]}, f"py3-none-{platform}"))
    assert said.startswith(f"{MODULE} does not match the platform tag {platform}; build")


def linked_to(shop, folder, soname, *inputs):
    """A binary that needs a library of that name, which is left in the folder."""
    library = shop.link(folder / soname, "-xc", "/dev/null", f"-Wl,-soname,{soname}")
    return shop.link_archive(folder / "user", *inputs, "-Wl,--no-as-needed", library).read_bytes()


def test_a_module_that_needs_one_versions_libpython_is_refused(shop, tmp_path):
    module = linked_to(shop, tmp_path, "libpython3.12.so.1.0", MODE, MEASURE)
    said = refusal(pack(tmp_path, {MODULE: module}))
    assert said.startswith(f"{MODULE} is linked to libpython3.12.so.1.0, which ties it")


def test_a_file_that_needs_a_modules_old_name_is_refused(shop, built, tmp_path):
    for data, mode in (linked_to(shop, tmp_path, MODULE), 0o100755), (MODULE.encode(), 0o120777):
        files = {MODULE: built["marked"], "libuser.so": data}
        said = refusal(pack(tmp_path, files, modes={"libuser.so": mode}))
        assert said.startswith(f"libuser.so refers to {MODULE}, which retag has to rename; build")


@pytest.mark.parametrize(
    "name", ["/absolute", "../up", "a/../../up", "../up/", "a\\b", "C:/a", "./a", "a//b", "a\nb"]
)
def test_a_name_that_is_not_a_plain_path_is_refused(built, tmp_path, name):
    said = refusal(pack(tmp_path, {MODULE: built["marked"], name: b""}))
    assert said.startswith(f"the entry {name!r} is not a plain relative path; rename it")


def test_a_repeated_name_is_refused(built, good):
    with zipfile.ZipFile(good, "a") as archive, pytest.warns(UserWarning, match="Duplicate name"):
        archive.writestr(MODULE, built["marked"])
    assert refusal(good).startswith(f"it has 2 entries named {MODULE}; keep one")


@pytest.mark.parametrize(
    "files, after, cause",
    [
        ({"a.py": b"1"}, {"a.py": b"2"}, "a.py"),
        ({"a.py": b"1"}, {"a.py": b""}, "RECORD has the wrong size for a.py"),
        ({"a.py": b"1"}, {"a.py": None}, "RECORD lists a.py, which is missing"),
        ({}, {"a.py": b"1"}, "a.py"),
        ({}, {RECORD: None}, RECORD),
        ({}, {RECORD: b"\xff,,,,"}, "utf-8"),
        ({f"{INFO}/WHEEL": None}, {}, f"{INFO}/WHEEL is missing"),
        ({f"{INFO}/WHEEL": b"?"}, {}, f"{INFO}/WHEEL has no Wheel-Version"),
    ],
    ids=["changed", "emptied", "lost", "added", "no-record", "bad-record", "no-tags", "bad-tags"],
)
def test_a_wheel_with_a_damaged_member_is_refused(built, tmp_path, files, after, cause):
    said = refusal(pack(tmp_path, {MODULE: built["marked"], **files}, after=after))
    assert re.fullmatch(rf"it is damaged \(.*{cause}.*\); build the wheel again", said)


def test_a_damaged_archive_is_refused(good):
    whole = good.read_bytes()
    for content in b"", whole[:-100], whole[:5000] + bytes(50) + whole[5050:]:
        good.write_bytes(content)
        assert refusal(good).startswith("it is damaged (")


def test_what_is_not_a_wheel_is_refused(good, tmp_path):
    assert refusal(tmp_path / "none-*.whl").startswith("there is no such file; pass")
    assert refusal(tmp_path).startswith("it is a folder; pass")
    assert refusal(good.rename(tmp_path / "demo.zip")).startswith("its file name is not a valid")


def test_the_destination_must_be_a_folder(good, tmp_path):
    (tmp_path / "file").touch()
    for name in "file", "new.whl":
        done = command(good, "-w", tmp_path / name)
        assert (done.returncode, done.stderr.endswith("give -w a folder\n")) == (2, True)


def test_one_bad_wheel_keeps_all_from_being_written(built, good, tmp_path):
    bad = pack(tmp_path, {MODULE: built["abi3"]}, "cp312-cp312-linux_i686")
    assert refusal(bad, good).startswith(NO_MARK)


def test_two_wheels_that_would_get_one_name_are_refused(built, good, tmp_path):
    other = pack(tmp_path, {MODULE: built["marked"], "a.py": b""}, "cp311-cp311-linux_x86_64")
    assert refusal(other, good).startswith(f"it and {good} would both become {ONE_WHEEL}; pass")


def test_a_failed_write_is_reported_and_leaves_nothing(good, tmp_path):
    (tmp_path / "new" / ONE_WHEEL).mkdir(parents=True)
    done = command(good, "-w", tmp_path / "new")
    assert (done.returncode, done.stdout) == (2, "")
    assert re.fullmatch(rf"error: .*{ONE_WHEEL}'\n", done.stderr)
    assert [path.name for path in (tmp_path / "new").iterdir()] == [ONE_WHEEL]


def test_without_the_extra_it_says_what_to_install(good, tmp_path):
    bare = [sys.executable, "-S"]
    done = command(good, "-w", tmp_path / "new", python=bare)
    fix = "install 'slotshim[retag]'"
    assert (done.returncode, done.stderr) == (2, f"error: retag needs packaging and wheel; {fix}\n")
    assert "--wheel-dir" in command("--help", python=bare).stdout


@on_each(PYTHONS)
def test_it_runs_in_each_interpreter(shop, good, python, tmp_path):
    """The libraries are those that pip chose for the oldest one."""
    (site,) = shop.bin.parent.glob("lib/*/site-packages")
    wheel = retag(good, tmp_path / "new", python=[python.path, "-S", "-Werror"], path=[site])
    assert wheel.name == ONE_WHEEL
    assert "measure.so" in contents(wheel)


@pytest.fixture(scope="module")
def with_auditwheel(shop):
    """A value for PATH. Debian's patchelf is too old for auditwheel."""
    shop.pip("install", "patchelf")
    return f"{shop.environment['PATH']}:{sysconfig.get_path('scripts')}"


def test_it_works_before_and_after_auditwheel(shop, with_auditwheel, tmp_path):
    (tmp_path / "system").mkdir()
    module = linked_to(shop, tmp_path / "system", "libvendored.so.1", MODE, MEASURE)

    def repair(wheel, folder):
        arguments = ["-m", "auditwheel", "repair", "--strip", "-w", folder, wheel]
        shop.run(
            sys.executable, *arguments, PATH=with_auditwheel, LD_LIBRARY_PATH=tmp_path / "system"
        )
        (repaired,) = folder.iterdir()
        return repaired

    own = pack(tmp_path, {MODULE: module})
    first = repair(retag(own, tmp_path / "retagged"), tmp_path / "first")
    last = retag(repair(own, tmp_path / "repaired"), tmp_path / "last")
    assert first.name == last.name
    assert first.name.startswith("demo-1.0-cp38-abi3.abi3t-manylinux")
    assert retag(first, tmp_path / "again").read_bytes() == first.read_bytes()
    for wheel in first, last:
        site = shop.install("uv", shop.host, wheel, wheel.with_name("site"))
        assert len(list(site.glob("demo.libs/libvendored-*.so.1"))) == 1
        for python in PYTHONS:
            shop.run(python.path, "-S", SOURCES / "use_measure.py", PYTHONPATH=site)


def manuals_configuration():
    blocks = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/building.md").read_text("utf-8"), re.S)
    (text,) = [block for block in blocks if "[tool.cibuildwheel]" in block]
    return text


def test_the_repair_command_for_linux_makes_the_one_wheel(shop, with_auditwheel, good, tmp_path):
    """cibuildwheel fills in the two paths, and gives the command to `sh`."""
    line = tomllib.loads(manuals_configuration())["tool"]["cibuildwheel"]["linux"]
    line = line["repair-wheel-command"].format(wheel=good, dest_dir=tmp_path / "dest")
    shop.run("sh", "-c", line, PATH=with_auditwheel, TMPDIR=tmp_path)
    (wheel,) = (tmp_path / "dest").iterdir()
    assert wheel.name.startswith("demo-1.0-cp38-abi3.abi3t-manylinux")


@pytest.mark.long
def test_cibuildwheel_accepts_the_configuration_and_builds_each_wheel_once(tmp_path):
    tools = tmp_path / "tools"
    run(sys.executable, "-m", "pip", "install", f"--target={tools}", "cibuildwheel==4.4.0")
    project = shutil.copytree(MEASURE.parent, tmp_path / "project")
    with (project / "pyproject.toml").open("a") as file:
        file.write(manuals_configuration())

    def builds(platform, architecture):
        options = ["--print-build-identifiers", f"--platform={platform}", f"--archs={architecture}"]
        words = [sys.executable, "-m", "cibuildwheel", *options]
        return run(*words, cwd=project, PYTHONPATH=tools).split()

    assert builds("linux", "x86_64") == ["cp314-manylinux_x86_64", "cp314-musllinux_x86_64"]
    assert builds("macos", "arm64") == ["cp314-macosx_arm64"]
    assert builds("windows", "AMD64") == ["cp314-win_amd64", "cp314t-win_amd64"]
