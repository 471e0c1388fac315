"""The published extensions that the check builds."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Omission:
    """Tests that are not run, for a reason that has nothing to do with slotshim."""

    # pytest's arguments that leave them out.
    arguments: tuple[str, ...]
    reason: str
    minors: range = range(256)


@dataclass(frozen=True)
class Project:
    name: str
    version: str
    sha256: str
    make: str
    # The oldest minor version of CPython that it supports.
    oldest: int
    # The minor versions that the whole check builds it for.
    whole: tuple[int, ...]
    # Each compiled module, with functions that it calls and that the header maps.
    extensions: dict[str, tuple[str, ...]]
    # pytest's arguments, in the source folder.
    tests: tuple[str, ...]
    # For a package with a pure-Python fallback, an expression that is true if it uses its binary.
    in_use: str | None = None
    # What it needs beyond setuptools and pytest. tools.txt has the versions.
    tools: tuple[str, ...] = ()
    # The minor version in Py_LIMITED_API, if it builds for the stable ABI.
    abi3: int | None = None
    # Compiler flags that docs/limits.md asks of such a project.
    flags: tuple[str, ...] = ()
    omissions: tuple[Omission, ...] = ()
    # The minor versions that --quick builds it for.
    quick: tuple[int, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.name}-{self.version}"

    @property
    def requirement(self) -> str:
        return f"{self.name}=={self.version} --hash=sha256:{self.sha256}"

    def omissions_on(self, minor: int) -> list[Omission]:
        return [omission for omission in self.omissions if minor in omission.minors]


MARKUPSAFE = Project(
    name="markupsafe",
    version="3.0.4",
    sha256="2e9ad7dd851bf45fab9f75cbff4cb493fee9979e8d8c7c9c3ee119022518edd6",
    make="C, multi-phase init",
    oldest=9,
    whole=(9, 10, 11, 12, 13, 14, 15),
    quick=(11, 15),
    extensions={"markupsafe._speedups": ("PyModuleDef_Init",)},
    tests=("tests",),
    in_use="markupsafe._escape_inner is markupsafe._speedups._escape_inner",
)

PROJECTS = [
    MARKUPSAFE,
    Project(
        name="bitarray",
        version="3.13.0",
        sha256="b022a531f1010e01f9d7336760243429684f05e2499d5c4c2ce29edb08f30e53",
        make="C, static types",
        oldest=8,
        whole=(8, 11, 15),
        extensions={"bitarray._bitarray": ("PyType_Ready",), "bitarray._util": ("PyType_Ready",)},
        # These are the modules that bitarray.test() runs on a build with the GIL.
        tests=("--pyargs", *(f"bitarray.test_{x}" for x in ("bitarray", "bitfields", "util"))),
    ),
    Project(
        name="wrapt",
        version="2.5.2",
        sha256="551cb49e88b3722faad780303833bc4fa70685fb1773270fb98b40d39d9fddbf",
        make="C, heap types",
        oldest=9,
        whole=(9, 11, 13, 15),
        quick=(11, 13),
        extensions={"wrapt._wrappers": ("PyModuleDef_Init", "PyType_FromModuleAndSpec")},
        tests=("tests/core",),
        in_use="wrapt.BaseObjectProxy is wrapt._wrappers.ObjectProxy",
    ),
    Project(
        name="multidict",
        version="6.7.0",
        sha256="c6e99d9a65ca282e578dfea819cfa9c0a62b2499d8677392e09feaf305e9e6f5",
        make="C, pythoncapi_compat.h",
        oldest=9,
        whole=(9, 11, 13),
        quick=(11,),
        extensions={"multidict._multidict": ("PyModuleDef_Init", "PyType_FromModuleAndSpec")},
        tests=("tests",),
        in_use="multidict.MultiDict is multidict._multidict.MultiDict",
        tools=("objgraph", "psutil"),
        omissions=(
            Omission(("--ignore-glob=*_benchmarks.py",), "benchmarks, which need pytest-codspeed"),
        ),
    ),
    Project(
        name="pylsqpack",
        version="1.1.3",
        sha256="cd4de1c914be239e99b6251f0c03ceeca5fe4d19dc67b727e921dcf3d3587d4d",
        make="C, abi3",
        oldest=10,
        whole=(10, 13, 15),
        quick=(13,),
        extensions={"pylsqpack._binding": ("PyType_FromSpec",)},
        tests=("tests",),
        abi3=10,
    ),
    Project(
        name="fast-histogram",
        version="0.14",
        sha256="390973b98af22bda85c29dcf6f008ba0d626321e9bd3f5a9d7a43e5690ea69ea",
        make="C, NumPy, abi3",
        oldest=9,
        whole=(9, 14),
        extensions={"fast_histogram._histogram_core": ()},
        # The seed makes every run try the same inputs.
        tests=(
            "-p",
            "_hypothesis_pytestplugin",
            "--hypothesis-seed=0",
            "--pyargs",
            "fast_histogram",
        ),
        tools=("hypothesis", "numpy", "setuptools-scm"),
        abi3=9,
        # Its source defines this, which is too late for a header that is forced in.
        flags=("-DPy_LIMITED_API=0x030900f0",),
        omissions=(
            Omission(
                ("-k", "not test_1d_compare_with_numpy"),
                "the test asks NumPy for ranges so narrow that NumPy 2.5 refuses them",
                range(12, 256),
            ),
        ),
    ),
    Project(
        name="kiwisolver",
        version="1.4.7",
        sha256="9893ff81bd7107f7b685d3017cc6583daadb4fc26e4a888350df530e41980a60",
        make="C++",
        oldest=8,
        whole=(8, 12),
        extensions={"kiwisolver._cext": ("PyModuleDef_Init", "PyType_FromSpec")},
        tests=("py/tests",),
        tools=("cppy", "setuptools-scm"),
    ),
    Project(
        name="msgpack",
        version="1.1.1",
        sha256="77b79ce34a2bdab2594f490c8e80dd62a02d650b91a75159a63ec413b8d104cd",
        make="Cython",
        oldest=8,
        whole=(8, 11, 13),
        quick=(8,),
        extensions={"msgpack._cmsgpack": ("PyModuleDef_Init", "PyType_Ready")},
        tests=("test",),
        in_use="msgpack.Packer is msgpack._cmsgpack.Packer",
    ),
    Project(
        name="mapbox-earcut",
        version="1.0.3",
        sha256="b6bac5d519d9947a6321a699c15d58e0b5740da61b9210ed229e05ad207c1c04",
        make="pybind11, CMake",
        oldest=9,
        whole=(11, 14),
        quick=(11,),
        extensions={"mapbox_earcut": ("PyModuleDef_Init", "PyType_Ready")},
        tests=("tests",),
        tools=("cmake", "ninja", "numpy", "pybind11", "scikit-build-core"),
    ),
    Project(
        name="can-ada",
        version="3.0.0",
        sha256="2266fc34f7a7fab7c7aee5c95e057a190e24691758223b06ed189517508dd120",
        make="nanobind, CMake",
        oldest=9,
        whole=(10, 14),
        extensions={"can_ada": ("PyModuleDef_Init", "PyType_FromSpec")},
        tests=("tests",),
        tools=("cmake", "nanobind", "ninja", "scikit-build-core"),
        omissions=(Omission(("--ignore=tests/test_benchmark.py",), "benchmarks of other parsers"),),
    ),
]
