"""Published extensions pass their tests when built unchanged with `-include slotshim.h`."""

import shutil
from dataclasses import replace

import pytest

from python.toolchain import ToolchainError
from tests.downstream import building, proving
from tests.downstream.projects import each_build, named


def build(store, project, minor, shim, folder):
    tools = store.tools(project, minor)
    return building.install(project, store.unpack(project, folder / "source", tools), tools, shim)


@each_build("unchanged")
def test_it_passes_its_own_tests(store, shim, project, minor, tmp_path):
    try:
        built = build(store, project, minor, shim, tmp_path)
        proving.prove_build(built, shim)
        proving.prove_tested(built)
    except (AssertionError, ToolchainError):
        # A second failure here shows that the fault is the project's own.
        proving.prove_tested(build(store, project, minor, None, tmp_path / "plain"))
        print("It passes without slotshim.")
        raise


def refused(phrase):
    return pytest.raises((AssertionError, ToolchainError), match=phrase)


def test_each_proof_can_fail(store, shim, tmp_path):
    # Its tests pass without the binary too, so only the proofs can tell the difference.
    project, module = named("markupsafe"), "markupsafe._speedups"
    good = build(store, project, 11, shim, tmp_path / "good")
    proving.prove_build(good, shim)

    def changed(**fields):
        return replace(good, project=replace(project, **fields))

    # Another header of the same name maps nothing, and warns.
    impostor = replace(shim, header=tmp_path / shim.header.name)
    impostor.header.write_text("#warning This is not slotshim.\n")
    bad = build(store, project, 11, impostor, tmp_path / "bad")
    with refused("did not read"):
        proving.prove_header_read(bad, module, shim.header)
    with refused("lacks slotshim_"):
        proving.prove_symbols(bad, module)
    with refused("adds warnings"):
        proving.prove_no_added_warning(bad)

    # The header is read, but what it needs is taken for native, or the build is taken for abi3.
    with refused("does not need"):
        proving.prove_symbols(changed(abi3=15), module)
    with refused("not built for the stable ABI"):
        proving.prove_build(changed(abi3=9), shim)

    # The tests run against another copy of the package.
    with refused("loaded another"):
        proving.prove_tested(good, proving.run_tests(bad))

    # The package loads its binary, but only the tests of the fallback run.
    with refused("does not use its binary"):
        proving.prove_tested(changed(tests="tests -k _native"))

    # A binary from elsewhere takes the place of the one that was built, and then it is gone.
    shutil.copy(bad.binary(module), good.binary(module))
    with refused("not linked by this build"):
        proving.prove_build(good, shim)
    good.binary(module).unlink()
    with refused("did not load"):
        proving.prove_tested(good)

    # The only test is skipped, and then it fails.
    for body, phrase in ("import pytest; pytest.skip()", "no test passed"), ("1 / 0", "1 failed"):
        (good.source / "test_control.py").write_text(f"def test(): {body}\n")
        with refused(phrase):
            proving.prove_tested(changed(tests="test_control.py"))
