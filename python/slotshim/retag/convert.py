"""Checks that a wheel can serve every CPython, and gives it the names and the tags for that."""

from __future__ import annotations

import email
import posixpath
import re
import stat
from dataclasses import replace

from packaging.tags import parse_tag

from slotshim.retag import binaries
from slotshim.retag.archive import Member, Wheel
from slotshim.retag.binaries import Binary, plain_name
from slotshim.retag.errors import Refusal

# For each DLL of the stable ABI, its tag and the first minor version that slotshim supports there.
WINDOWS_ABIS = {"python3.dll": ("abi3", 8), "python3t.dll": ("abi3t", 13)}
# An installer merges these folders with the top of the wheel.
SITE_PACKAGES = re.compile(r"^[^/]+\.data/(platlib|purelib)/")


def check_one_binary_each(members: list[Member]) -> None:
    seen: dict[str, str] = {}
    for member in members:
        other = seen.setdefault(SITE_PACKAGES.sub("", plain_name(member.name)), member.name)
        if other != member.name and binaries.LIBRARY.search(other):
            raise Refusal(
                f"{other} and {member.name} are two binaries for one module",
                "delete the stale one, which is usually in build/, and build the wheel again",
            )


def check_old_names_are_unused(members: list[Member]) -> None:
    """A library or a symbolic link that refers to a module's file would no longer find it."""
    renamed = {posixpath.basename(it.name) for it in members if plain_name(it.name) != it.name}
    for member in members:
        is_link = stat.S_ISLNK(member.entry.external_attr >> 16)
        if is_link or binaries.LIBRARY.search(member.name):
            # Its own name may be in a binary, and may end with that of another.
            own = posixpath.basename(member.name)
            for name in sorted(name for name in renamed if not own.endswith(name)):
                if name.encode() + b"\0" * (not is_link) in member.data:
                    problem = f"{member.name} refers to {name}, which retag has to rename"
                    raise Refusal(problem, f"build that file as {plain_name(name)}")


def floor_of(found: list[Binary]) -> int:
    unmarked = [it.name for it in found if it.floor is None and not it.is_own_library]
    if unmarked:
        raise Refusal(
            f"the mark that SLOTSHIM_TARGET_ABI3T adds is missing from {', '.join(unmarked)}",
            "include slotshim.h (for Cython, add -include slotshim_cython.h), delete the build "
            "folder, and rebuild with -DSLOTSHIM_TARGET_ABI3T=0x03080000 and slotshim 0.2 or later",
        )
    unlinked = [it.name for it in found if it.lacks_library]
    if unlinked:
        raise Refusal(
            f"slotshim's library is not linked into {', '.join(unlinked)}",
            "add slotshim.get_static_library() to the link, after the object files",
        )
    floors = [it.floor for it in found if it.floor is not None]
    if not floors:
        fix = "if it should have one, run `pip wheel -v` to see why that was not built"
        raise Refusal("it has no extension module", f"{fix}; otherwise publish it as it is")
    return max(floors)


def windows_abi(found: list[Binary]) -> tuple[str, int]:
    users: dict[str, str] = {}
    for binary in found:
        if not binary.linked or not binary.linked.issubset(WINDOWS_ABIS):
            raise Refusal(
                f"{binary.name} imports {' and '.join(sorted(binary.linked)) or 'no Python DLL'}",
                "link it to python3.lib alone, or to python3t.lib for free-threaded builds",
            )
        users.update(dict.fromkeys(binary.linked, binary.name))
    if len(users) > 1:
        raise Refusal(
            " and ".join(f"{name} imports {dll}" for dll, name in sorted(users.items())),
            "build a separate wheel for each DLL",
        )
    (dll,) = users
    return WINDOWS_ABIS[dll]


def choose_tag(found: list[Binary], platform: str) -> str:
    floor, is_for_windows = floor_of(found), platform.startswith("win")
    for binary in found:
        if platform == "any" or binary.is_for_windows != is_for_windows:
            problem = f"{binary.name} does not match the platform tag {platform}"
            raise Refusal(problem, "build a separate wheel for each platform")
        if binary.linked and not is_for_windows:
            problem = (
                f"{binary.name} is linked to {min(binary.linked)}, which ties it to one version"
            )
            raise Refusal(problem, "link it as an extension module, without that library")
    abi, oldest = windows_abi(found) if is_for_windows else ("abi3.abi3t", floor)
    return f"cp3{max(floor, oldest)}-{abi}-{platform}"


def with_tags(metadata: bytes, tag: str) -> bytes:
    """The file WHEEL, with a line for each tag that the compressed one stands for."""
    message, tags = email.message_from_bytes(metadata), sorted(map(str, parse_tag(tag)))
    if sorted(map(str, message.get_all("Tag", []))) == tags:
        return metadata
    del message["Tag"]
    for one in tags:
        message["Tag"] = one
    return message.as_bytes(policy=message.policy.clone(max_line_length=0))


def convert(wheel: Wheel) -> Wheel:
    check_one_binary_each(wheel.members)
    examined = (binaries.examine(member.name, member.data) for member in wheel.members)
    release, _, _, platform = wheel.name[: -len(".whl")].rsplit("-", 3)
    tag = choose_tag([binary for binary in examined if binary], platform)
    check_old_names_are_unused(wheel.members)
    members = [
        replace(member, data=with_tags(member.data, tag))
        if member.name == f"{wheel.dist_info}/WHEEL"
        else replace(member, name=plain_name(member.name))
        for member in wheel.members
    ]
    return replace(wheel, name=f"{release}-{tag}.whl", members=members)
