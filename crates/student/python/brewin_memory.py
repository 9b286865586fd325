"""Keeps a runaway program from taking all of the machine's memory."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import time

MOST_BYTES = 2 << 30
# The exit code that process.rs reads as "out of memory".
EXHAUSTED = 12

if sys.platform == "win32":
    import ctypes

    def peak_bytes() -> int:
        class Counters(ctypes.Structure):
            _fields_ = (("head", ctypes.c_uint32 * 2), ("sizes", ctypes.c_size_t * 8))

        counters, this_process = Counters(), ctypes.c_void_p(-1)
        query = ctypes.windll.kernel32.K32GetProcessMemoryInfo
        query(this_process, ctypes.byref(counters), ctypes.sizeof(counters))
        return int(counters.sizes[0])

else:
    import resource

    def peak_bytes() -> int:
        unit = 1 if sys.platform == "darwin" else 1024
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def watch() -> None:
    while peak_bytes() < MOST_BYTES:
        time.sleep(0.05)
    os._exit(EXHAUSTED)


def limit() -> None:
    """Only Linux refuses the allocation itself, which gives a traceback."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
            return
    threading.Thread(target=watch, daemon=True).start()
