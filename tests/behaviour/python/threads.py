"""Runs actions in several threads at once."""

import atexit
import contextlib
import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor


@atexit.register
def wait_for_joined_threads():
    """Before 3.13, `join` returns before the thread has freed its state. If it does so while the
    interpreter's shutdown has put the debug allocator aside, the process crashes."""
    if sys.version_info < (3, 13) and os.path.isdir("/proc/self/task"):
        deadline = time.monotonic() + 1
        while len(os.listdir("/proc/self/task")) > 1 and time.monotonic() < deadline:
            time.sleep(0.001)


def together(*actions):
    """Starts each action in a thread of its own, all at once. Returns their results."""
    barrier = threading.Barrier(len(actions))

    def start(action):
        barrier.wait()
        return action()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(start, actions))


@contextlib.contextmanager
def frequent_switches():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        yield
    finally:
        sys.setswitchinterval(interval)


@contextlib.contextmanager
def in_the_background(*actions):
    """Threads repeat the actions during the block."""
    done, started = threading.Event(), threading.Barrier(len(actions) + 1)

    def repeat(action):
        started.wait()
        action()
        while not done.is_set():
            action()

    with frequent_switches(), ThreadPoolExecutor(len(actions)) as pool:
        futures = [pool.submit(repeat, action) for action in actions]
        try:
            started.wait()
            yield
        finally:
            done.set()
        for future in futures:
            future.result()
