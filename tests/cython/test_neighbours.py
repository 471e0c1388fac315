"""These modules beside Cython's ordinary ones. A cimport reads the right field, or is refused."""

import pytest

from python.toolchain import ToolchainError
from tests.cython.building import ABI3, FULL, OURS, Recipe, execute, headers_of

REPORT = """
try:
    import {0}
except (ValueError, TypeError, RuntimeWarning) as error:
    print(type(error).__name__, error)
else:
    print({0}.read({1}))
"""
READ_BOX = "import provider\n" + REPORT.format("consumer", "provider.Box(21)")
READ_VIEW = REPORT.format("view_consumer", "b'*'")
long = pytest.mark.long


def outcome(builder, python, names, kinds, code, *options):
    """Builds each module in its way. Ours are built once, whatever the interpreter."""
    recipes = [Recipe(headers_of() if kind == OURS else python, kind) for kind in kinds]
    binaries = [builder.build(name, recipe) for name, recipe in zip(names, recipes)]
    return execute(python, binaries, *options, "-c", code)


def box(builder, python, *kinds, code=READ_BOX, options=()):
    return outcome(builder, python, ["provider", "consumer"], kinds, code, *options)


def view(builder, python, *kinds):
    return outcome(builder, python, ["viewer", "view_consumer"], kinds, READ_VIEW)


def test_our_modules_cimport_from_each_other(builder):
    assert box(builder, headers_of(), OURS, OURS) == "42"
    assert view(builder, headers_of(), OURS, OURS) == "42"


@pytest.mark.parametrize("minor", [pytest.param(9, marks=long), 15])
@pytest.mark.parametrize("ordinary", [FULL, pytest.param(ABI3, marks=long)])
def test_with_the_gil_a_class_is_refused_in_both_directions(builder, minor, ordinary):
    python = headers_of(minor)
    assert box(builder, python, ordinary, OURS).startswith("ValueError provider.Box size changed")
    alone = READ_BOX.removeprefix("import provider\n")
    for code, options in (READ_BOX, ()), (READ_BOX, ["-Wignore"]), (alone, ["-Wignore"]):
        seen = box(builder, python, OURS, ordinary, code=code, options=options)
        assert seen.startswith("RuntimeWarning provider.Box size changed")


@pytest.mark.parametrize("kinds", [(OURS, FULL), pytest.param((FULL, OURS), marks=long)], ids=str)
def test_with_the_gil_a_memoryview_is_refused_in_both_directions(builder, kinds):
    seen = view(builder, headers_of(15), *kinds)
    assert seen.startswith("TypeError C function viewer.first has wrong signature")
    assert f"built {'with' if kinds[0] == OURS else 'without'} slotshim_cython.h" in seen


@long
@pytest.mark.parametrize("kinds", [(OURS, FULL), (FULL, OURS), (OURS, OURS)], ids=str)
def test_a_ctypedef_is_refused_unless_it_is_behind_a_pointer(builder, kinds):
    def use(name):
        code = REPORT.format(name, "b'*'")
        return outcome(builder, headers_of(15), ["aliased", name], kinds, code)

    assert use("pointer_consumer") == "42"
    refusal = "TypeError C function aliased.first has wrong signature"
    assert use("alias_consumer").startswith(refusal if FULL in kinds else "42")


@long
def test_a_program_can_vouch_for_its_ctypedefs(builder):
    python = headers_of(15)
    trusting = Recipe(python, flags=("-DSLOTSHIM_CYTHON_TRUST_TYPEDEFS",))
    binaries = [builder.build("aliased", Recipe(python, FULL))]
    binaries.append(builder.build("alias_consumer", trusting))
    assert execute(python, binaries, "-c", "import alias_consumer; print('done')") == "done"


@long
@pytest.mark.parametrize("kinds", [(OURS, FULL), (FULL, OURS)], ids=str)
def test_without_the_gil_the_layouts_agree(builder, kinds):
    python = headers_of(14, free_threaded=True)
    assert (box(builder, python, *kinds), view(builder, python, *kinds)) == ("42", "42")


def test_the_guard_for_a_published_pxd(builder):
    builder.build("intruder", Recipe(headers_of()))
    with pytest.raises(ToolchainError, match="cimports this one must be built with"):
        builder.build("intruder", Recipe(headers_of(), FULL))


def test_the_warning_of_another_module_stays_a_warning(builder):
    code = "import provider, warnings; warnings.warn('a_provider.Box size changed, may indicate "
    code += "binary incompatibility', RuntimeWarning); print('went on')"
    assert "went on" in outcome(builder, headers_of(), ["provider"], [OURS], code)


BOTH = """
import sys, importlib.util as util
made = []
for path in sys.argv[1:]:
    spec = util.spec_from_file_location("provider", path)
    made.append(util.module_from_spec(spec))
    spec.loader.exec_module(made[-1])
    del sys.modules["provider"]
print([list(it.twice(it.Box(3).get())) for it in made], len({type(it.twice) for it in made}))
"""


@pytest.mark.parametrize("ordinary", [FULL, pytest.param(ABI3, marks=long)])
def test_they_import_side_by_side_and_share_no_class(builder, ordinary):
    """These options would give Cython's shared classes the same name in both modules."""
    python, same = headers_of(15), ("-DCYTHON_USE_FREELISTS=0", "-DCYTHON_USE_TP_FINALIZE=1")
    theirs = builder.build("provider", Recipe(python, ordinary, floor=12, flags=same))
    ours = builder.build("provider", Recipe(python, floor=12))
    for order in (ours, theirs), (theirs, ours):
        assert execute(python, [], "-c", BOTH, *order) == "[[3, 3], [3, 3]] 2"
