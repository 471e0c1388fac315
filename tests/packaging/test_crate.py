"""The crate as Rust extensions use it: the maturin template, and the crates in tests/rust_crate."""

import functools
import re
import shutil
import sys

import pytest

from python.toolchain import ROOT
from tests.support import shared
from tests.support.shared import FREE_THREADED, TEMPLATES, WITH_GIL, linux_only, on_each

TESTS = ROOT / "tests" / "rust_crate"
WORK = ROOT / "target" / "rust-crate"
FLOORS = [*(f"abi3-py3{minor}" for minor in range(9, 16)), "abi3t-py315"]
OLDEST_MINOR = 9  # of those that PyO3 supports
CRATE = "--locked --package slotshim --features pyo3,pyo3/macros,pyo3/abi3-py39"
# Each extension module, and the files that test it.
MODULES = {"records": ["test_template"], "subject": ["test_classes", "test_ffi"]}

run = functools.partial(
    shared.run,
    cwd=TESTS,
    with_stderr=True,
    CARGO_TARGET_DIR=WORK / "target",
    CARGO_INCREMENTAL=0,
    CARGO_PROFILE_DEV_DEBUG="false",
    PYO3_BUILD_EXTENSION_MODULE=1,
)


@functools.cache
def template():
    """The template, depending on this checkout and on the versions that the tests have locked."""
    copy = shutil.copytree(TEMPLATES / "maturin", WORK / "template", dirs_exist_ok=True)
    shutil.copy(TESTS / "Cargo.lock", copy)
    before, after = re.split(r'git = "[^"]+"', (copy / "Cargo.toml").read_text("utf-8"))
    manifest = f'{before}path = "{ROOT.as_posix()}"{after}\n[workspace]\n'
    (copy / "Cargo.toml").write_text(manifest, "utf-8")
    return copy


@pytest.mark.parametrize(
    "place, command",
    [
        ("slotshim", f"clippy {CRATE} -- -D warnings"),
        ("slotshim", f"doc {CRATE} --no-deps"),
        ("slotshim", f"test {CRATE} --doc"),
        ("tests", "fmt --check"),
        ("tests", "clippy --locked --features consumer/pyo3 -- -D warnings"),
        ("template", "fmt --check"),
        ("template", "clippy -- -D warnings"),
    ],
)
def test_lint(place, command):
    folder = {"slotshim": ROOT, "tests": TESTS, "template": template()}[place]
    run("cargo", *command.split(), cwd=folder, RUSTDOCFLAGS="-D warnings")


@functools.cache
def build(module, only=None):
    """An abi3 wheel, or else one for the free-threaded interpreter `only`. It is also unpacked."""
    folder = WORK / "wheels" / (f"{module}-{only.label}" if only else module)
    shutil.rmtree(folder, ignore_errors=True)
    options = [f"--interpreter={only.path if only else sys.executable}", f"--out={folder}"]
    source = template() if module == "records" else TESTS / "extension"
    run(sys.executable, "-m", "maturin", "build", *options, cwd=source)
    minor = only.minor if only else OLDEST_MINOR
    wheel = shared.only_wheel(folder, f"cp3{minor}", f"cp3{minor}t" if only else "abi3")
    return wheel, shared.unzip(wheel, folder / "site")


def run_tests(module, python, wheel, site, **variables):
    # An interpreter from an older distribution may come with that distribution's glibc.
    for needed in re.findall(r"manylinux_2_(\d+)", wheel.name):
        found = run(python.path, "-c", "import os; print(os.confstr('CS_GNU_LIBC_VERSION'))")
        if int(found.split(".")[1]) < int(needed):
            pytest.skip(f"{python.label} runs on {found}, and the wheel was built for 2.{needed}")
    command = [python.path, "-Xdev", "-m", "unittest", "-v", *MODULES[module]]
    printed = run(*command, PYTHONPATH=site, **variables)
    (count,) = re.findall(r"(?m)^Ran ([1-9]\d*) test", printed)
    print(f"{count} tests", *re.findall(r"\.\.\. (skipped .*)", printed), sep="; ")


@linux_only
@pytest.mark.parametrize("module", MODULES)
def test_the_wheel_is_abi3_and_exports_no_symbol_of_slotshim(module):
    wheel, site = build(module)
    shared.audit_abi(wheel)
    assert shared.defined_symbols(*site.glob("*/*.so")) == [f"PyInit_{module}"]


@on_each(WITH_GIL)
@pytest.mark.parametrize("module", MODULES)
def test_the_wheel_runs(module, python):
    if python.minor < OLDEST_MINOR:
        pytest.skip(f"PyO3 needs 3.{OLDEST_MINOR}")
    run_tests(module, python, *build(module))


@on_each([it for it in FREE_THREADED if it.minor == 14], "found no free-threaded CPython 3.14")
def test_the_extension_runs_without_the_gil(python):
    run_tests("subject", python, *build("subject", python), PYTHON_GIL=0)


def compile_consumer(*feature_sets, **variables):
    for features in feature_sets:
        check = ["check", "--locked", "--package=consumer", f"--features={features}"]
        assert "warning" not in run("cargo", *check, **variables)


@pytest.mark.parametrize("floor", FLOORS)
def test_a_consumer_compiles_at_each_floor(floor):
    compile_consumer(f"pyo3-ffi/{floor}", f"pyo3,pyo3/{floor}", PYO3_NO_PYTHON=1)


@pytest.mark.parametrize("version", ["3.9", "3.14t", "3.15"])
def test_a_consumer_compiles_for_the_full_api(version, tmp_path):
    flags = "Py_GIL_DISABLED" if version.endswith("t") else ""
    (tmp_path / "config").write_text(f"version={version.rstrip('t')}\nbuild_flags={flags}\n")
    compile_consumer("", "pyo3", PYO3_CONFIG_FILE=tmp_path / "config")


def test_a_consumer_may_have_its_own_panic_handler_and_allocator():
    features = "freestanding,pyo3-ffi/abi3-py314"
    compile_consumer(features, PYO3_NO_PYTHON=1, CARGO_PROFILE_DEV_PANIC="abort")


def test_no_feature_is_forced():
    options = ["--package=consumer", "--features=pyo3", "--prefix=none", "--format={p} [{f}]"]
    printed = run("cargo", "tree", "--locked", *options)
    features = dict(re.findall(r"(?m)^(pyo3|pyo3-ffi) \S+ \[(.*?)\]", printed))
    # pyo3 itself turns on the default of pyo3-ffi, which is empty.
    assert features == {"pyo3": "", "pyo3-ffi": "default"}


def test_cargo_can_package_it():
    run("cargo", "package", "--locked", "--allow-dirty", "--package=slotshim", cwd=ROOT)


def test_its_readme_asks_for_this_release():
    (series,) = re.findall(r'(?m)^version = "(\d+\.\d+)', (ROOT / "Cargo.toml").read_text("utf-8"))
    assert f'slotshim = {{ version = "{series}"' in (ROOT / "src/README.md").read_text("utf-8")
