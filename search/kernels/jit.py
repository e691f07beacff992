"""Hot loops, compiled by numba once per installation.

Compiling takes seconds and cannot be interrupted cleanly. So it runs in a process of its own,
which fills numba's cache while the search keeps hearing its deadline and Ctrl-C. Until then an
`entry` kernel runs as plain Python, which gives the same numbers more slowly.

Kernels are compiled in groups. A group is a module or a package with a function `warm_up`, which
calls each kernel that Python calls.
"""

from __future__ import annotations

import fcntl
import hashlib
import os
import pkgutil
import stat
import subprocess
import sys
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, wraps
from importlib import import_module
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

from relco.support import clock

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Where no other process can compile, this one does, but only with so many seconds to spare.
_SECONDS_TO_COMPILE = 60.0

# A compiler that dies is started again, but only so often in all.
_MOST_STARTS = 3

_loaded: set[str] = set()
_compilers: dict[str, subprocess.Popen[bytes]] = {}
_cleared: set[str] = set()
_starts: Counter[str] = Counter()
_seconds_lost = 0.0


def kernel(function: _Function) -> _Function:
    """Compile a function on first use, and keep the machine code on disk where that is possible.

    numba tries the package's own folder and then the user's cache. After those comes a folder
    among the temporary files that only this user can enter.
    """
    import numba

    # numba names its files after the function, and would not notice that a callee has changed.
    function.__qualname__ += "_" + _version()
    options = {"nogil": True, "error_model": "numpy"}
    with suppress(RuntimeError):
        return cast(_Function, numba.njit(cache=True, **options)(function))
    before = numba.config.CACHE_DIR
    try:
        numba.config.CACHE_DIR = str(_private_folder())
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except (OSError, RuntimeError):
        return cast(_Function, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = before


def entry(function: _Function) -> _Function:
    """A kernel that only Python calls, and that need not wait for `ready`."""
    compiled = kernel(function)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if _load(_group(function.__module__)):
            return compiled(*arguments)
        with _losing_time():
            return _interpreted(function)(*arguments)

    call.compiled = compiled  # type: ignore[attr-defined]
    return cast(_Function, call)


def ready(name: str) -> None:
    """Wait for the kernels that the function `warm_up` of the module `name` calls."""
    while name not in _loaded:
        clock.tick()
        if not _load(name):
            with _losing_time():
                time.sleep(0.02)


def seconds_lost() -> float:
    """How long this process has compiled, waited for the compiler or run kernels as Python."""
    return _seconds_lost


@contextmanager
def _losing_time() -> Iterator[None]:
    global _seconds_lost
    began = time.perf_counter()
    try:
        yield
    finally:
        _seconds_lost += time.perf_counter() - began


@cache
def _group(module: str) -> str:
    return module if hasattr(sys.modules[module], "warm_up") else module.rpartition(".")[0]


def _load(name: str) -> bool:
    """Load a group's kernels if they are compiled, and have them compiled if not."""
    if name in _loaded:
        return True
    stamp = _stamp(name)
    if stamp is not None and not stamp.exists():
        is_running = name in _compilers and _compilers[name].poll() is None
        if not is_running and not stamp.exists() and _starts[name] < _MOST_STARTS:
            _starts[name] += 1
            _compilers[name] = subprocess.Popen(
                [sys.executable, "-P", "-c", f"import {__name__} as jit; jit._compile({name!r})"],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                start_new_session=True,
            )
        if name in _compilers and _compilers[name].poll() is None:
            return False
    if stamp is not None and stamp.exists():
        if not _warm_up(name):
            return False
    elif clock.remaining() > _SECONDS_TO_COMPILE:
        with _losing_time():
            _warm_up(name)
    return name in _loaded


def _warm_up(name: str) -> bool:
    """Load or compile a group. If a file of the cache is damaged, remove the group's files."""
    _loaded.add(name)
    try:
        import_module(name).warm_up()
    except Exception as error:
        _loaded.remove(name)
        # Unpickling a damaged file may raise anything, so look at where the error comes from.
        files = (Path(frame.filename).name for frame in traceback.extract_tb(error.__traceback__))
        if "caching.py" not in files or (stamp := _stamp(name)) is None or name in _cleared:
            raise
        _cleared.add(name)
        for file in (stamp, *stamp.parent.glob("*.nb[ic]"), *stamp.parent.glob("*.ready")):
            file.unlink(missing_ok=True)
        return False
    return True


def groups() -> list[str]:
    """The modules that have a function `warm_up`."""
    found = pkgutil.walk_packages([str(Path(__file__).parent)], f"{__package__}.")
    return [module.name for module in found if hasattr(import_module(module.name), "warm_up")]


@cache
def _interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel as plain Python, whose overflows are as silent as those of machine code."""
    import numpy as np

    return np.errstate(all="ignore")(_plain(function))


@cache
def _plain(function: Callable[..., Any]) -> Callable[..., Any]:
    """A copy of a kernel that polls the deadline, and calls such copies of other kernels."""
    scope = dict(function.__globals__)
    for name in function.__code__.co_names:
        if hasattr(scope.get(name), "py_func"):
            scope[name] = _plain(scope[name].py_func)
    copy = FunctionType(function.__code__, scope, argdefs=function.__defaults__)

    def call(*arguments: Any) -> Any:
        clock.tick()
        return copy(*arguments)

    return call


@cache
def _version() -> str:
    """A hash of the sources of all kernels."""
    files = sorted(Path(__file__).parent.rglob("*.py"))
    try:
        return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:8]
    except OSError:
        return ""


def _private_folder() -> Path:
    """A folder for the cache. numba unpickles what it finds, so nobody else may write there."""
    folder = Path(tempfile.gettempdir(), f"relco-kernels-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise PermissionError(f"{folder} is not private")
    return folder


def _kernels(module: ModuleType) -> list[Any]:
    """The kernels that a module names, and those of the modules of kernels that it names."""
    values = list(vars(module).values())
    for value in vars(module).values():
        if isinstance(value, ModuleType) and value.__name__.startswith("relco."):
            values += vars(value).values()
    unwrapped = (vars(v).get("compiled") if isinstance(v, FunctionType) else v for v in values)
    return [value for value in unwrapped if hasattr(type(value), "recompile")]


@cache
def _stamp(name: str) -> Path | None:
    """The file that marks this version of a group as compiled. None if nothing can be cached."""
    import numba
    from numba.core.registry import cpu_target

    kernels = _kernels(import_module(name))
    if not kernels or kernels[0].stats.cache_path is None:
        return None
    sources = sorted(
        (k.py_func.__qualname__, os.stat(k.py_func.__code__.co_filename).st_mtime_ns)
        for k in kernels
    )
    versions = (
        sources,
        numba.__version__,
        sys.version,
        cpu_target.target_context.codegen().magic_tuple(),
    )
    key = hashlib.sha256(repr(versions).encode()).hexdigest()
    return Path(kernels[0].stats.cache_path, f"{name}.{key[:12]}.ready")


def _compile(name: str) -> None:
    stamp = _stamp(name)
    assert stamp is not None
    with stamp.with_suffix(".lock").open("w") as lock:
        with suppress(OSError):  # Without locks, several workers merely compile at once.
            fcntl.flock(lock, fcntl.LOCK_EX)
        if _warm_up(name) or _warm_up(name):
            stamp.touch()
