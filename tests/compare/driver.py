"""Runs generated definitions on native CPython 3.15 and through slotshim, and compares.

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

from differences import differences
from generate import generate
from limits import LIMITS, limit_of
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


def compare(case, build, expected, actual):
    """Each difference, with the limit that explains it or None."""
    found = differences(case, build.minor, expected, actual)
    return [(difference, limit_of(difference)) for difference in found]


def batches(seed, definitions):
    """Lists of cases, with at least that many definitions in all, and at least two lists."""
    cases = []
    for number in itertools.count():
        cases.append(generate(seed, number))
        definitions -= sum(step["kind"] != "python" for step in cases[-1])
        if definitions <= 0:
            break
    count = max(2, -(-len(cases) // CASES_IN_A_BATCH))
    return [cases[start::count] for start in range(count)]


class Comparison:
    def __init__(self, reference, builds):
        self.reference = reference
        self.versions = defaultdict(list)
        for build in builds:
            self.versions[build.python].append(build)
        self.outcomes, self.hits = Counter(), Counter()
        # For each signature, the builds and cases that show it.
        self.failures = defaultdict(list)

    def run_batch(self, number, cases):
        outcomes, hits, failures = Counter(), Counter(), []
        expected = self.reference.run(cases)
        for case, records in zip(cases, expected):
            if isinstance(records, Crash):
                failures.append((("crash", None, records.status, True), self.reference, case))
            else:
                outcomes.update(outcome(step, seen) for step, (seen, _) in zip(case, records))
        pairs = [pair for pair in zip(cases, expected) if not isinstance(pair[1], Crash)]
        for builds in self.versions.values():
            # An interpreter's builds take turns.
            build = builds[number % len(builds)]
            for (case, records), actual in zip(pairs, build.run([case for case, _ in pairs])):
                for difference, limit in compare(case, build, records, actual):
                    if limit:
                        hits[limit.name, build.minor] += 1
                    else:
                        failures.append((signature(difference), build, case))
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
        for case, expected, actual in zip(cases, self.reference.run(cases), build.run(cases)):
            if isinstance(expected, Crash) and build != self.reference:
                yield None
                continue
            found = compare(case, build, expected, actual)
            matches = (d for d, limit in found if not limit and signature(d) == kind)
            yield next((explain(difference, actual) for difference in matches), None)

    def report_failure(self, kind):
        build, case = min(self.failures[kind], key=lambda example: len(repr(example[1])))
        case = shrink(case, lambda cases: self.explanations(kind, build, cases))
        (explanation,) = self.explanations(kind, build, [case])
        explanation = explanation or "It passes alone; an earlier case may have corrupted memory."
        lines = [f"on {build.label} with {build.folder}:", *map(repr, case), explanation]
        return "\n".join(lines).replace("\n", "\n    ")

    def report(self):
        print("On native 3.15:")
        for name, count in sorted(self.outcomes.items()):
            print(f"{count:8}  {name}")
        print("Differences that a limit explains, summed over the interpreters:")
        for limit in LIMITS:
            counts = {minor: n for (name, minor), n in self.hits.items() if name == limit.name}
            versions = " ".join(f"3.{minor}" for minor in sorted(counts))
            print(f"{sum(counts.values()):8}  {limit.name}  {versions}")
        sys.stdout.flush()
        kinds = sorted(self.failures, key=lambda k: (k[0] != "crash", -len(self.failures[k])))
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


def explain(difference, actual):
    if isinstance(actual, Crash):
        return f"{actual.status}\n{actual.output.partition('C stack trace')[0]}"
    d = difference
    return (
        f"{d.step['id']}, {d.key}:\n"
        f"native:   {d.expected!r} {d.native_fact()} {d.native_fact('chain')}\n"
        f"slotshim: {d.actual!r} {d.fact()} {d.fact('chain')}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    build = {"nargs": 3, "metavar": ("LABEL", "PYTHON", "FOLDER"), "required": True}
    parser.add_argument("--reference", **build, help="3.15, with the probe built for 3.15")
    parser.add_argument("--build", **build, action="append", help="a build to compare with it")
    parser.add_argument("--count", type=int, required=True, help="how many definitions")
    parser.add_argument("--seed", required=True)
    arguments = parser.parse_args()
    start = time.monotonic()
    comparison = Comparison(Build(*arguments.reference), [Build(*b) for b in arguments.build])
    comparison.run(batches(arguments.seed, arguments.count))
    labels = " ".join(builds[0].label for builds in comparison.versions.values())
    seconds = time.monotonic() - start
    print(f"{arguments.count} definitions of seed {arguments.seed} on {labels}: {seconds:.0f} s")
    comparison.report()
    return bool(comparison.failures)


if __name__ == "__main__":
    sys.exit(main())
