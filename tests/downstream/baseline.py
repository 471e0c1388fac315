"""A project's own build, and how its tests end there. The store keeps both for later runs."""

import hashlib
import json
import shutil

from tests.downstream import building, proving
from tests.downstream.environment import Environment

# The interpreters' own flags differ, so both sides of a timing get these.
OPTIMISED = ("-O2", "-g0", "-fomit-frame-pointer")


def digest(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def build(store, project, python):
    is_timed = project.one_binary.get("timed") and not python.debug
    flags = OPTIMISED if is_timed or project.one_binary.get("heavy") else building.UNOPTIMISED
    key = digest(project.sha256, project.options, project.missing, python, flags)
    folder, tools = (
        store.folder / project.pin / f"{python.label}-{key}",
        store.tools_in(project, python),
    )
    source, done = folder / "source", folder / "done"
    if not done.exists():
        shutil.rmtree(folder, ignore_errors=True)
        building.install(project, store.unpack(project, source, tools), tools, None, flags)
        done.touch()
    return building.Build(project, Environment(python, folder / "venv"), source)


def outcome(own, options):
    project = own.project
    arguments = proving.pytest_arguments(project, own.environment.python)
    key = digest(arguments, options, project.variables, project.tools, proving.WITNESS.read_text())
    kept = own.source.with_name(f"{key}.json")
    if not kept.exists():
        seen = proving.run_tests(own, *options)
        proving.prove_used(own, seen)
        kept.write_text(json.dumps(seen))
    return json.loads(kept.read_text())
