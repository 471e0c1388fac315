"""Proves that what passed the tests was compiled with slotshim. Each function raises if not."""

from __future__ import annotations

from pathlib import Path

from ci.dropin.building import Build, Link, Shim
from ci.dropin.testing import Outcome
from python.toolchain import ToolchainError

# The oldest floor, as a minor version, at which the header leaves each function to CPython.
NATIVE_FROM = {
    "PyModuleDef_Init": 15,
    "PyType_FromMetaclass": 15,
    "PyType_FromModuleAndSpec": 15,
    "PyType_FromSpec": 15,
    "PyType_Ready": 12,
}


def link_of(build: Build, module: str) -> Link:
    """The link that made the installed binary."""
    content = build.binary(module).read_bytes()
    for link in build.links:
        if bytes.fromhex(link.stamp) in content:
            return link
    raise ToolchainError(f"the installed {module} was not linked by this build")


def prove_header_read(build: Build, module: str, header: Path) -> None:
    link = link_of(build, module)
    if not link.objects:
        raise ToolchainError(f"the link of {module} names no object")
    for name in link.objects + link.members:
        units = [unit for unit in build.units if name in (unit.output, Path(unit.output).name)]
        if not units or any(str(header) not in unit.read for unit in units):
            raise ToolchainError(f"{name} in {module} did not read {header}")


def prove_symbols(build: Build, module: str) -> None:
    held = link_of(build, module).symbols
    floor = build.project.abi3 or build.environment.python.minor
    for function in build.project.extensions[module]:
        if floor < NATIVE_FROM[function] and f"slotshim_{function}" not in held:
            raise ToolchainError(f"{module} lacks slotshim_{function}")
    if floor >= 15 and held:
        raise ToolchainError(f"{module} holds {held[0]}, which it does not need at this floor")


def prove_no_added_warning(build: Build) -> None:
    added = sorted({warning for unit in build.units for warning in unit.added_warnings})
    if added:
        raise ToolchainError("\n".join(["the header adds warnings:", *added]))


def prove_build(build: Build, shim: Shim) -> None:
    for module in build.project.extensions:
        prove_header_read(build, module, shim.header)
        prove_symbols(build, module)
        if build.project.abi3 and ".abi3" not in build.binary(module).name:
            raise ToolchainError(f"{module} was not built for the stable ABI")
    prove_no_added_warning(build)


def prove_tested(build: Build, outcome: Outcome) -> None:
    if not outcome.passed:
        raise ToolchainError("no test passed")
    for module in build.project.extensions:
        loaded = outcome.loaded.get(module)
        if loaded is None:
            raise ToolchainError(f"the tests did not load {module}")
        if Path(loaded) != build.binary(module):
            raise ToolchainError(f"the tests loaded another {module}: {loaded}")
    if not outcome.in_use:
        raise ToolchainError(f"the package does not use its binary: {build.project.in_use}")
