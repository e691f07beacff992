"""Hot loops, compiled by numba once per installation.

Compiling takes seconds and cannot be interrupted cleanly. So it runs in a process of its own,
which fills numba's cache while the search keeps hearing its deadline and Ctrl-C.
"""

from __future__ import annotations

import fcntl
import hashlib
import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar, cast

from relco.geometry import clock

_Function = TypeVar("_Function", bound=Callable[..., Any])

_loaded: set[str] = set()
_compilers: dict[str, subprocess.Popen[bytes]] = {}


def kernel(function: _Function) -> _Function:
    """Compile a function on first use, and keep the machine code on disk where that is possible."""
    import numba

    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # No folder is writable, so every process has to compile for itself.
        compiled = numba.njit(nogil=True, error_model="numpy")(function)
    return cast(_Function, compiled)


def ready(name: str) -> None:
    """Load the kernels that the function `warm_up` of the module `name` calls."""
    if name in _loaded:
        return
    clock.tick()
    stamp = _stamp(name)
    if stamp is not None and not stamp.exists():
        if name not in _compilers:
            _compilers[name] = subprocess.Popen(
                [sys.executable, "-P", "-c", f"import {__name__} as jit; jit._compile({name!r})"],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                start_new_session=True,
            )
        while _compilers[name].poll() is None:
            clock.tick()
            time.sleep(0.02)
    import_module(name).warm_up()
    _loaded.add(name)


def _stamp(name: str) -> Path | None:
    """The file that marks this version of the module's kernels as compiled."""
    import numba

    kernels = [v for v in vars(import_module(name)).values() if hasattr(v, "py_func")]
    if not kernels or kernels[0].stats.cache_path is None:
        return None
    sources = sorted({os.stat(k.py_func.__code__.co_filename).st_mtime_ns for k in kernels})
    key = hashlib.sha256(repr((sources, numba.__version__, sys.version)).encode()).hexdigest()
    return Path(kernels[0].stats.cache_path, f"{name}.{key[:12]}.ready")


def _compile(name: str) -> None:
    stamp = _stamp(name)
    assert stamp is not None
    with stamp.with_suffix(".lock").open("w") as lock:
        with suppress(OSError):  # Without locks, several workers merely compile at once.
            fcntl.flock(lock, fcntl.LOCK_EX)
        import_module(name).warm_up()
        stamp.touch()
