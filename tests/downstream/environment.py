"""Virtual environments with pinned tools, in which projects are fetched, built and tested."""

import os
from dataclasses import dataclass
from pathlib import Path

import pytest

from python.toolchain import Python, ToolchainError
from tests.support.shared import WITH_GIL, run

PINS = Path(__file__).with_name("tools.txt")
# zope.proxy has no wheel for free-threaded builds.
WHEELS = ("--only-binary=:all:", "--no-binary=zope.proxy")
# The caller's settings for compilers, Python and pytest would change what is built and tested.
WITHHELD = ("CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "LDSHARED", "PYTHON", "PYTEST")
# The projects and the tools are pinned for ordinary builds.
ORDINARY = {it.minor: it for it in reversed(WITH_GIL) if it.has_headers and not it.debug}


@dataclass(frozen=True)
class Environment:
    python: Python
    folder: Path

    @property
    def site(self):
        version = f"python3.{self.python.minor}" + "t" * self.python.free_threaded
        return self.folder / "lib" / version / "site-packages"

    def branch(self, folder, python=None):
        """A new, empty environment that can also import this one's tools."""
        made = Environment(python or self.python, folder)
        run(made.python.path, "-m", "venv", "--without-pip", folder)
        (made.site / "tools.pth").write_text(f"import site; site.addsitedir({str(self.site)!r})\n")
        return made

    def pip(self, *arguments, **variables):
        self.run("-m", "pip", *arguments, cwd=self.folder, **variables)

    def run(self, *arguments, through=(), **options):
        """Runs the interpreter, as if the environment were activated, `through` a launcher."""
        base = {k: v for k, v in os.environ.items() if not k.startswith(WITHHELD)}
        path = os.pathsep.join([str(self.folder / "bin"), *os.get_exec_path()])
        command = [*through, self.folder / "bin" / "python", *arguments]
        return run(*command, base=base, PATH=path, **options)


def ordinary(minor):
    if minor not in ORDINARY:
        pytest.skip(f"found no ordinary CPython 3.{minor} with headers")
    return ORDINARY[minor]


def strictest_debug(oldest):
    """The oldest debug build that will do, because immortal objects hide some leaks from 3.12."""
    # Before 3.10 pip needs distutils, which Debian's debug builds may lack.
    minor = max(oldest, 10)
    found = [it for it in WITH_GIL if it.debug and it.has_headers and it.minor >= minor]
    if not found:
        pytest.skip(f"found no debug build of 3.{minor} or later with headers")
    return found[0]


class Store:
    """The tools for each interpreter and the source of each project, fetched on first use."""

    def __init__(self, folder):
        self.folder = folder
        # For a project without settings, pytest would otherwise use those of a folder above.
        (folder / "pytest.ini").touch()

    def tools(self, project, minor=None):
        """An environment for that version, or else for the oldest one that suits the project."""
        minor = minor or min(
            (it for it in ORDINARY if it >= project.oldest), default=project.oldest
        )
        return self.tools_in(project, ordinary(minor))

    def tools_in(self, project, python):
        environment = Environment(python, self.folder / python.label)
        if python.debug:
            # It may lack ensurepip, and can use the ordinary build's packages.
            return self.tools(project, python.minor).branch(environment.folder, python)
        record = environment.folder / "installed.txt"
        if not record.exists():
            try:
                run(python.path, "-c", "import ensurepip")
            except ToolchainError:
                pytest.skip(f"{python.label} has no ensurepip")
            run(python.path, "-m", "venv", environment.folder)
            record.touch()
        installed = set(record.read_text().split())
        lacking = {"pytest", "setuptools", *project.tools} - installed
        if lacking:
            environment.pip("install", *WHEELS, "--no-compile", "-c", PINS, *lacking)
            record.write_text(" ".join(installed | lacking))
        return environment

    def unpack(self, project, source, environment):
        """Unpacks the project's source archive, never a wheel, after checking its hash."""
        folder = self.folder / project.pin
        if not any(folder.glob("*.tar.gz")):
            pin = self.folder / "pin.txt"
            pin.write_text(f"{project.pin} --hash=sha256:{project.sha256}\n")
            options = ["--no-deps", "--no-binary=:all:", "--no-build-isolation", "--require-hashes"]
            environment.pip("download", *options, "-r", pin, "--dest", folder)
        source.mkdir(parents=True)
        (archive,) = folder.glob("*.tar.gz")
        run("tar", "-xf", archive, "--strip-components=1", "--no-same-owner", cwd=source)
        for name, text in project.missing.items():
            (source / name).write_text(text)
        return source
