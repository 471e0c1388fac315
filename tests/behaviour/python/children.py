"""Runs part of a test in a forked copy of this process, or in a new interpreter."""

import faulthandler
import os
import signal
import subprocess
import sys
import traceback
import unittest
import warnings

import probe

needs_fork = unittest.skipUnless(hasattr(os, "fork"), "this platform has no fork")

# Ends a child that has deadlocked.
WATCHDOG_SECONDS = 300


def forked(action, quiet=False):
    """Returns what `action` returns in a child, from 0 to 99. It is 100 after an exception, and
    negative after a signal."""
    with warnings.catch_warnings():
        # Forking beside other threads is deprecated, and some tests are about that.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if child:
        status = os.waitpid(child, 0)[1]
        return -os.WTERMSIG(status) if os.WIFSIGNALED(status) else os.WEXITSTATUS(status)
    code = 100
    try:
        signal.alarm(WATCHDOG_SECONDS)
        if quiet:
            faulthandler.disable()
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
        code = int(action() or 0)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(code)


def in_new_process(function, *arguments):
    """Calls a module's function where the library has not been used. It must not fail.

    Returns what the process printed.
    """
    module = function.__module__
    code = f"import sys; sys.path[:] = {sys.path!r}; import {module}; "
    code += f"{module}.{function.__name__}(*{arguments!r})"
    # Some installations have no bytecode, and compiling it each time would dominate the test.
    cache = os.path.join(os.path.dirname(probe.__file__), "pycache")
    command = [sys.executable, "-X", f"pycache_prefix={cache}", "-X", "faulthandler", "-c", code]
    done = subprocess.run(command, capture_output=True, errors="replace", check=False)
    if done.returncode != 0:
        raise AssertionError(f"status {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout
