"""Decides which projects are built for which interpreters, and prints what is left out."""

from __future__ import annotations

import re
import subprocess
from typing import Sequence

from ci.dropin.projects import PROJECTS, Project
from python.toolchain import Python, ToolchainError, find_pythons


def obstacle(python: Python) -> str | None:
    if python.debug or python.free_threaded:
        return "the projects and tools are pinned for ordinary builds"
    if not python.has_headers:
        return "it has no headers"
    done = subprocess.run([python.path, "-c", "import ensurepip"], capture_output=True, check=False)
    return "it has no ensurepip" if done.returncode != 0 else None


def usable(pythons: Sequence[Python]) -> dict[int, Python]:
    """One interpreter for each minor version."""
    chosen: dict[int, Python] = {}
    for python in pythons:
        reason = obstacle(python)
        if reason:
            print(f"skipped {python.label}: {reason}")
        else:
            chosen.setdefault(python.minor, python)
    return chosen


def choose_jobs(words: Sequence[str], quick: bool) -> list[tuple[Project, Python]]:
    """`words` may name projects, and versions that take the place of each project's own."""
    minors = [int(word[2:]) for word in words if re.fullmatch(r"3\.\d+", word)]
    names = set(words) - {f"3.{minor}" for minor in minors}
    unknown = names - {name for project in PROJECTS for name in (project.name, project.label)}
    if unknown:
        labels = ", ".join(project.label for project in PROJECTS)
        raise ToolchainError(f"{min(unknown)} is neither a version, as 3.12, nor one of {labels}")
    pythons = usable(find_pythons())
    jobs = []
    for project in [p for p in PROJECTS if not names or {p.name, p.label} & names]:
        if quick and not project.quick:
            print(f"skipped {project.label}: it is not in the quick subset")
            continue
        for minor in sorted(set(minors or (project.quick if quick else project.whole))):
            if minor < project.oldest:
                print(f"skipped {project.label} on 3.{minor}: it needs 3.{project.oldest}")
            elif minor not in pythons:
                print(f"skipped {project.label} on 3.{minor}: found no such interpreter that fits")
            else:
                jobs.append((project, pythons[minor]))
    return jobs
