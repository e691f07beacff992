"""Reading a list of any length one line at a time, plain or compressed."""

from __future__ import annotations

import codecs
import io
import lzma
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from importlib import import_module
from typing import Any

from relco.errors import InputError
from relco.support.decoding import tidy

_MODULES = {b"\x1f\x8b": "gzip", b"BZ": "bz2", b"\xfd7": "lzma"}


def read_pieces(source: str | os.PathLike[str], longest: int) -> Iterator[str]:
    """The lines of a file, or of standard input for "-". A long one comes in several pieces.

    A piece has at most `longest` + 1 characters. Bytes that do not decode spoil only their line.
    """
    try:
        with ExitStack() as stack:
            text = _text(_binary(source, stack))
            stack.callback(text.detach)
            while piece := text.readline(longest + 1):
                yield piece if piece.isascii() else tidy(piece)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except (EOFError, zlib.error, lzma.LZMAError):
        raise InputError("the compressed data is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot read it: {(error.strerror or str(error)).lower()}") from None


def _binary(source: str | os.PathLike[str], stack: ExitStack) -> Any:
    stream: Any
    if source != "-":
        stream = stack.enter_context(open(source, "rb"))  # noqa: SIM115
    elif sys.stdin is None:
        raise InputError("it is closed")
    else:
        stream = sys.stdin.buffer
    if not hasattr(stream, "peek"):
        stream = io.BufferedReader(stream)
    module = _MODULES.get(stream.peek(2)[:2])
    return stream if module is None else stack.enter_context(import_module(module).open(stream))


def _text(stream: Any) -> io.TextIOWrapper:
    wide = stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    return io.TextIOWrapper(stream, "utf-16" if wide else "utf-8-sig", errors="replace")
