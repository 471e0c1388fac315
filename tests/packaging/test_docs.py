"""The links and the code blocks of the manual.

```c                     compiles as cp38-abi3, and against the newest full API
```python                parses as Python 3.8
<!-- from: path -->      the next block is a verbatim excerpt of that file, and is not compiled
"""

import ast
import re
import textwrap

import pytest

from python import toolchain
from python.toolchain import ROOT
from tests.support.shared import PYTHONS, WITH_GIL, run, unix_only

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("include/**/*.md")])
BLOCK = re.compile(
    r"(?:^ *<!-- from: (?P<origin>\S+) -->\n+)?"
    r"^ *(?P<fence>```+)(?P<kind>[^`\n]*)\n(?P<code>.*?)^ *(?P=fence) *$",
    re.MULTILINE | re.DOTALL,
)


def each_block(pattern):
    """Runs a test for the blocks whose kind matches. An excerpt's kind is "from" and its path."""
    cases = []
    for page in PAGES:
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
@each_block("c")
def test_c_compiles(kind, code, tmp_path):
    usable = [python for python in PYTHONS if python.has_headers]
    newest = max(usable, key=lambda it: (it.minor, not it.free_threaded, not it.debug))
    (tmp_path / "block.c").write_text(code, "utf-8")
    command = [*toolchain.c_compiler(), "-c", "-O1", "-std=c11", "-Wall", "-Wextra", "-Werror"]
    for python, *flags in (newest,), (toolchain.abi3_host(PYTHONS), "-DPy_LIMITED_API=0x03080000"):
        includes = [f"-I{python.include}", f"-I{ROOT / 'include'}"]
        run(*command, *includes, *flags, "block.c", cwd=tmp_path)


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")))
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_each_link_leads_somewhere(page):
    broken = []
    for link in re.findall(r"\]\(([^)\s]+)\)", BLOCK.sub("", page.read_text("utf-8"))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert not broken


USE_GRAPH = """
import gc, importlib, sys, weakref
first = importlib.import_module("graph")
del sys.modules["graph"]
second = importlib.import_module("graph")
node = first.root.sibling()
assert type(node) is type(first.root) is not type(second.root)
node.itself = node
references = weakref.ref(node), weakref.ref(type(node))
del first, node
gc.collect(), gc.collect()
assert [reference() for reference in references] == [None, None]
"""


@unix_only
def test_the_porting_example_keeps_a_class_for_each_module(library, tmp_path):
    source, host = ROOT / "examples" / "porting" / "graph.c", toolchain.abi3_host(PYTHONS)
    toolchain.compile_extension(source, tmp_path, host, library, limited=8, abi3t=True)
    for python in WITH_GIL:
        run(python.path, "-Xdev", "-c", USE_GRAPH, PYTHONPATH=tmp_path)
