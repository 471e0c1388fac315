"""The code blocks in README.md and docs/*.md.

```c                     compiles as cp38-abi3, and against the newest full API
```c full                compiles against the newest full API
```c native              compiles as cp315-abi3 without slotshim's headers
```python                parses as Python 3.8
<!-- from: path -->      the next block is a verbatim excerpt of that file, and is not compiled
"""

import ast
import re
import textwrap

import pytest

from python import toolchain
from python.toolchain import ROOT
from tests.support.shared import PYTHONS, run, unix_only

BLOCK = re.compile(
    r"(?:^ *<!-- from: (?P<origin>\S+) -->\n+)?"
    r"^ *(?P<fence>```+)(?P<kind>[^`\n]*)\n(?P<code>.*?)^ *(?P=fence) *$",
    re.MULTILINE | re.DOTALL,
)


def each_block(pattern):
    """Runs a test for the blocks whose kind matches. An excerpt's kind is "from" and its path."""
    cases = []
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        text = page.read_text("utf-8")
        for block in BLOCK.finditer(text):
            kind = f"from {block['origin']}" if block["origin"] else block["kind"].strip()
            place = f"{page.name}:{len(text[: block.start('code')].splitlines())}"
            if re.fullmatch(pattern, kind):
                cases.append(pytest.param(kind, textwrap.dedent(block["code"]), id=place))
    return pytest.mark.parametrize("kind, code", cases)


@each_block("from .*")
def test_an_excerpt_is_verbatim(kind, code):
    assert code.strip()
    assert f"\n{code}" in "\n" + (ROOT / kind.split()[1]).read_text("utf-8")


@each_block("python")
def test_python_parses(kind, code):
    ast.parse(code, feature_version=(3, 8))


@unix_only
@each_block("c( .*)?")
def test_c_compiles(kind, code, tmp_path):
    usable = [python for python in PYTHONS if python.has_headers]
    newest = max(usable, key=lambda it: (it.minor, not it.free_threaded, not it.debug))
    if kind == "c native" and newest.minor < 15:
        pytest.skip("found no headers of CPython 3.15 or later")
    ours = f"-I{ROOT / 'include'}"
    builds = {
        "c": [(newest, ours), (toolchain.abi3_host(PYTHONS), ours, "-DPy_LIMITED_API=0x03080000")],
        "c full": [(newest, ours)],
        "c native": [(newest, "-DPy_LIMITED_API=0x030F0000")],
    }
    (tmp_path / "block.c").write_text(code, "utf-8")
    command = [*toolchain.c_compiler(), "-c", "-O1", "-std=c11", "-Wall", "-Wextra", "-Werror"]
    for python, *flags in builds[kind]:
        run(*command, f"-I{python.include}", *flags, "block.c", cwd=tmp_path)
