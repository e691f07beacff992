"""Writing files so that a reader sees the old contents or the new, never a part of either."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from relco.errors import InputError

Source = str | os.PathLike[str]


def write_text(path: Source, text: str) -> None:
    """Replace the file by `text` in UTF-8, in one step."""
    write_bytes(path, text.encode("utf-8", "backslashreplace"))


def write_bytes(path: Source, data: bytes) -> None:
    """Replace the file by `data` in one step. Links are followed and permissions are kept."""
    with _explained(path):
        if _is_stream(path):
            with open(path, "ab") as stream:
                stream.write(data)
            return
        with _draft(path) as (draft, target):
            with open(draft, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)


def require_writable(path: Source) -> None:
    """Raise now the error that `write_bytes` would raise after a long computation."""
    with _explained(path):
        if not _is_stream(path):
            with _draft(path):
                pass


def _is_stream(path: Source) -> bool:
    """Whether the path is a device or a pipe, which must be written to and never replaced."""
    if os.fspath(path).startswith(("/dev/std", "/dev/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


@contextmanager
def _draft(path: Source) -> Iterator[tuple[Path, Path]]:
    """A new empty file beside the target, since a rename is atomic only within a file system."""
    target = Path(os.path.realpath(path))
    if target.is_dir() or os.fspath(path).endswith(os.sep):
        raise OSError(errno.EISDIR, "it is a folder")
    if not target.parent.is_dir():
        raise OSError(errno.ENOENT, "its folder does not exist")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    draft = target.with_name(f".relco-{os.urandom(6).hex()}.tmp")
    draft.touch(exist_ok=False)
    try:
        yield draft, target
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _explained(path: Source) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise InputError(f"cannot write {os.fspath(path)}: {cause}") from None
