"""Reads the import table of a Windows binary, which has the Portable Executable format."""

from __future__ import annotations

import struct
from itertools import count
from typing import Iterator

# For the magic numbers of PE32 and PE32+, where the optional header has the table's address.
IMPORT_TABLE = {0x10B: 104, 0x20B: 120}
SECTION_SIZE, IMPORT_SIZE = 40, 20


def read_imports(data: bytes) -> Iterator[str]:
    (header,) = struct.unpack_from("<I", data, 0x3C)
    section_count, optional_size, magic = struct.unpack_from("<6xH12xH2xH", data, header)
    optional = header + 24
    sections = [
        struct.unpack_from("<12xIII", data, optional + optional_size + index * SECTION_SIZE)
        for index in range(section_count)
    ]

    def offset_of(address: int) -> int:
        for start, size, offset in sections:
            if start <= address < start + size:
                return int(offset + address - start)
        raise ValueError("the address is in no section")

    (table,) = struct.unpack_from("<I", data, optional + IMPORT_TABLE[magic])
    for entry in count(offset_of(table), IMPORT_SIZE):
        (address,) = struct.unpack_from("<12xI", data, entry)
        if not address:
            return
        name = offset_of(address)
        yield data[name : data.index(b"\0", name)].decode("latin-1").lower()


def imported_dlls(data: bytes) -> list[str]:
    """Their names in lower case. A file without a readable import table has none."""
    try:
        return list(read_imports(data)) if data.startswith(b"MZ") else []
    except (struct.error, KeyError, ValueError):
        return []
