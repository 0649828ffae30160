"""Helpers for tests that start and kill processes."""

import os
import signal
import subprocess
import sys
import time

import psutil

OUT_OF_REACH = 30  # A cyclic block whose search from the definition far outlasts any limit that a test sets.


def die():
    os._exit(0)


def heed_interrupts():
    """A shell's background job ignores Ctrl-C, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def eventually(condition, seconds=120):
    """The limit only keeps a broken test from hanging."""
    end = time.monotonic() + seconds
    while not (outcome := condition()) and time.monotonic() < end:
        time.sleep(0.02)
    return outcome


def all_end(processes):
    def ended(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return eventually(lambda: all(map(ended, processes)), 30)


def hoard_in_a_child(megabytes):
    """As a launcher does, leave the work to a process below."""
    subprocess.run([sys.executable, "-c", f"import time; held = b'x' * ({megabytes} << 20); time.sleep(60)"])
    yield "the cap was not noticed"


def never_ends(*_):
    time.sleep(600)
