"""Checks the crate as Rust extensions use it. Usage: python -m ci.rust_crate [lint|run|consume]...

lint     rustfmt, clippy, rustdoc and the doctests, for the feature pyo3 and the crates that use it
run      the maturin template and the test extension: each built once, and run in every CPython;
         the test extension also for 3.14t
consume  a consumer at every floor, and `cargo package`

The default is run and consume.
"""

from __future__ import annotations

import os
import re
import shutil
import sys
import zipfile
from functools import partial
from pathlib import Path
from typing import Mapping

from python import toolchain
from ci.report import Failure, Report, Skip, expect
from python.toolchain import ROOT, Python

TESTS = ROOT / "tests" / "rust_crate"
TEMPLATE = ROOT / "examples" / "templates" / "maturin"
WORK = ROOT / "target" / "rust-crate"
FLOORS = [*(f"abi3-py3{minor}" for minor in range(9, 16)), "abi3t-py315"]
OLDEST_MINOR = 9  # of those that PyO3 supports

SHARED = {
    "CARGO_TARGET_DIR": str(WORK / "target"),
    "CARGO_INCREMENTAL": "0",
    "CARGO_PROFILE_DEV_DEBUG": "false",
    "PYO3_BUILD_EXTENSION_MODULE": "1",
    "PYTHONDONTWRITEBYTECODE": "1",
}
NO_PYTHON = {"PYO3_NO_PYTHON": "1"}


def run(*command: str | Path, cwd: Path = ROOT, variables: Mapping[str, str] | None = None) -> str:
    """Runs a program, and returns all that it printed."""
    environment = {**os.environ, **SHARED, **(variables or {})}
    return toolchain.run(command, cwd, environment, with_stderr=True)


def template_copy() -> Path:
    """The template, depending on this checkout and on the versions that the tests have locked."""
    copy = WORK / "template"
    shutil.copytree(TEMPLATE, copy, dirs_exist_ok=True)
    shutil.copy(TESTS / "Cargo.lock", copy)
    manifest = (TEMPLATE / "Cargo.toml").read_text("utf-8")
    manifest, count = re.subn(r'git = "[^"]+"', f'path = "{ROOT.as_posix()}"', manifest)
    expect(count, 1)
    (copy / "Cargo.toml").write_text(f"{manifest}\n[workspace]\n", "utf-8")
    return copy


def lint(report: Report) -> None:
    def cargo(title: str, arguments: str, cwd: Path = ROOT) -> None:
        def action() -> None:
            run("cargo", *arguments.split(), cwd=cwd, variables={"RUSTDOCFLAGS": "-D warnings"})

        report.check(title, action)

    crate = "--locked --package slotshim --features pyo3,pyo3/macros,pyo3/abi3-py39"
    cargo("slotshim: clippy", f"clippy {crate} -- -D warnings")
    cargo("slotshim: rustdoc", f"doc {crate} --no-deps")
    cargo("slotshim: doctests", f"test {crate} --doc")
    cargo("test crates: rustfmt", "fmt --check", TESTS)
    cargo("test crates: clippy", "clippy --locked --features consumer/pyo3 -- -D warnings", TESTS)
    template = template_copy()
    cargo("template: rustfmt", "fmt --check", template)
    cargo("template: clippy", "clippy -- -D warnings", template)


class Wheel:
    """An abi3 wheel, or else one for the free-threaded interpreter `only`."""

    def __init__(self, module: str, source: Path, only: Python | None = None) -> None:
        self.module, self.source, self.only = module, source, only
        self.folder = WORK / "wheels" / (f"{module}-{only.label}" if only else module)

    def build(self) -> str:
        shutil.rmtree(self.folder, ignore_errors=True)
        interpreter = self.only.path if self.only else sys.executable
        maturin = [sys.executable, "-m", "maturin", "build", f"--interpreter={interpreter}"]
        run(*maturin, "--out", self.folder, cwd=self.source)
        (wheel,) = self.folder.glob("*.whl")
        minor = self.only.minor if self.only else OLDEST_MINOR
        expect(wheel.name.split("-")[2:4], [f"cp3{minor}", f"cp3{minor}t" if self.only else "abi3"])
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(self.folder / "site")
        return wheel.name

    def audit_abi(self) -> None:
        run(sys.executable, "-m", "abi3audit", "--strict", *self.folder.glob("*.whl"))

    def audit_symbols(self) -> None:
        if sys.platform != "linux":
            raise Skip("the check reads ELF files")
        (library,) = self.folder.glob("site/*/*.so")
        symbols = run("nm", "--dynamic", "--defined-only", library).splitlines()
        expect([line.split()[-1] for line in symbols], [f"PyInit_{self.module}"])

    def require_glibc(self, python: Python) -> None:
        """An interpreter from an older distribution may come with that distribution's glibc."""
        (wheel,) = self.folder.glob("*.whl")
        for needed in re.findall(r"manylinux_2_(\d+)", wheel.name):
            found = run(python.path, "-c", "import os; print(os.confstr('CS_GNU_LIBC_VERSION'))")
            if int(found.split(".")[1]) < int(needed):
                raise Skip(f"it runs on {found.strip()}, and the wheel was built for 2.{needed}")

    def test(self, python: Python, files: list[str]) -> str:
        if python.minor < OLDEST_MINOR:
            raise Skip(f"PyO3 needs 3.{OLDEST_MINOR}")
        if python.free_threaded and not self.only:
            raise Skip("a free-threaded build cannot load an abi3 wheel")
        self.require_glibc(python)
        variables = {"PYTHONPATH": str(self.folder / "site")}
        variables.update({"PYTHON_GIL": "0"} if python.free_threaded else {})
        command = [python.path, "-Xdev", "-m", "unittest", "-v", *files]
        printed = run(*map(str, command), cwd=TESTS, variables=variables)
        (count,) = re.findall(r"^Ran ([1-9]\d*) test", printed, re.MULTILINE)
        reasons = re.findall(r"\.\.\. skipped (.*)", printed)
        return "; ".join([f"{count} tests", *(f"1 skipped: {reason}" for reason in reasons)])


