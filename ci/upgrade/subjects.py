"""The published extensions with static classes that the check upgrades."""

from __future__ import annotations

from dataclasses import dataclass, field

from ci.dropin.projects import Project


@dataclass(frozen=True)
class Edit:
    """A replacement that needs a person. `old` must occur `count` times."""

    old: str
    new: str
    count: int = 1


@dataclass(frozen=True)
class Subject:
    project: Project
    files: tuple[str, ...]
    # The name of each static class, all of which must become heap classes.
    classes: tuple[str, ...]
    # Statements that create and drop an instance of every class.
    workload: str
    # What its first file needs after --abi3t. With None, no wheel is built.
    abi3t: tuple[Edit, ...] | None = None
    # Files that its tests import and its archive lacks.
    missing: dict[str, str] = field(default_factory=dict)
    quick: bool = False


def project(
    requirement: str,
    sha256: str,
    make: str,
    oldest: int,
    newest: int,
    modules: str,
    tests: str,
    in_use: str | None = None,
) -> Project:
    name, version = requirement.split("==")
    extensions: dict[str, tuple[str, ...]] = dict.fromkeys(modules.split(), ())
    arguments = tuple(tests.split())
    # Optimising would take most of the check's time.
    flags: tuple[str, ...] = ("-O0", "-g0", "-Werror=implicit-function-declaration")
    flags += ("-Werror=incompatible-pointer-types",)
    whole = (oldest, newest)
    return Project(
        name, version, sha256, make, oldest, whole, extensions, arguments, in_use, flags=flags
    )


LONG_FROM_BYTES = """\
static PyObject *
long_from_bytes(const unsigned char *bytes, size_t size, int little_endian, int is_signed)
{
    return is_signed ? PyLong_FromNativeBytes(bytes, size, little_endian)
                     : PyLong_FromUnsignedNativeBytes(bytes, size, little_endian);
}
"""

SUBJECTS = [
    Subject(
        project(
            "lru-dict==1.4.1",
            "cc518ff2d38cc7a8ab56f9a6ae557f91e2e1524b57ed8e598e97f45a2bd708fc",
            "positional, with Python 2's branches",
            oldest=9,
            newest=15,
            modules="lru._lru",
            tests="test",
        ),
        files=("src/lru/_lru.c",),
        classes=("LRU", "Node"),
        workload="import lru; cache = lru.LRU(2); cache.update({1: 1, 2: 2, 3: 3}); cache.items()",
        abi3t=(),
        quick=True,
    ),
    Subject(
        project(
            "mmh3==4.1.0",
            "a1cf25348b9acd229dda464a094d6170f47d2850a1fcb762a3b6172d2ce6ca4a",
            "designated",
            oldest=8,
            newest=15,
            modules="mmh3",
            tests="tests",
        ),
        files=("src/mmh3/mmh3module.c",),
        classes=("mmh3_32", "mmh3_x64_128", "mmh3_x86_128"),
        workload="import mmh3; mmh3.mmh3_32().copy(), mmh3.mmh3_x64_128(), mmh3.mmh3_x86_128()",
        abi3t=(
            Edit("= _PyLong_FromByteArray(", "= long_from_bytes(", 5),
            Edit("#define MMH3_32_DIGESTSIZE", LONG_FROM_BYTES + "#define MMH3_32_DIGESTSIZE"),
        ),
        missing={"tests/helper.py": "def u32_to_s32(n): return (n + 2**31) % 2**32 - 2**31\n"},
        quick=True,
    ),
    Subject(
        project(
            "pyrsistent==0.20.0",
            "4c48f78f62ab596c679086084d0dd13254ae4f3d6c72a83ffdf5ebdef8f265a4",
            "trashcan, weak references",
            oldest=8,
            # It names no later version, and it calls _PyList_Extend, which 3.15 lacks.
            newest=12,
            modules="pvectorc",
            tests="tests --ignore=tests/hypothesis_vector_test.py",
        ),
        files=("pvectorcmodule.c",),
        classes=("PVector", "pvector_iterator", "pvector_evolver"),
        workload="import pvectorc; v = pvectorc.pvector([1, 2]); list(v), v.evolver().persistent()",
    ),
    Subject(
        project(
            "simplejson==3.19.3",
            "8e086896c36210ab6050f2f9f095a5f1e03c83fa0e7f296d6cba425411364680",
            "one source for 2.5 to 3.13",
            oldest=8,
            newest=15,
            modules="simplejson._speedups",
            tests="--pyargs simplejson.tests",
            in_use="simplejson.scanner.make_scanner is simplejson._speedups.make_scanner",
        ),
        files=("simplejson/_speedups.c",),
        classes=("Scanner", "Encoder"),
        workload="import simplejson as j; j.JSONDecoder().decode(j.dumps({'a': [1.5]}))",
    ),
    Subject(
        project(
            "bitstruct==8.19.0",
            "d75ba9dded85c17e885a209a00eb8e248ee40762149f2f2a79360ca857467dac",
            "tagged structs, pickled state",
            oldest=8,
            newest=15,
            modules="bitstruct.c",
            tests="tests",
        ),
        files=("src/bitstruct/c.c",),
        classes=("CompiledFormat", "CompiledFormatDict"),
        workload="import bitstruct.c as c; c.compile('u8').pack(1), c.compile('u8', ['a'])",
    ),
    Subject(
        project(
            "bitarray==3.13.0",
            "b022a531f1010e01f9d7336760243429684f05e2499d5c4c2ce29edb08f30e53",
            "two modules, buffers, operators",
            oldest=8,
            newest=15,
            modules="bitarray._bitarray bitarray._util",
            tests="--pyargs bitarray.test_bitarray bitarray.test_bitfields bitarray.test_util",
        ),
        files=("bitarray/_bitarray.c", "bitarray/_util.c"),
        classes=(
            *("bitarray", "decodetree", "decodeiterator", "searchiterator", "bitarrayiterator"),
            "canonical_decodeiter",
        ),
        workload=(
            "import bitarray as b, bitarray.util as u; a = b.bitarray('01')\n"
            "tree = b.decodetree({0: a[:1], 1: a[1:]}); list(a), list(a.search(1))\n"
            "list(a.decode(tree)), list(u.canonical_decode(a, [0, 2], [0, 1]))"
        ),
    ),
]
