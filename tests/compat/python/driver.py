"""Runs the subjects of topics/, or of the folder in SLOTSHIM_TOPICS, in this interpreter.

Usage: driver.py record FILE | compare FILE | leaks | late | compared | exempt
"""

import _thread
import collections
import contextlib
import faulthandler
import gc
import importlib
import json
import os
import struct
import sys
import threading
import tracemalloc
import warnings
from array import array

import cases
import objects

# A leak shows in every round. A cache that fills shows in the first few.
ROUNDS = 6


def load_topics():
    folder = os.environ.get("SLOTSHIM_TOPICS", "topics")
    for file in sorted(os.listdir(os.path.join(os.path.dirname(__file__), folder))):
        if file.endswith(".py"):
            importlib.import_module(f"{folder}.{file[:-3]}")


def chosen():
    """Each subject that was asked for, the names for its arguments, and its cases."""
    # These two need the extension, which the listing of names does without.
    import outcomes
    import subjects

    faulthandler.enable()
    warnings.simplefilter("always")
    # A collection in the middle of a call would change the counts of references.
    gc.disable()
    gc.freeze()
    wanted = os.environ.get("SLOTSHIM_SUBJECTS", "")
    found = [subject for subject in cases.SUBJECTS if wanted in subject.name]
    if not found:
        sys.exit(f"no subject's name contains {wanted!r}")
    for subject in found:
        # If the process crashes, the last of these lines says where.
        print(subject.name, end=" ", file=sys.stderr, flush=True)
        names = {**vars(objects), "NULL": subjects.NULL, **subject.names}
        yield subject, names, [outcomes.Case(subject, sources) for sources in subject.cases()]
        gc.collect()


def record(path):
    outcomes = [[case.outcome(names) for case in listed] for _, names, listed in chosen()]
    with open(path, "w") as file:
        json.dump(outcomes, file)


def compare(path):
    with open(path) as file:
        reference = json.load(file)
    agreed, failures, excuses = 0, collections.Counter(), collections.Counter()
    for (subject, names, listed), expectations in zip(chosen(), reference):
        assert len(listed) == len(expectations), f"{subject.name} has other cases than on 3.15"
        for case, expected in zip(listed, expectations):
            if case.excuse:
                excuses[case.excuse] += 1
            elif (actual := case.outcome(names)) == expected:
                agreed += 1
            else:
                failures[subject.name] += 1
                if failures[subject.name] <= 3:
                    print(f"FAILED {case.label}\n  3.15: {expected}\n  here: {actual}")
    for excuse, count in excuses.items():
        print(f"skipped {count}: {excuse}")
    print(f"{agreed} calls of {len(reference)} subjects agree with 3.15")
    return f"\ncalls that differ: {dict(failures)}" if failures else None


def read_totals(blocks, references, index):
    objects.THINGS.clear()
    gc.collect()
    # The caches of struct formats and of attribute lookups keep objects alive.
    struct._clearcache()
    (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
    blocks[index] = sys.getallocatedblocks()
    references[index] = sys.gettotalrefcount()


def drift(names, listed, counts_references):
    """The last round's gain in blocks and in references, unless some round gains nothing."""
    # An array holds its numbers without objects, which would count too.
    blocks, references = array("q", [0] * ROUNDS), array("q", [0] * ROUNDS)

    def gains(index):
        moved = references[index] - references[index - 1]
        return blocks[index] - blocks[index - 1], moved if counts_references else 0

    for index in range(ROUNDS):
        for case in listed:
            case.call(case.arguments(names))
        read_totals(blocks, references, index)
        # A thread that has been joined may free its last block in the next round.
        if index and gains(index)[0] <= 0 and gains(index)[1] == 0:
            return None
    return gains(ROUNDS - 1)


def leaks():
    import subjects

    if not subjects.COUNTS_REFERENCES:
        print("skipped the total of references: a release build's macros do not keep it")
    sys.unraisablehook = warnings.showwarning = lambda *_: None
    failures, count = [], 0
    for subject, names, listed in chosen():
        listed = [case for case in listed if not case.excuse]
        count += len(listed)
        if gains := drift(names, listed, subjects.COUNTS_REFERENCES):
            failures.append(f"{subject.name} gains {gains} blocks and references in a round")
    print(f"{count} calls checked for leaks")
    return "\n" + "\n".join(failures) if failures else None


def excuse_when_late(label):
    if "PyErr_SetInterruptEx" in label and sys.version_info >= (3, 10):
        return "it is CPython's own, which crashes that late in 3.11.2"
    if label.startswith("PyUnicodeWriter") and sys.version_info < (3, 9):
        return "its test decodes bad UTF-8, which crashes that late in 3.8"
    if ("FromDealloc" in label or "('class'" in label) and sys.version_info[:2] == (3, 9):
        return "its test has a class statement, which crashes that late in 3.9"
    return None


def late():
    """Makes a few calls of each subject after the interpreter has dropped its modules."""
    sys.path.append(os.path.join(os.path.dirname(__file__), "..", "..", "behaviour", "python"))
    from late import at_the_end

    calls = []
    for _, names, listed in chosen():
        for case in listed[:3]:
            if reason := case.excuse or excuse_when_late(case.label):
                print(f"skipped {case.label}: {reason}", flush=True)
            else:
                calls.append((case, case.arguments(names)))

    def action():
        # A thread would never start, so a case would hang. CPython has also ended tracemalloc.
        threading.Thread = _thread.start_new_thread = tracemalloc.start = None
        # By now a program has no sys.stderr. With one, 3.8 would import `io` to print a traceback.
        sys.stderr, contextlib.redirect_stderr = None, contextlib.nullcontext
        for case, arguments in calls:
            os.write(2, f"{case.label}\n".encode())
            # What needs an import may now raise.
            with contextlib.suppress(Exception):
                case.call(arguments)

    at_the_end(action)


def compared():
    for subject in cases.SUBJECTS:
        print(subject.name, *subject.also, sep="\n")


def exempt():
    print(*(name for name, reason in cases.EXEMPT.items() if reason), sep="\n")


if __name__ == "__main__":
    load_topics()
    actions = {
        action.__name__: action for action in (record, compare, leaks, late, compared, exempt)
    }
    sys.exit(actions[sys.argv[1]](*sys.argv[2:]))
