"""The raised and the handled exception, the arguments of one, newer classes, and signals."""

import builtins
import contextlib
import io
import signal
import sys
import time

from cases import compare
from objects import Oops


class Masked(Exception):
    args = property(lambda _: 1 / 0, lambda *_: 1 / 0)


class Unmakeable(Exception):
    def __init__(self, *_):
        raise Oops


def throw(exc):
    raise exc


def thrown(exc):
    """The exception, with a traceback whose frames hold no references to the arguments."""
    try:
        raise Oops
    except Oops as other:
        traceback = other.__traceback__
    try:
        return exc.with_traceback(traceback)
    finally:
        del exc, traceback


def facts(call, *arguments):
    exc, pending = call(*arguments)
    if not isinstance(exc, BaseException):
        return exc, pending
    has_traceback = exc.__traceback__ is not None
    return exc.with_traceback(None), exc.args, has_traceback, pending


def while_handling(call, exc):
    if exc is None:
        return call()
    try:
        raise exc
    except BaseException:
        return call()
    finally:
        exc.__traceback__ = None


def last_line(call, exc):
    with contextlib.redirect_stderr(io.StringIO()) as output:
        result = call(exc)
    text = output.getvalue()
    return result, text.splitlines()[-1], text.count("Traceback"), "direct cause" in text


def caused(exc):
    exc.__cause__ = KeyError()
    return exc


def is_builtin(call, name):
    """Where the interpreter lacks the class, the name stands for NULL."""
    found, pending = call()
    return found is getattr(builtins, name, sys.modules["subjects"].NULL), pending


def handled_signals(call, number, handler):
    """Gives the result and the signals that reached Python, with one handler for two signals."""
    seen, numbers = [], (signal.SIGINT, signal.SIGTERM)
    handler = handler if handler is not None else lambda number, frame: seen.append(number)
    earlier = [signal.signal(each, handler) for each in numbers]
    result = call(number)
    time.sleep(0)
    for each, restored in zip(numbers, earlier):
        signal.signal(each, restored)
    return result, seen


def near_the_last_signal(call, offset, handler):
    """The number of signals depends on the system, so it must not show in the arguments."""
    return handled_signals(call, signal.NSIG + offset, handler)


EXCEPTIONS = ["Oops()", "Oops(Thing(), 2)", "KeyboardInterrupt()", "thrown(Oops(Thing()))"]
RAISERS = ["lambda: None", "lambda: throw(Oops(1))", "lambda: throw(SystemExit)", "{}.popitem"]
VALUES = ["NULL", "None", "'text'", "(1, 2)", "Thing()", "Oops(3)", "KeyError()"]

compare("PyErr_GetRaisedException", RAISERS, through=facts)
compare("raised_from_parts", ["Oops", "Exception", "StopIteration"], VALUES, through=facts)
compare("raised_from_parts", ["Unmakeable"], ["None"], through=facts)
compare("PyErr_SetRaisedException", [*EXCEPTIONS, "NULL"])
compare("PyErr_GetHandledException", [*EXCEPTIONS, "None"], through=while_handling)
compare("PyErr_SetHandledException", [*EXCEPTIONS, "None", "NULL"], ["sys.exc_info"])
SHOWN = ["KeyError()", "ValueError('é')", "thrown(OSError(1))", "caused(thrown(TypeError()))"]
compare("PyErr_DisplayException", SHOWN, through=last_line)
compare("PyException_GetArgs", [*EXCEPTIONS, "Masked(Thing())", "OSError(1, 'a', 'file')"])
compare("PyException_SetArgs", [*EXCEPTIONS, "Masked(Thing())"], ["()", "(Thing(),)", "[Thing()]"])
compare("PyExc_BaseExceptionGroup", ["'BaseExceptionGroup'"], through=is_builtin)
compare("PyExc_EncodingWarning", ["'EncodingWarning'"], through=is_builtin)

SIGNALS = ["-1", "0", "2", "15", "8", "1000"]
HANDLERS = ["None", "signal.SIG_IGN", "signal.SIG_DFL"]
compare("PyErr_SetInterruptEx", SIGNALS, HANDLERS, through=handled_signals)
compare("PyErr_SetInterruptEx", ["-1", "0"], HANDLERS, through=near_the_last_signal)
