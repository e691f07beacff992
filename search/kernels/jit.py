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
import stat
import subprocess
import sys
import tempfile
import time
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial, wraps
from importlib import import_module
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

from relco.support import clock

GROUPS = (
    *(f"{__package__}.{name}" for name in ("colouring", "lattice", "integer_rows", "lookahead")),
    "relco.search.methods.cover_portfolio",
)

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Where no other process can compile, this one does, but only with so many seconds to spare.
_SECONDS_TO_COMPILE = 60.0
# A compiler that dies is started again, but only so often in all.
_MOST_STARTS = 3

_loaded: set[str] = set()
_compilers: dict[str, list[subprocess.Popen[bytes]]] = defaultdict(list)
_cleared: set[str] = set()
_folders: set[Path] = set()
_seconds_lost = 0.0


def kernel(function: _Function, **options: bool) -> _Function:
    """Compile a function on first use, and keep the machine code on disk where that is possible.

    numba tries the package's own folder and then the user's cache. After those comes a folder
    among the temporary files that only this user can enter.
    """
    import numba

    # numba names its files after the function, and would not notice that a callee has changed.
    function.__qualname__ += "_" + _version()
    njit = partial(numba.njit, function, nogil=True, error_model="numpy", **options)
    before = numba.config.CACHE_DIR
    try:
        try:
            compiled = njit(cache=True)
        except RuntimeError:
            numba.config.CACHE_DIR = str(_private_folder())
            compiled = njit(cache=True)
        _folders.add(Path(compiled.stats.cache_path))
    except (OSError, RuntimeError):
        compiled = njit()
    finally:
        numba.config.CACHE_DIR = before
    return cast(_Function, compiled)


def leaf(function: _Function) -> _Function:
    """A kernel that allocates no array. It is spared numba's reference counts, which are slow."""
    from numba.core.cpu import CPUTargetOptions

    return kernel(function, **({"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}))


def entry(function: _Function) -> _Function:
    """A kernel that only Python calls, and that need not wait for `ready`."""
    compiled = kernel(function)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if load(_group(function.__module__)):
            return compiled(*arguments)
        with _losing_time():
            return _interpreted(function)(*arguments)

    call.compiled = compiled  # type: ignore[attr-defined]
    return cast(_Function, call)


def ready(name: str) -> None:
    """Wait for the kernels that the function `warm_up` of the module `name` calls."""
    while name not in _loaded:
        clock.tick()
        if not load(name):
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


def load(name: str) -> bool:
    """Load a group's kernels if they are compiled, and have them compiled if not."""
    if name in _loaded:
        return True
    stamp, started = _stamp(name), _compilers[name]
    is_running = bool(started) and started[-1].poll() is None
    if stamp is not None and stamp.exists():
        _warm_up(name)
    elif stamp is not None and not is_running and len(started) < _MOST_STARTS:
        command = [sys.executable, "-P", "-c", f"import {__name__} as jit; jit._compile({name!r})"]
        env = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        quiet: Any = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        started.append(subprocess.Popen(command, env=env, start_new_session=True, **quiet))
    elif not is_running and clock.remaining() > _SECONDS_TO_COMPILE:
        with _losing_time():
            _warm_up(name)
    return name in _loaded


def _warm_up(name: str) -> bool:
    """Load or compile a group. If a file of the cache is damaged, empty the cache."""
    _loaded.add(name)
    try:
        import_module(name).warm_up()
    except Exception as error:
        _loaded.remove(name)
        # Unpickling a damaged file may raise anything, so look at where the error comes from.
        files = (Path(frame.filename).name for frame in traceback.extract_tb(error.__traceback__))
        if "caching.py" not in files or name in _cleared:
            raise
        _cleared.add(name)
        for file in (file for folder in _folders for file in folder.iterdir()):
            if file.suffix in (".nbi", ".nbc", ".ready"):
                file.unlink(missing_ok=True)
        return False
    return True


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


def _kernels(name: str) -> list[Any]:
    """The kernels that a module names, and those of the modules of kernels that it names."""
    values = list(vars(import_module(name)).values())
    for module in [value for value in values if isinstance(value, ModuleType)]:
        values += vars(module).values() if module.__name__.startswith("relco.") else ()
    unwrapped = (vars(v).get("compiled") if isinstance(v, FunctionType) else v for v in values)
    return [value for value in unwrapped if hasattr(type(value), "recompile")]


@cache
def _stamp(name: str) -> Path | None:
    """The file that marks this version of a group as compiled. None if nothing can be cached."""
    import numba
    from numba.core.registry import cpu_target

    kernels = _kernels(name)
    if not kernels or kernels[0].stats.cache_path is None:
        return None
    # numba also compiles again if a source file is newer than its machine code.
    times = sorted({os.stat(k.py_func.__code__.co_filename).st_mtime_ns for k in kernels})
    target = cpu_target.target_context.codegen().magic_tuple()
    key = hashlib.sha256(repr((_version(), times, numba.__version__, sys.version, target)).encode())
    return Path(kernels[0].stats.cache_path, f"{name}.{key.hexdigest()[:12]}.ready")


def _compile(name: str) -> None:
    stamp = _stamp(name)
    assert stamp is not None
    with stamp.with_suffix(".lock").open("w") as lock:
        with suppress(OSError):  # Without locks, several workers merely compile at once.
            fcntl.flock(lock, fcntl.LOCK_EX)
        if _warm_up(name) or _warm_up(name):
            stamp.touch()
