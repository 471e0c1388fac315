"""Builds each published extension as one binary, and prints a table of the results in Markdown.

Usage: python -m tests.downstream.table [PROJECT...]

The projects' own builds and their results are kept in target/downstream, for later runs.
"""

import argparse
import re
import shutil
import statistics
import sys
from dataclasses import dataclass, field

import pytest

from python import toolchain
from python.toolchain import ROOT, ToolchainError
from tests.downstream import baseline, building, one_binary
from tests.downstream.environment import Store
from tests.downstream.one_binary import ROLES, SUBJECTS

FOLDER = ROOT / "target" / "downstream"
WORKLOADS = ROOT / "benches" / "workloads.py"
TIMED_ROLES = [role for role in ROLES if role != "debug"]
# Where a process happens to place code and data moves a ratio, so the median of several counts.
PROCESSES = 5
MEAN_TARGET, WORST_TARGET = 1.10, 1.25
HEADINGS = [
    *["project", "lines changed", "by hand"],
    *[f"tests on {role}" for role in TIMED_ROLES],
    *["tests without added drift", f"time ({', '.join(TIMED_ROLES)})"],
]


@dataclass
class Row:
    project: object
    cells: list = field(default_factory=list)
    ratios: dict = field(default_factory=dict)
    faults: list = field(default_factory=list)
    remarks: dict = field(default_factory=dict)
    is_whole: bool = True


def time_ratio(store, ours):
    own = baseline.build(store, ours.project, ours.environment.python)
    command = [WORKLOADS, ours.project.name, own.environment.site, ours.environment.site]
    runs = [ours.environment.run(*command, PYTHONHASHSEED=seed) for seed in range(PROCESSES)]
    return statistics.median(map(float, runs))


def run_in(store, built, role, row, options):
    """Tests and times the binary in one interpreter, and returns the table's cell."""
    try:
        python = one_binary.interpreter(row.project, role)
        ours = one_binary.copy_for(store, built, python)
        if row.project.one_binary.get("timed") and role in TIMED_ROLES and options.only != "tests":
            row.ratios[role] = time_ratio(store, ours)
        if options.only == "speed":
            row.is_whole = False
            return "not run"
        result = one_binary.compare(store, ours)
    except pytest.skip.Exception as reason:
        row.is_whole = False
        result = one_binary.Comparison("not run", remarks=[str(reason)])
    except (AssertionError, ToolchainError) as error:
        result = one_binary.Comparison("0", faults=[str(error)])
    row.faults += [f"{role}: {fault}" for fault in result.faults]
    for remark in result.remarks:
        row.remarks.setdefault(remark, []).append(role)
    cell = result.summary + f", **{len(result.faults)} wrong**" * bool(result.faults)
    return f"{cell} (3.{row.project.oldest})" if role == "oldest" else cell


def measure(store, shim, project, options):
    row, folder = Row(project), FOLDER / project.pin / "one-binary"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    try:
        ported = one_binary.port(store, project, folder)
        (folder / "notes.txt").write_text("\n".join(ported.notes))
        row.cells += [f"{ported.by_command:,}", str(ported.by_hand)]
        built = one_binary.build(store, shim, ported)
    except (AssertionError, ToolchainError) as error:
        row.faults.append(str(error))
        row.cells.append("**does not build**")
    else:
        row.cells += [run_in(store, built, role, row, options) for role in ROLES]
        row.cells.append(", ".join(f"{ratio:.2f}" for ratio in row.ratios.values()))
    (folder / "faults.txt").write_text("\n\n".join(row.faults))
    return row


def table_line(cells):
    return "| " + " | ".join([*cells, *[""] * (len(HEADINGS) - len(cells))]) + " |"


def gist(fault):
    """The compiler's first error, or else the first line."""
    error = re.search(r"[\w.]+:\d+:\d+: (fatal )?error: .*", fault)
    return (error[0] if error else fault.splitlines()[0])[:200]


def print_speed(rows):
    """Returns whether the targets are met."""
    is_met = True
    for role in TIMED_ROLES:
        ratios = [row.ratios[role] for row in rows if role in row.ratios]
        if ratios:
            mean, worst = statistics.geometric_mean(ratios), max(ratios)
            is_met &= mean <= MEAN_TARGET and worst <= WORST_TARGET
            print(
                f"- Time on {role}, for {len(ratios)} projects: geometric mean {mean:.3f} "
                f"(target {MEAN_TARGET:.2f}), worst {worst:.2f} (target {WORST_TARGET:.2f})."
            )
    return is_met


def print_details(row):
    if row.faults or row.remarks:
        print(f"\n{row.project.name}:")
    for fault in row.faults[:10]:
        print(f"- **{gist(fault)}**")
    if row.faults:
        file = FOLDER.relative_to(ROOT) / row.project.pin / "one-binary" / "faults.txt"
        print(f"- {file} has all {len(row.faults)} in full.")
    for remark, roles in row.remarks.items():
        print(f"- {', '.join(roles)}: {remark}")


def main():
    names = [project.name for project in SUBJECTS]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="PROJECT", help=", ".join(names))
    parser.add_argument("--only", choices=["tests", "speed"])
    options = parser.parse_args()
    for name in set(options.names) - set(names):
        parser.error(f"there is no project {name}; the projects are {', '.join(names)}")
    chosen = [it for it in SUBJECTS if it.name in (options.names or names)]
    chosen = [it for it in chosen if options.only != "speed" or it.one_binary.get("timed")]

    FOLDER.mkdir(parents=True, exist_ok=True)
    store, shim = Store(FOLDER), building.make_shim(toolchain.build_library(), FOLDER)
    print(table_line(HEADINGS), "|---" * len(HEADINGS) + "|", sep="\n")
    rows = []
    for project in chosen:
        rows.append(measure(store, shim, project, options))
        print(table_line([project.pin.replace("==", " "), *rows[-1].cells]), flush=True)
    print()
    if options.only != "speed":
        good = [row for row in rows if row.is_whole and not row.faults]
        unedited = [row for row in good if "edits" not in row.project.one_binary]
        print(f"- {len(good)} of {len(rows)} pass, {len(unedited)} with no edit by hand.")
    is_fast = print_speed(rows)
    for row in rows:
        print_details(row)
    return not is_fast or any(row.faults for row in rows)


if __name__ == "__main__":
    try:
        sys.exit(int(main()))
    except (ToolchainError, pytest.skip.Exception) as error:
        sys.exit(f"error: {error}")
