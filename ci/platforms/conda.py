"""Tools from conda-forge, which has whole builds of CPython with headers and import libraries."""

from __future__ import annotations

import shutil
from pathlib import Path

from ci.platforms.cache import CACHE, cached
from python.toolchain import ToolchainError, run

# The version and the build of the package `python`.
BUILDS = {
    "linux-64": {"3.13t": "3.13.13=h0c81058_0_cp313t", "3.14t": "3.14.7=h1945688_4_cp314t"},
    "win-64": {
        "3.8": "3.8.20=hfaddaf0_2_cpython",
        "3.9": "3.9.23=h8c5b53a_0_cpython",
        "3.10": "3.10.21=hc20f281_0_cpython",
        "3.11": "3.11.16=hb12b558_0_cpython",
        "3.12": "3.12.14=hb12b558_0_cpython",
        "3.13": "3.13.15=h254dcb4_101_cp313",
        "3.14": "3.14.6=h53f6dd8_102_cp314",
        "3.13t": "3.13.13=ha261ea0_0_cp313t",
        "3.14t": "3.14.6=hb4b0029_2_cp314t",
    },
}


def environment(name: str, platform: str, *packages: str) -> Path:
    """A folder of the cache with these packages."""

    def create(root: Path) -> None:
        if not shutil.which("micromamba"):
            raise ToolchainError("found no micromamba; install it")
        places = [f"--root-prefix={CACHE / 'conda'}", f"--prefix={root / 'env'}"]
        source = ["--override-channels", "--channel=conda-forge", f"--platform={platform}"]
        run(["micromamba", "create", "--yes", *places, *source, *packages])
        if platform == "win-64":
            # pip's package makes this folder, which would hide `Lib` from wine.
            shutil.rmtree(root / "env/lib", ignore_errors=True)

    return cached(name, f"{' '.join(packages)} for {platform}", create) / "env"


def prefix(platform: str, series: str) -> Path:
    """An environment with that CPython."""
    package = f"python={BUILDS[platform][series]}"
    return environment(f"python-{platform}-{series}", platform, package)


def for_linux(series: str) -> Path:
    return prefix("linux-64", series) / "bin" / f"python{series}"
