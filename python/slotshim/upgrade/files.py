"""Reads and writes files, so that every byte outside an edit stays as it was."""

from __future__ import annotations

import codecs
import errno
import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from slotshim.upgrade.errors import FileError

SIZE_LIMIT = 2 * 1024 * 1024
MARKS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be", codecs.BOM_UTF8: ""}


@dataclass(frozen=True)
class Document:
    """`text` has one character for each byte, which suits every encoding that extends ASCII."""

    text: str
    mark: bytes
    newline: str

    def for_diff(self, text: str) -> str:
        """The file's own bytes, but for UTF-16 and CR line ends, which no diff can carry."""
        if MARKS.get(self.mark) or self.newline == "\r":
            return text
        return self.encode(text).decode("latin-1")

    def encode(self, text: str) -> bytes:
        content, codec = text.replace("\n", self.newline).encode("latin-1"), MARKS.get(self.mark)
        return self.mark + (content.decode().encode(codec) if codec else content)


def decode(content: bytes) -> Document:
    mark = next((mark for mark in MARKS if content.startswith(mark)), b"")
    content, codec = content[len(mark) :], MARKS.get(mark)
    if codec:
        try:
            content = content.decode(codec).encode()
        except UnicodeError:
            raise FileError("it starts as UTF-16 but is not; save it as UTF-8") from None
    text = content.decode("latin-1")
    if "\0" in text:
        raise FileError("it has NUL bytes; if it is C source, save it as UTF-8")
    # Mixed line ends are left in the text, where a carriage return counts as a blank.
    newline = "\r" if "\n" not in text and "\r" in text else "\n"
    if 0 < text.count("\n") == text.count("\r\n"):
        newline = "\r\n"
    return Document(text.replace(newline, "\n"), mark, newline)


def read(path: Path) -> Document:
    try:
        with path.open("rb") as file:
            content = file.read(SIZE_LIMIT + 1)
    except OSError as error:
        raise FileError(f"cannot read it: {error.strerror}") from None
    if len(content) > SIZE_LIMIT:
        raise FileError("it is larger than 2 MiB; if it is generated, upgrade its generator")
    return decode(content)


def write_copy(real: Path, content: bytes, copies: list[str]) -> None:
    """Writes a new file with the mode and the owner of `real`, and adds its name to `copies`."""
    status = real.stat()
    # The superuser has access to every file, whatever its mode says.
    if not status.st_mode & 0o222 or not os.access(real, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    handle, copy = tempfile.mkstemp(dir=real.parent, prefix=".slotshim-")
    copies.append(copy)
    with os.fdopen(handle, "wb") as file:
        file.write(content)
    new = os.stat(copy)
    if (new.st_uid, new.st_gid) != (status.st_uid, status.st_gid):
        try:
            shutil.chown(copy, status.st_uid, status.st_gid)
        except PermissionError:
            why = "its owner or group would change; apply the diff instead"
            raise PermissionError(errno.EPERM, why) from None
    shutil.copymode(real, copy)


def write_all(contents: dict[Path, bytes]) -> Iterator[Path]:
    """Replaces the files once each has a copy beside it, and yields each as it is done."""
    copies: list[str] = []
    try:
        for path, content in contents.items():
            write_copy(path.resolve(), content, copies)
        for path, copy in zip(contents, copies):
            os.replace(copy, path.resolve())
            yield path
    except OSError as error:
        raise FileError(f"{path}: error: cannot write it: {error.strerror}") from None
    finally:
        for copy in copies:
            Path(copy).unlink(missing_ok=True)
