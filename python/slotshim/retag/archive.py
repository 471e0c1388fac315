"""Reads a wheel into memory and packs one again. No member is ever written to a file."""

from __future__ import annotations

import base64
import csv
import email
import hashlib
import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from packaging.utils import parse_wheel_filename
from wheel.wheelfile import WheelFile  # type: ignore[import-untyped]

from slotshim.retag.errors import Refusal

REBUILD = "build the wheel again"
# A drive, a backslash or a control character.
NOT_PORTABLE = re.compile(r"^[A-Za-z]:|[\\\x00-\x1f]")


@dataclass(frozen=True)
class Member:
    name: str
    data: bytes
    # The entry that it was read from, which has its time and its mode.
    entry: zipfile.ZipInfo


@dataclass(frozen=True)
class Wheel:
    name: str
    # The files, without RECORD and its signatures.
    members: list[Member]
    record: zipfile.ZipInfo
    is_signed: bool

    @property
    def dist_info(self) -> str:
        return self.record.filename.rpartition("/")[0]


def check_names(entries: list[zipfile.ZipInfo]) -> None:
    """Each name must mean one place inside the installation, on every system."""
    for name, count in Counter(entry.orig_filename for entry in entries).items():
        is_folder = name.endswith("/")
        parts = (name[:-1] if is_folder else name).split("/")
        if NOT_PORTABLE.search(name) or {"", ".", ".."}.intersection(parts):
            problem = f"the entry {name!r} is not a plain relative path"
            raise Refusal(problem, f"rename it or leave it out, and {REBUILD}")
        if count > 1 and not is_folder:
            raise Refusal(f"it has {count} entries named {name}", f"keep one, and {REBUILD}")


def check_record(record: bytes, sizes: dict[str, int]) -> None:
    """WheelFile compares the hashes, but would not notice that a file is gone."""
    for name, _, size in csv.reader(io.StringIO(record.decode(), newline="")):
        if name not in sizes and not name.endswith("/"):
            raise ValueError(f"RECORD lists {name}, which is missing")
        if size and int(size) != sizes.get(name, 0):
            raise ValueError(f"RECORD has the wrong size for {name}")


def check_metadata(wheel: Wheel) -> None:
    files = {member.name: member.data for member in wheel.members}
    for file, field in ("WHEEL", "Wheel-Version"), ("METADATA", "Name"):
        name = f"{wheel.dist_info}/{file}"
        if name not in files:
            raise ValueError(f"{name} is missing")
        if field not in email.message_from_bytes(files[name]):
            raise ValueError(f"{name} has no {field}")


def load(path: Path) -> Wheel:
    with WheelFile(path) as file:
        check_names(file.infolist())
        record = file.getinfo(file.record_path)
        entries = [entry for entry in file.infolist() if not entry.is_dir()]
        check_record(file.read(record), {entry.filename: entry.file_size for entry in entries})
        signatures = {f"{record.filename}.jws", f"{record.filename}.p7s"}
        members = [
            Member(entry.filename, file.read(entry), entry)
            for entry in entries
            if entry is not record and entry.filename not in signatures
        ]
        wheel = Wheel(path.name, members, record, not signatures.isdisjoint(file.namelist()))
    check_metadata(wheel)
    return wheel


def read(path: Path) -> Wheel:
    if path.is_dir():
        raise Refusal("it is a folder", "pass the wheels in it, as in dist/*.whl")
    if not path.is_file():
        raise Refusal("there is no such file", "pass the path of a wheel")
    try:
        parse_wheel_filename(path.name)
    except ValueError:
        problem = "its file name is not a valid wheel name"
        raise Refusal(problem, "pass a wheel under its original file name") from None
    try:
        return load(path)
    except (Refusal, PermissionError, MemoryError):
        raise
    except Exception as error:
        # zipfile, its decompressors, csv and wheel each have exceptions of their own.
        raise Refusal(f"it is damaged ({error})", REBUILD) from None


def make_record(wheel: Wheel) -> Member:
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    for member in wheel.members:
        digest = base64.urlsafe_b64encode(hashlib.sha256(member.data).digest())
        rows.writerow([member.name, f"sha256={digest.decode().rstrip('=')}", len(member.data)])
    rows.writerow([wheel.record.filename, "", ""])
    return Member(wheel.record.filename, text.getvalue().encode(), wheel.record)


def pack(wheel: Wheel) -> bytes:
    """The same wheel gives the same bytes. WheelFile would put the present time on RECORD."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        for member in [*wheel.members, make_record(wheel)]:
            entry = zipfile.ZipInfo(member.name, member.entry.date_time)
            entry.create_system = member.entry.create_system
            entry.external_attr = member.entry.external_attr
            file.writestr(entry, member.data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
