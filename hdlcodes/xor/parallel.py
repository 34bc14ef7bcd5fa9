"""Make two calls at once, with the same results as making them in turn.

The second call runs in a fresh interpreter. `multiprocessing` would either fork, which is unsafe
once there are threads, or import the user's script again, which is unsafe with no main guard.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import TypeVar

Result = TypeVar("Result")

_WORKER = """
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
pickle.dump(pickle.load(sys.stdin.buffer)(), sys.stdout.buffer)
"""


def run_both(first: Callable[[], Result], second: Callable[[], Result]) -> tuple[Result, Result]:
    """Both results. `second` is pickled for another core, or run here if that cannot be done."""
    worker = _start(second)
    if worker is None:
        return first(), second()
    with worker:
        try:
            own = first()
            answer, _ = worker.communicate()
        finally:
            worker.kill()
    if worker.returncode == 0:
        with suppress(pickle.UnpicklingError, EOFError):
            return own, pickle.loads(answer)
    return own, second()


def _start(call: Callable[[], object]) -> subprocess.Popen[bytes] | None:
    # In a frozen or embedding application, the executable is not a Python interpreter.
    is_python = os.path.basename(sys.executable or "").lower().startswith(("python", "pypy"))
    if (os.cpu_count() or 1) < 2 or not is_python:
        return None
    try:
        with TemporaryFile() as request:
            pickle.dump(sys.path, request)
            pickle.dump(call, request)
            request.seek(0)
            return subprocess.Popen(
                [sys.executable, "-P", "-c", _WORKER],
                stdin=request,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
    except OSError:
        return None
