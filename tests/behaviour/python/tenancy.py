"""Checks the module of ../c/tenant.c, in any interpreter. It needs no other extension."""

import gc
import sys
from _weakref import ref

# The reference count of an immortal object on 3.13t.
IMMORTAL = 2**32 - 1


def load(name, path):
    """Imports a module of the extension at `path` anew."""
    from importlib.util import module_from_spec, spec_from_file_location

    spec = spec_from_file_location(name, path)
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def check(tenant):
    """`tenant` has not been used yet."""
    assert tenant.extensibletype is sys.modules["_extensibletype"].extensibletype_v1
    assert type(tenant.Thing) is tenant.Meta and tenant.Meta.__base__ is tenant.extensibletype

    class Sub(tenant.Thing):
        pass

    Sub.rank = 7
    things = [tenant.Thing(), Sub()]
    for thing in things:
        thing.itself = thing
    assert [(type(thing).rank, thing.number) for thing in things] == [(0, 1), (7, 2)]
    assert [tenant.formula(obj) for obj in [*things, 1]] == [42, 42, None]
    assert all(ref(thing)() is thing.itself for thing in things)


def check_copies(tenant, count):
    """Makes modules like `tenant`, which must work and then die."""
    for _ in range(count):
        check(tenant.another(tenant.__spec__))
    while gc.collect():
        pass
    left = type.__subclasses__(tenant.extensibletype)
    if sys.version_info < (3, 14) and sys.getrefcount(tenant.another) == IMMORTAL:
        print("skipped the freeing: 3.13t makes modules immortal once it has a second thread state")
    else:
        assert left == [tenant.Meta]
