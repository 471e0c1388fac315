"""Runs code at the very end of finalization, after the interpreter has dropped its modules."""

import builtins
import codecs
import gc
import os
import sys

DONE = "the late action has returned"


class Finalizer:
    """A codec search function is among the last objects that an interpreter releases."""

    def __init__(self, action):
        self.action = action
        # The interpreter wipes these before then. They are put back, but for `sys.modules`.
        self.namespaces = [(vars(it), dict(vars(it))) for it in [builtins, *modules()]]
        self.sys = vars(sys)

    def __call__(self, encoding):
        return None

    def __del__(self):
        is_late = self.sys.get("modules") is None
        for namespace, saved in self.namespaces:
            namespace.update(saved)
        self.sys["modules"] = None
        try:
            self.action()
            report = DONE if is_late else "sys.modules was still there"
        except BaseException as error:
            # Printing a traceback would need an import.
            report = repr(error)
        os.write(1, report.encode())
        os._exit(0)


def modules():
    return [it for it in sys.modules.values() if isinstance(it, type(sys))]


def at_the_end(action):
    """Has `action` called then. If it returns, the process prints DONE and ends."""
    gc.collect()
    codecs.register(Finalizer(action))
