"""The tutorial's files are whole, and its commands make a wheel that prints what it shows."""

import functools
import re
import shutil

from python.toolchain import ROOT
from tests.support import shared
from tests.support.shared import PYTHONS, linux_only, on_each

PAGE, FILES = ROOT / "docs" / "tutorial.md", ROOT / "examples" / "tutorial"
SESSION = """
import doctest, re, sys
(text,) = re.findall("```pycon\\n(.*?)```", open(sys.argv[1], encoding="utf-8").read(), re.S)
test = doctest.DocTestParser().get_doctest(text, {}, "tutorial", None, None)
results = doctest.DocTestRunner().run(test)
assert results.attempted and not results.failed
"""


def blocks(kind):
    return re.findall(f"```{kind}\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)


@functools.cache
def one_wheel(shop):
    """The workshop has slotshim's wheel already, so this skips the first commands."""
    folder = shop.folder / "tutorial"
    shutil.copytree(FILES, folder / "units")
    (folder / "wheelhouse").mkdir()
    shop.run("sh", "-ec", f"cd tutorial\n{blocks('sh')[1]}")
    return shared.only_wheel(folder / "upload", "cp38", "abi3.abi3t")


def test_each_file_is_shown_whole():
    shown = {*blocks("c"), *blocks("toml"), *blocks("python")}
    assert shown == {file.read_text("utf-8") for file in FILES.iterdir()}


@linux_only
@on_each(PYTHONS)
def test_the_wheel_prints_what_the_page_shows(shop, python, tmp_path):
    site = shared.unzip(one_wheel(shop), tmp_path)
    shop.run(python.path, "-S", "-Xdev", "-c", SESSION, PAGE, PYTHONPATH=site)
