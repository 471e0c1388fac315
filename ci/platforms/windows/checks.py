"""What is run in each interpreter. Each check returns a figure for its line of the report."""

from __future__ import annotations

from collections import Counter
from typing import Sequence

from ci.platforms.windows import interpreters, wine
from ci.platforms.windows.builds import Api, Builds
from ci.report import Failure
from python.toolchain import ROOT, ToolchainError

EXAMPLES = sorted(ROOT.glob("examples/*.c"))
BEHAVIOUR = ROOT / "tests/behaviour"
MODULES = [path.stem for path in sorted(BEHAVIOUR.glob("python/test_*.py"))]


def examples(builds: Builds, api: Api, series: str) -> str:
    folder = builds.extensions(EXAMPLES, api)
    python = interpreters.provide(series)
    printed = python.run(wine.path(ROOT / "examples/use.py"), modules=folder)
    return "PEP 697 is {}, slot arrays are {}".format(*printed.split())


def refusal(builds: Builds, api: Api, series: str) -> str:
    """An extension that was linked to another kind of interpreter's DLL cannot be imported."""
    folder = builds.extensions(EXAMPLES, api)
    code = "try: import sublist\nexcept ImportError as error: print(error)"
    printed = interpreters.provide(series).run("-c", code, modules=folder).strip()
    if not printed.startswith("DLL load failed"):
        raise Failure(f"expected the DLL not to load, got {printed!r}")
    return printed


def behaviour(builds: Builds, api: Api, series: str, modules: Sequence[str]) -> str:
    folder = builds.extensions(sorted(BEHAVIOUR.glob("c/*")), api)
    python = interpreters.provide(series)
    runner = wine.path(BEHAVIOUR / "python/runner.py")
    variables = {"SLOTSHIM_SHARED_LIBRARY": wine.path(builds.dll)}
    lines, failures = [], []
    for module in modules:
        try:
            lines += python.run(runner, module, modules=folder, **variables).splitlines()
        except ToolchainError as error:
            failures.append(str(error))
    cases = sum(int(line.split()[1]) for line in lines if line.startswith("ran "))
    if failures or not cases:
        raise Failure("\n".join(failures) or "no test ran")
    skips = Counter(line.partition(": ")[2] for line in lines if line.startswith("skipped "))
    reasons = [f"\n          skipped {count}: {reason}" for reason, count in sorted(skips.items())]
    return f"{cases} cases{''.join(reasons)}"
