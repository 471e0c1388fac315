"""Prints what Python can observe of the module that is named, in the interpreter under test."""

import copy
import gc
import importlib
import pickle
import sys
import weakref

module = importlib.import_module(sys.argv[1])


def show(title, action):
    try:
        print(title, repr(action()))
    except (TypeError, AttributeError, pickle.PicklingError) as error:
        print(title, type(error).__name__)


def weak_reference_dies(make):
    instance = make()
    reference = weakref.ref(instance)
    return reference() is instance, (instance := None) or reference()


def attribute(instance):
    instance.extra = 1
    return instance.extra


def drift(cls, make):
    before = sys.getrefcount(cls)
    for _ in range(100):
        make()
    gc.collect()
    return round((sys.getrefcount(cls) - before) / 100)


def visits_are_right(instance):
    cls = type(instance)
    expected = bool(cls.__flags__ & 1 << 9) and gc.is_tracked(instance)
    return sum(referent is cls for referent in gc.get_referents(instance)) == expected


def subclass_is_collected(cls):
    subclass = type("Subclass", (cls,), {})
    subclass.instance = subclass()
    facts = drift(subclass, subclass), visits_are_right(subclass.instance)
    reference = weakref.ref(subclass)
    del subclass
    gc.collect()
    return facts, reference()


def describe(make):
    cls = type(make())
    print(cls, cls.__module__, cls.__qualname__, repr(cls.__doc__), cls.__text_signature__)
    # On 3.8 and 3.9 the class is mutable, so pickle can leave __slotnames__ in it.
    print(cls.__mro__, sorted(set(dir(cls)) - {"__module__", "__slotnames__"}))
    show("call", lambda: type(cls()))
    show("bare instance", lambda: type(object.__new__(cls)))
    show("weak reference", lambda: weak_reference_dies(make))
    show("attribute", lambda: attribute(make()))
    show("drift", lambda: drift(cls, make))
    show("visits", lambda: visits_are_right(make()))
    show("subclass", lambda: subclass_is_collected(cls))
    show("operators", lambda: (make() + 1, bool(make()), bytes(memoryview(make()))))
    show("copy", lambda: type(copy.copy(make())))
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        show(f"pickle {protocol}", lambda p=protocol: pickle.dumps(make(), p))
    if sys.version_info >= (3, 10):
        show("mutation", lambda: setattr(cls, "extra", 1))


print(module.__name__, module.__doc__)
for make in (module.Shape, module.Square, module.Circle, lambda: module.link(1)):
    describe(make)
chain = None
for _ in range(200_000):
    chain = module.link(chain)
print(chain)
del chain
