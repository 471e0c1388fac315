"""Runs the README's `pycon` block on the compiled counted.c. run.py does so in each interpreter."""

from __future__ import annotations

import doctest
import re
from pathlib import Path

HERE = Path(__file__).resolve().parent


def block(language: str) -> str:
    """The README's one code block in that language."""
    page = (HERE.parent / "README.md").read_text("utf-8")
    (code,) = re.findall(f"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    return str(code)


if __name__ == "__main__":
    if block("c") != (HERE / "counted.c").read_text("utf-8"):
        raise SystemExit("the README's example is not the whole of counted.c")
    test = doctest.DocTestParser().get_doctest(block("pycon"), {}, "README.md", None, None)
    results = doctest.DocTestRunner().run(test)
    if results.failed or not results.attempted:
        raise SystemExit("the example does not print what the README shows")
