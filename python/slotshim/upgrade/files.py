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
CPP = (".cc", ".cpp", ".cxx", ".hh", ".hpp", ".C")
SOURCES = (".c", ".h", *CPP)
UTF_16 = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
# This keeps the bytes that are not UTF-8, so it suits every encoding that extends ASCII.
UTF_8 = ("utf-8", "surrogateescape")


@dataclass(frozen=True)
class Document:
    text: str
    mark: str
    newline: str
    codec: tuple[str, str]

    def for_diff(self, text: str) -> str:
        """The text as the file has it, but for UTF-16 and CR line ends, which no diff can carry."""
        is_carried = self.codec == UTF_8 and self.newline != "\r"
        return self.encode(text).decode(*UTF_8) if is_carried else text

    def encode(self, text: str) -> bytes:
        return (self.mark + text.replace("\n", self.newline)).encode(*self.codec)


def decode(content: bytes) -> Document:
    codec = (UTF_16[content[:2]], "strict") if content[:2] in UTF_16 else UTF_8
    try:
        text = content.decode(*codec)
    except UnicodeError:
        raise FileError(
            "it has a UTF-16 byte-order mark but is not UTF-16; save it as UTF-8"
        ) from None
    if "\0" in text:
        raise FileError("it has NUL bytes; if it is C source, save it as UTF-8")
    # Mixed line ends are left in the text, where a carriage return counts as a blank.
    newline = "\r" if "\n" not in text and "\r" in text else "\n"
    if 0 < text.count("\n") == text.count("\r\n"):
        newline = "\r\n"
    mark = "\ufeff" if text.startswith("\ufeff") else ""
    return Document(text[len(mark) :].replace(newline, "\n"), mark, newline, codec)


def sources_in(folder: Path) -> Iterator[Path]:
    """The C and C++ files below a folder, except in hidden and build folders, and environments."""
    for path in sorted(it for it in folder.iterdir() if not it.name.startswith(".")):
        is_foreign = path.is_symlink() or path.name == "build" or (path / "pyvenv.cfg").exists()
        if path.is_file() and path.suffix in SOURCES:
            yield path
        elif path.is_dir() and not is_foreign:
            yield from sources_in(path)


def expand(path: Path) -> list[Path]:
    """The files that an argument names. A folder without sources stays, and cannot be read."""
    return (list(sources_in(path)) if path.is_dir() else []) or [path]


def read(path: Path) -> Document:
    if path.is_dir():
        raise FileError("it has no C or C++ files; pass the folder of your extension's source")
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
