"""On a 3.15 that poses as 3.16, pretends that the object header has outgrown the reserved room."""

import ctypes
import os

WORD = ctypes.sizeof(ctypes.c_void_p)

# After its header, a class has `ob_size`, its name and its basic size.
size = ctypes.c_ssize_t.from_address(id(object) + object.__basicsize__ + 2 * WORD)
size.value = 48
try:
    import written  # noqa: F401
except ImportError as error:
    assert "object header has 48 bytes" in str(error), error
    os._exit(0)
raise AssertionError("the module was imported")
