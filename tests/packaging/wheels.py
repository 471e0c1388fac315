"""Packs small wheels, and runs the checkout's retag command on them."""

import base64
import csv
import hashlib
import io
import os
import subprocess
import sys
import zipfile

from python.toolchain import ROOT

INFO = "demo-1.0.dist-info"
RECORD = f"{INFO}/RECORD"
TIME = (2020, 2, 3, 4, 5, 6)


def mark(minor):
    """The stored format, which no release may change."""
    return b"slotshim abi3t mark\0" + bytes([3, minor])


def record_row(name, data):
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
    return [name, f"sha256={digest}", str(len(data))]


def pack(folder, files, tag="cp312-cp312-linux_x86_64", modes=None, after=None):
    """The wheel of a project "demo". `after` changes files, or with None drops them, behind
    RECORD's back."""
    plain_tag = "-".join(tag.split("-")[-3:])
    files = {
        f"{INFO}/METADATA": b"Metadata-Version: 2.1\nName: demo\nVersion: 1.0\n",
        f"{INFO}/WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: false\nTag: {plain_tag}\n".encode(),
        **files,
    }
    rows = [record_row(*it) for it in files.items() if it[1] is not None and it[0][-1] != "/"]
    record = io.StringIO()
    csv.writer(record).writerows([*rows, [RECORD, "", ""]])
    folder.mkdir(exist_ok=True)
    wheel = folder / f"demo-1.0-{tag}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in {**files, RECORD: record.getvalue(), **(after or {})}.items():
            entry = zipfile.ZipInfo(name, TIME)
            entry.external_attr = (modes or {}).get(name, 0o100644) << 16
            if data is not None:
                archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def contents(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def command(*arguments, python=(sys.executable,), path=(), **variables):
    search = os.pathsep.join(map(str, [ROOT / "python", *path]))
    return subprocess.run(
        [*python, "-m", "slotshim", "retag", *arguments],
        env={**os.environ, "PYTHONPATH": search, **variables},
        capture_output=True,
        text=True,
        check=False,
    )


def retag(wheel, folder, **options):
    """The new wheel. The command must print its path and nothing else."""
    done = command(wheel, "-w", folder, **options)
    assert (done.returncode, done.stderr) == (0, "")
    (new,) = folder.iterdir()
    assert done.stdout == f"{new}\n"
    return new


def refusal(wheel, *others):
    """Why the first wheel is refused. The command must name it, and write nothing."""
    folder = wheel.with_name("refused")
    done = command(*others, wheel, "-w", folder)
    assert (done.returncode, done.stdout, folder.exists()) == (2, "", False), done.stderr
    (line,) = done.stderr.splitlines()
    assert line.startswith(f"error: {wheel}: ")
    return line.removeprefix(f"error: {wheel}: ")
