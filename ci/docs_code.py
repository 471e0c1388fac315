"""Checks the code blocks in README.md and docs/*.md, or in the pages given as arguments.

```c                     compiles as cp38-abi3, and against the newest full API
```c full                compiles against the newest full API
```c native              compiles as cp315-abi3 without slotshim's headers
```python                parses as Python 3.8
<!-- from: path -->      the next block is a verbatim excerpt of that file, and is not compiled
"""

from __future__ import annotations

import ast
import re
import sys
import tempfile
import textwrap
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Iterator, Sequence

from python import toolchain
from ci.report import Failure, Report, Skip

BLOCK = re.compile(
    r"(?:^ *<!-- from: (?P<origin>\S+) -->\n+)?"
    r"^ *(?P<fence>```+)(?P<kind>[^`\n]*)\n(?P<code>.*?)^ *(?P=fence) *$",
    re.MULTILINE | re.DOTALL,
)
INCLUDE = f"-I{toolchain.ROOT / 'include'}"


@dataclass(frozen=True)
class Block:
    page: Path
    line: int  # of the first line of code
    kind: str
    code: str
    origin: str | None


def blocks(page: Path) -> Iterator[Block]:
    text = page.read_text("utf-8")
    for match in BLOCK.finditer(text):
        line = text.count("\n", 0, match.start("code")) + 1
        code = textwrap.dedent(match["code"])
        yield Block(page, line, match["kind"].strip(), code, match["origin"])


def check_excerpt(block: Block) -> str:
    original = (toolchain.ROOT / str(block.origin)).read_text("utf-8")
    if not block.code.strip() or f"\n{block.code}" not in f"\n{original}":
        raise Failure(f"these lines are not in {block.origin}:\n{block.code}")
    return f"quotes {block.origin}"


def check_python(block: Block) -> str:
    try:
        ast.parse("\n" * (block.line - 1) + block.code, block.page.name, feature_version=(3, 8))
    except SyntaxError as error:
        raise Failure(str(error)) from None
    return "parses"


def compile_c(block: Block, python: toolchain.Python, *flags: str) -> None:
    if toolchain.WINDOWS:
        strict = ["-std:c11", "-W3", "-WX", *["-DPy_GIL_DISABLED=1"] * python.free_threaded]
    else:
        strict = ["-std=c11", "-Wall", "-Wextra", "-Werror"]
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "block.c")
        source.write_text(f'#line {block.line} "{block.page.name}"\n{block.code}', "utf-8")
        command = [*toolchain.c_compiler(), "-c", "-O1", *strict, f"-I{python.include}", *flags]
        toolchain.run([*command, source], cwd=source.parent)


def check_c(block: Block, pythons: Sequence[toolchain.Python]) -> str:
    oldest = toolchain.abi3_host(pythons)
    usable = [python for python in pythons if python.has_headers]
    newest = max(usable, key=lambda p: (p.minor, not p.free_threaded, not p.debug))
    if block.kind == "c native":
        if newest.minor < 15:
            raise Skip("found no headers of CPython 3.15 or later")
        compile_c(block, newest, "-DPy_LIMITED_API=0x030F0000")
        return f"compiles on {newest.label} without slotshim"
    if block.kind not in ("c", "c full"):
        raise Failure(f"```{block.kind} is none of ```c, ```c full and ```c native")
    compile_c(block, newest, INCLUDE)
    if block.kind == "c full":
        return f"compiles on {newest.label}"
    compile_c(block, oldest, INCLUDE, "-DPy_LIMITED_API=0x03080000")
    return f"compiles on {newest.label}, and as cp38-abi3 on {oldest.label}"


def main(pages: Sequence[Path]) -> int:
    report, pythons = Report(), toolchain.find_pythons()
    for page in pages:
        for block in blocks(page):
            title = f"{page.name}:{block.line}"
            if block.origin:
                report.check(title, partial(check_excerpt, block))
            elif block.kind == "python":
                report.check(title, partial(check_python, block))
            elif block.kind.split()[:1] == ["c"]:
                report.check(title, partial(check_c, block, pythons))
    return report.finish()


if __name__ == "__main__":
    every_page = [toolchain.ROOT / "README.md", *sorted(toolchain.ROOT.glob("docs/*.md"))]
    try:
        sys.exit(main([Path(name) for name in sys.argv[1:]] or every_page))
    except (OSError, toolchain.ToolchainError) as error:
        sys.exit(f"error: {error}")
