"""What host.c runs in each interpreter. Its modules come from PyImport_AppendInittab."""

import sys

assert "_extensibletype" not in sys.modules, "an earlier interpreter's metaclass is here"

tenancy = __import__("tenancy")
*others, tenant = map(__import__, ["hooked", "drafted", "classic", "tenant"])

for module in [*others, tenant]:
    assert module.__spec__.origin == "built-in", module
assert [module.__doc__ for module in others] == ["From a hook.", "From a hook.", None]
assert all(type(module.Thing()).__name__ == "Thing" for module in others)

try:
    __import__("failing")
except KeyError as error:
    assert error.args == ("hook failed",)
except ImportError as error:
    # Recent versions run the hook in the main interpreter, and only print its exception.
    assert "subinterpreter" in str(error)
else:
    raise AssertionError("the hook's exception was lost")

tenancy.check(tenant)
tenancy.check_copies(tenant, 3)

# Finalisation meets live instances, in a cycle through their class.
tenant.Thing.survivor = tenant.Thing()