def run_wheels(report: Report) -> None:
    pythons = toolchain.find_pythons()
    for name, wheel, files in [
        ("template", Wheel("records", template_copy()), ["test_template"]),
        ("extension", Wheel("subject", TESTS / "extension"), ["test_classes", "test_ffi"]),
    ]:
        if report.check(f"{name}: builds", wheel.build):
            report.check(f"{name}: abi3audit --strict", wheel.audit_abi)
            report.check(f"{name}: exports no symbol of slotshim", wheel.audit_symbols)
            for python in pythons:
                report.check(f"{name}: {python.label}", partial(wheel.test, python, files))
    run_without_gil(report, [it for it in pythons if it.free_threaded and it.minor == 14])


def run_without_gil(report: Report, pythons: list[Python]) -> None:
    if not pythons:
        report.skip("extension: without the GIL", "found no free-threaded CPython 3.14")
    for python in pythons:
        wheel = Wheel("subject", TESTS / "extension", python)
        if report.check(f"extension for {python.label}: builds", wheel.build):
            action = partial(wheel.test, python, ["test_classes", "test_ffi"])
            report.check(f"extension for {python.label}: runs without the GIL", action)


def compile_consumer(variables: Mapping[str, str], *feature_sets: str) -> None:
    for features in feature_sets:
        check = ["cargo", "check", "--locked", "--package=consumer", f"--features={features}"]
        printed = run(*check, cwd=TESTS, variables=variables)
        if "warning" in printed:
            raise Failure(printed)


def full_api(version: str) -> dict[str, str]:
    """Configures PyO3 for the full API of a version such as 3.14t, which need not be installed."""
    config = WORK / f"pyo3-{version}.txt"
    flags = "Py_GIL_DISABLED" if version.endswith("t") else ""
    if not config.exists():
        config.write_text(f"version={version.rstrip('t')}\nbuild_flags={flags}\n", "utf-8")
    return {"PYO3_CONFIG_FILE": str(config)}


def forces_no_feature() -> None:
    tree = ["cargo", "tree", "--locked", "--package=consumer", "--features=pyo3", "--prefix=none"]
    printed = run(*tree, "--format={p} [{f}]", cwd=TESTS)
    features = dict(re.findall(r"^(pyo3|pyo3-ffi) \S+ \[(.*?)\]", printed, re.MULTILINE))
    # pyo3 itself turns on the default of pyo3-ffi, which is empty.
    expect(features, {"pyo3": "", "pyo3-ffi": "default"})


def package() -> None:
    run("cargo", "package", "--locked", "--allow-dirty", "--package=slotshim")


def consume(report: Report) -> None:
    for floor in FLOORS:
        features = [f"pyo3-ffi/{floor}", f"pyo3,pyo3/{floor}"]
        report.check(f"consumers: {floor}", partial(compile_consumer, NO_PYTHON, *features))
    for version in ("3.9", "3.14t", "3.15"):
        action = partial(compile_consumer, full_api(version), "", "pyo3")
        report.check(f"consumers: no floor, {version}", action)
    aborting = {**NO_PYTHON, "CARGO_PROFILE_DEV_PANIC": "abort"}
    action = partial(compile_consumer, aborting, "freestanding,pyo3-ffi/abi3-py314")
    report.check("consumers: no std, with their own panic handler and allocator", action)
    report.check("no feature is forced", forces_no_feature)
    report.check("cargo package", package)


def main(names: list[str]) -> int:
    parts = {"lint": lint, "run": run_wheels, "consume": consume}
    if not set(names) <= set(parts):
        raise Failure(__doc__)
    WORK.mkdir(parents=True, exist_ok=True)
    report = Report()
    for name in names or ["run", "consume"]:
        parts[name](report)
    return report.finish()


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except (Failure, OSError, toolchain.ToolchainError) as error:
        sys.exit(f"error: {error}")
