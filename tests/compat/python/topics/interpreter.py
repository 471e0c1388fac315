"""The running interpreter: its version, state, modules, frames, collector and audit events."""

import _thread
import gc
import subprocess
import sys
import time

from cases import compare
from objects import Oops

EVENTS = []

FINALIZING = """
import os, subjects
class Late:
    def __del__(self, call=subjects.Py_IsFinalizing, write=os.write):
        write(1, b"%d" % call()[0])
Late()
late = Late()
"""

# Each of these leaves what the call gave in `found`.
PLACES = {
    "module": "found = call()",
    "class": "class C:\n  x = thing\n  found.append(call())\nfound = found[0]",
    "function": "def f(x):\n  first = call()\n  x = 1\n  call()\n  return first\nfound = f(thing)",
    "closure": "def f(x):\n  return (lambda y: (x, call())[1])(2)\nfound = f(thing)",
}


def is_hexversion(call):
    return call() == (sys.hexversion, None)


def before_and_during_exit(_):
    command = [sys.executable, "-S", "-c", FINALIZING]
    return subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout


def adding(call, name, *entry):
    sys.modules.update(zip(["compared"], entry))
    module, pending = call(name)
    key = name.decode(errors="replace")
    is_listed = sys.modules.get(key) is module
    if key != "sys":
        sys.modules.pop(key, None)
    sys.modules.pop("compared", None)
    return module, getattr(module, "__name__", None), is_listed, pending


def called_in(call, place, thing):
    """Which namespace the call gave, and what it has under the names that the places use."""
    builtins = {"__build_class__": __build_class__}
    names = {"__builtins__": builtins, "__name__": "", "call": call, "thing": thing, "found": []}
    exec(PLACES[place], names)
    found, pending = names["found"]
    result = found is names, found is builtins, found.get("x"), found.get("y"), pending
    names.clear()
    return result


def without_a_frame(call):
    """Starts a thread that runs nothing but C."""
    results, done = [], _thread.allocate_lock()
    done.acquire()
    steps = map(type(call).__call__, [call, done.release])
    _thread.start_new_thread(results.extend, (steps,))
    done.acquire()
    while _thread._count():
        time.sleep(0.001)
    found, pending = results[0]
    return type(found), pending


def line_of(call, blank_lines):
    return eval("\n" * blank_lines + "call(sys._getframe())", {"call": call, "sys": sys})


def switching(call, is_enabled):
    (gc.enable if is_enabled else gc.disable)()
    result = call(), gc.isenabled()
    gc.disable()
    return result


def listen(event, arguments):
    if event == "compared.refused":
        raise Oops
    if event == "compared":
        EVENTS.append(arguments)


def audited(call, *arguments):
    if not hasattr(listen, "is_installed"):
        sys.addaudithook(listen)
        listen.is_installed = True
    result = call(*arguments), EVENTS[:]
    EVENTS.clear()
    return result


PARTS = ["0", "3", "15", "16", "255", "256", "-1", "0x1234"]
MODULES = ["b'compared'", "b'compared.inner'", "b'sys'", "b''", r"b'\xff'"]

compare("Py_PACK_VERSION", PARTS, PARTS)
compare("Py_PACK_FULL_VERSION", *[PARTS] * 5)
compare("Py_Version", through=is_hexversion)
compare("Py_IsFinalizing", through=before_and_during_exit)
compare("PyInterpreterState_Get")
compare("PyImport_AddModuleRef", MODULES, through=adding)
compare("PyImport_AddModuleRef", MODULES, ["None", "Thing()", "type(sys)('old')"], through=adding)

for name in ("PyEval_GetFrameBuiltins", "PyEval_GetFrameGlobals", "PyEval_GetFrameLocals"):
    compare(name, list(map(repr, PLACES)), ["Thing()"], through=called_in)
    compare(name, through=without_a_frame)
compare("PyFrame_GetLineNumber", ["0", "1", "300"], through=line_of)

for name in ("PyGC_Enable", "PyGC_Disable", "PyGC_IsEnabled"):
    compare(name, ["True", "False"], through=switching)

NAMES = ["b'compared'", "b'compared.refused'"]
FORMATS = ["NULL", "b''", "b'O'", "b'(O)'", "b'Os#'", "b'[O]s'", "b'O?'"]
VALUES = ["Thing()", "()", "(Thing(), 2)", "[1]", "having(tuple)()", "NULL"]

compare("PySys_Audit", NAMES, FORMATS, VALUES, through=audited)
compare("PySys_AuditTuple", NAMES, VALUES, through=audited)
