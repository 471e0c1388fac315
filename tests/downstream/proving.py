"""Runs a project's own tests, and proves that what passed them was compiled with slotshim."""

import json
import re
import shlex
import shutil
from collections import Counter
from pathlib import Path

from api import table

WITNESS = Path(__file__).with_name("witness.py")
# In these namespaces, a program sees no process but its own, and has no privilege outside.
CONFINE = ("unshare", "--user", "--map-root-user", "--pid", "--fork", "--mount-proc")
# The shell stays as the first process, which has no parent and adopts orphans.
CONFINE += ("sh", "-c", '"$@"; exit', "sh")
# The floors from which the header leaves each function to CPython.
NATIVE_FROM = {name.name: name.native for name in table.read()}


def link_of(build, module):
    """The link that made the installed binary."""
    content = build.binary(module).read_bytes()
    links = [link for link in build.records("link") if bytes.fromhex(link["stamp"]) in content]
    assert links, f"the installed {module} was not linked by this build"
    return links[0]


def prove_header_read(build, module, header):
    link, units = link_of(build, module), build.records("unit")
    assert link["objects"], f"the link of {module} names no object"
    # The members are the objects that came in the project's own archives.
    for name in link["objects"] + link["members"]:
        own = [unit for unit in units if name in (unit["output"], Path(unit["output"]).name)]
        is_read = own and all(str(header) in unit["read"] for unit in own)
        assert is_read, f"{name} in {module} did not read {header}"


def prove_header_read_with_python(build, header):
    """In a project that includes the header itself, no unit reads Python.h without it."""
    for unit in build.records("unit"):
        uses_python = any(Path(file).name == "Python.h" for file in unit["read"])
        assert str(header) in unit["read"] or not uses_python, f"{unit['output']} lacks {header}"


def prove_symbols(build, module):
    held, abi3 = link_of(build, module)["symbols"], build.project.abi3
    floor = abi3 or build.environment.python.minor
    for function in build.project.extensions[module]:
        is_needed = floor < NATIVE_FROM[function][bool(abi3)]
        assert f"slotshim_{function}" in held or not is_needed, (
            f"{module} lacks slotshim_{function}"
        )
    assert floor < 15 or not held, f"{module} holds {held}, which it does not need at this floor"


def prove_no_added_warning(build):
    added = sorted({it for unit in build.records("unit") for it in unit["added_warnings"]})
    assert not added, "\n".join(["the header adds warnings:", *added])


def prove_build(build, shim):
    for module in build.project.extensions:
        prove_header_read(build, module, shim.header)
        prove_symbols(build, module)
        is_abi3 = ".abi3" in build.binary(module).name
        assert is_abi3 or not build.project.abi3, f"{module} was not built for the stable ABI"
    prove_no_added_warning(build)


def pytest_arguments(project, python):
    # A project's `addopts` asks for plugins that only report, such as coverage.
    arguments = f"-q --tb=short --rootdir=. -o addopts= -p no:cacheprovider {project.tests}"
    omitted = [it for it in project.omit if python.minor >= it.get("from", 0)]
    return shlex.split(" ".join([arguments, *(it["arguments"] for it in omitted)])), omitted


def run_tests(build, *options):
    """Runs the tests, and returns what witness.py saw."""
    project, report = build.project, build.source.with_name("report.json")
    # pytest puts the tests' parent folder on the path, so the package's source must not be there.
    for name in {module.split(".")[0] for module in project.extensions}:
        shutil.rmtree(build.source / name, ignore_errors=True)
    arguments, omitted = pytest_arguments(project, build.environment.python)
    report.unlink(missing_ok=True)
    site = build.environment.site
    build.environment.run(
        *[WITNESS, report, project.in_use, *arguments, *options],
        through=CONFINE if project.confined else (),
        cwd=build.source,
        # The environment also holds other projects' tools.
        PYTEST_DISABLE_PLUGIN_AUTOLOAD=1,
        PYTHONHASHSEED=0,
        **{name: str(it).format(site=site) for name, it in project.variables.items()},
    )
    # The names of some tests hold a path, and must be the same in another build.
    text = re.sub(rf'(::[^"]*){re.escape(str(report.parent))}', r"\1", report.read_text())
    return {**json.loads(text), "omitted": omitted}


def prove_used(build, outcome):
    assert outcome["passed"], "no test passed"
    for module in build.project.extensions:
        loaded = outcome["loaded"].get(module)
        assert loaded, f"the tests did not load {module}"
        assert Path(loaded) == build.binary(module), f"the tests loaded another {module}: {loaded}"
    assert outcome["in_use"], f"the package does not use its binary: {build.project.in_use}"


def not_run(outcome):
    """A line for each reason for which tests did not run."""
    lines = [f"left out ({it['arguments']}): {it['reason']}" for it in outcome["omitted"]]
    skips = Counter(outcome["skipped"].values())
    return lines + [f"skipped {count}: {reason}" for reason, count in skips.items()]


def prove_tested(build, outcome=None):
    outcome = outcome or run_tests(build)
    failed = outcome["failed"]
    assert not failed, "\n".join([f"{len(failed)} failed", *failed, *failed.values()])
    prove_used(build, outcome)
    print(f"{len(outcome['passed'])} tests", *not_run(outcome), sep="\n")
