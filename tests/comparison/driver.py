"""Runs generated definitions with and without slotshim, and compares. See oracles.py.

`cargo test --test comparison` builds the probes and starts this.
"""

import argparse
import itertools
import os
import re
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from differences import differences, is_usable
from oracles import ORACLES
from processes import Build, Crash
from shrink import shrink

CASES_IN_A_BATCH = 400
MOST_SHRUNK = 16


def signature(difference):
    """What the failures of one kind have in common. From 3.12 the interpreter makes the class."""
    values = (difference.expected, difference.actual)
    values = [v if isinstance(v, (str, bool, type(None))) else "..." for v in values]
    if isinstance(difference.actual, str) and difference.step:
        # The end of a message has no names in it, mostly.
        values.append(re.sub(r"'.*?'|\S*\d\S*", "_", difference.fact())[-40:])
    return (difference.key, *values, difference.minor >= 12)


def batches(oracle, seed, definitions):
    """Lists of cases, with at least that many definitions in all."""
    cases = []
    for number in itertools.count():
        cases.append(oracle.generate(seed, number))
        definitions -= sum(step["kind"] != "python" for step in cases[-1])
        if definitions <= 0:
            break
    count = max(oracle.fewest_batches, -(-len(cases) // CASES_IN_A_BATCH))
    return [cases[start::count] for start in range(count)]


class Trial(NamedTuple):
    """One case as one build got it."""

    minor: int
    case: list
    expected: object
    actual: object
    # Each difference, with the limit that explains it or None.
    verdicts: list

    def unexplained(self):
        return [difference for difference, limit in self.verdicts if not limit]

    def for_arbiter(self):
        """The case, in which no step builds on a class that it lacked through slotshim."""
        if isinstance(self.actual, Crash):
            return self.case
        pairs = zip(self.case, self.actual)
        return [
            step if is_usable(seen) else {**step, "withheld": True} for step, (seen, _) in pairs
        ]


class Comparison:
    def __init__(self, oracle, builds):
        self.oracle = oracle
        self.versions = defaultdict(list)
        for build in builds:
            self.versions[build.python].append(build)
        self.outcomes, self.hits = Counter(), Counter()
        # For each signature, the builds and cases that show it.
        self.failures = defaultdict(list)

    def judge(self, trial, arbiter=()):
        found = differences(trial.case, trial.minor, trial.expected, trial.actual, arbiter)
        trial.verdicts[:] = [(each, self.oracle.ledger.limit_of(each)) for each in found]

    def try_cases(self, build, cases, references):
        """`references` has the records of the reference workers that have run these cases."""
        oracle, minor = self.oracle, build.minor
        reference, subject = oracle.sides(build)
        cases = [oracle.restrict(case, minor) for case in cases]
        if reference not in references:
            references[reference] = reference.run([oracle.for_reference(c, minor) for c in cases])
        rows = zip(cases, references[reference], subject.run(cases))
        trials = [Trial(minor, *row, []) for row in rows]
        for trial in trials:
            self.judge(trial)
        if oracle.arbiter:
            doubtful = [trial for trial in trials if trial.unexplained()]
            rulings = oracle.arbiter.run([trial.for_arbiter() for trial in doubtful])
            for trial, records in zip(doubtful, rulings):
                self.judge(trial, records)
        return trials

    def run_batch(self, number, cases):
        outcomes, hits, failures, references = Counter(), Counter(), [], {}
        for turn, builds in enumerate(self.versions.values(), number):
            # An interpreter's builds take turns.
            build = builds[turn % len(builds)]
            is_first_use = self.oracle.sides(build)[0] not in references
            for trial in self.try_cases(build, cases, references):
                if is_first_use and not isinstance(trial.expected, Crash):
                    stripped = self.oracle.for_reference(trial.case, build.minor)
                    outcomes.update(outcomes_of(trial.case, stripped, trial.expected))
                hits.update((limit.name, build.minor) for _, limit in trial.verdicts if limit)
                failures += [(signature(each), build, trial.case) for each in trial.unexplained()]
        return outcomes, hits, failures

    def run(self, batches):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for outcomes, hits, failures in pool.map(self.run_batch, itertools.count(), batches):
                self.outcomes += outcomes
                self.hits += hits
                for kind, build, case in failures:
                    self.failures[kind].append((build, case))

    def explanations(self, kind, build, cases):
        """For each case, a description of its failure of that kind, or None."""
        for trial in self.try_cases(build, cases, {}):
            matches = (each for each in trial.unexplained() if signature(each) == kind)
            yield next((explain(difference, trial) for difference in matches), None)

    def report_failure(self, kind):
        build, case = min(self.failures[kind], key=lambda example: len(repr(example[1])))
        case = shrink(case, lambda cases: self.explanations(kind, build, cases))
        (explanation,) = self.explanations(kind, build, [case])
        case = self.oracle.restrict(case, build.minor)
        explanation = explanation or "It passes alone; an earlier case may have corrupted memory."
        lines = [f"on {build.label} with {build.folder}:", *map(repr, case), explanation]
        return "\n".join(lines).replace("\n", "\n    ")

    def report(self):
        print(f"{self.oracle.title}:")
        for name, count in sorted(self.outcomes.items()):
            print(f"{count:8}  {name}")
        print("Differences that a limit explains, summed over the interpreters:")
        for limit in self.oracle.ledger:
            counts = {minor: n for (name, minor), n in self.hits.items() if name == limit.name}
            versions = " ".join(f"3.{minor}" for minor in sorted(counts))
            print(f"{sum(counts.values()):8}  {limit.name}  {versions}")
        sys.stdout.flush()
        kinds = sorted(self.failures, key=lambda k: ("crash" not in k[0], -len(self.failures[k])))
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            reports = pool.map(self.report_failure, kinds[:MOST_SHRUNK])
            for kind, report in itertools.zip_longest(kinds, reports, fillvalue="not shrunk"):
                labels = " ".join(dict.fromkeys(build.label for build, _ in self.failures[kind]))
                print(f"FAILED {len(self.failures[kind])} times ({labels}): {kind}\n  {report}")


def outcome(step, seen):
    if step["kind"] == "python":
        return "Python classes among them, not counted as definitions"
    if seen["result"]:
        return f"{step['kind']} definitions refused with {seen['result']}"
    use = "made, but unsafe to use" if seen.get("broken rule") else "made and used"
    return f"{step['kind']} definitions {use}"


def outcomes_of(case, stripped, records):
    for step, plain, (seen, _) in zip(case, stripped, records):
        yield outcome(step, seen)
        if step != plain:
            yield f"{step['kind']} definitions among them with a part under #ifdef"
        if isinstance(seen.get("bytes"), int):
            yield "classes among them whose instances were measured"
        if "exec after an edit" in seen:
            yield "module definitions among them that were edited and used again"


def explain(difference, trial):
    for side in trial.expected, trial.actual:
        if isinstance(side, Crash):
            return f"{side.status}\n{side.output.partition('C stack trace')[0]}"
    d = difference
    lines = [
        f"{d.step['id']}, {d.key}:",
        f"native:   {d.expected!r} {d.native_fact()} {d.native_fact('chain')}",
        f"slotshim: {d.actual!r} {d.fact()} {d.fact('chain')}",
    ]
    if d.arbiter:
        lines.append(f"3.15:     {d.on_3_15()!r} {d.fact_on_3_15()}")
    return "\n".join(lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    build = {"nargs": 3, "metavar": ("LABEL", "PYTHON", "FOLDER"), "required": True}
    parser.add_argument("--oracle", choices=ORACLES, required=True)
    parser.add_argument("--reference", **build, help="3.15, with the probe built for 3.15")
    parser.add_argument("--build", **build, action="append", help="a build to check")
    parser.add_argument("--count", type=int, required=True, help="how many definitions")
    parser.add_argument("--seed", required=True)
    arguments = parser.parse_args()
    start = time.monotonic()
    oracle = ORACLES[arguments.oracle](Build(*arguments.reference))
    comparison = Comparison(oracle, [Build(*build) for build in arguments.build])
    comparison.run(batches(oracle, arguments.seed, arguments.count))
    labels = " ".join(builds[0].label for builds in comparison.versions.values())
    seconds = time.monotonic() - start
    print(f"{arguments.count} definitions of seed {arguments.seed} on {labels}: {seconds:.0f} s")
    comparison.report()
    return bool(comparison.failures)


if __name__ == "__main__":
    sys.exit(main())
