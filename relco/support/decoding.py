"""From a path or standard input to text: the one place that decompresses and decodes."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import PurePath
from typing import IO

from relco.errors import InputError, LimitError
from relco.support.atomic import Source

MAX_BYTES = 64 * 2**20

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COMPRESSIONS = (
    (rb"\x1f\x8b", "gzip"),
    (rb"BZh[1-9](1AY&SY|\x17rE8P)", "bz2"),
    (rb"\xfd7zXZ", "lzma"),
)
_CONTAINERS = (
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"\x93NUMPY", "a binary numpy file; save it with numpy.savetxt"),
)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−‐‑‒–—﹣－", "-")
    | dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u202f\u3000\x0b\x0c", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\x1a")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("\x85\u2028\u2029", "\n")
    | dict(zip("０１２３４５６７８９，；（）＋", "0123456789,;()+"))
)


def read_text(source: Source, limit: int = MAX_BYTES, *, exact: bool = False) -> str:
    """The text of a file, or of standard input for "-". Errors do not name it: see `place`.

    Unless `exact` is set, the text is made `tidy`.
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path, not {type(source).__name__}")
    try:
        if source == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            data = _read(sys.stdin.buffer, limit)
        else:
            with open(source, "rb") as file:
                data = _read(file, limit)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except OSError as error:
        raise InputError(f"cannot read it: {(error.strerror or str(error)).lower()}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("this is not the name of a file") from None
    text = decode(_decompressed(data, limit))
    return _unfenced(text.removeprefix("\ufeff")) if exact else tidy(text)


def decode(data: bytes) -> str:
    r"""Bytes in any common encoding as text.

    What is neither marked nor UTF-8 is read as Windows-1252. Digits are the same in every legacy
    code page, so a wrong guess can garble a title or a name but not a number.

    >>> tidy(decode("−1;2\r\n".encode("utf-16")))
    '-1;2\n'
    """
    for magic, what in _CONTAINERS:
        if data.startswith(magic):
            raise InputError(f"this is {what}")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked(data))
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"this is not text, or it is {encoding.upper()} cut short") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    if "\0" in text:
        raise InputError("this is not a text file")
    return text


def tidy(text: str) -> str:
    """Text with "\\n" for every line end, and ASCII for what only looks like it."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return _unfenced(text.translate(_LOOKALIKES))


def suffix(source: Source) -> str:
    """The extension in lower case, looking past that of a compressed file."""
    name = re.sub(r"\.(gz|bz2|xz)$", "", os.fspath(source).lower())
    return PurePath(re.sub(r"(?<=\.vrep)\.latte$", "", name)).suffix


def label(source: Source) -> str:
    """What messages call a source."""
    return "standard input" if source == "-" else str(source)


@contextmanager
def place(where: str) -> Iterator[None]:
    """Put a file's name or a line in front of any input error from the block."""
    try:
        yield
    except InputError as error:
        raise located(error, where) from None


def located(error: InputError, where: str) -> InputError:
    """The same error with its place in front."""
    return type(error)(f"{where}: {error}")


def _unfenced(text: str) -> str:
    """Text copied from Markdown, without the lines that open and close its block of code."""
    return re.sub(r"(?m)^```[\w-]*[ \t\r]*$", "", text) if "```" in text else text


def _unmarked(data: bytes) -> str:
    """UTF-16 without a mark shows in its ASCII characters, which are half zero bytes."""
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 4 * max(even, odd) > len(head) and 8 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _decompressed(data: bytes, limit: int) -> bytes:
    for magic, module in _COMPRESSIONS:
        if re.match(magic, data):
            import lzma
            import zlib

            try:
                with import_module(module).open(io.BytesIO(data)) as stream:
                    return _read(stream, limit)
            except (OSError, EOFError, zlib.error, lzma.LZMAError):
                raise InputError("the compressed data is damaged or cut short") from None
    return data


def _read(stream: IO[bytes], limit: int) -> bytes:
    """All bytes of a stream. Asking for `limit` of them at once would reserve that much memory."""
    data = bytearray()
    while chunk := stream.read(2**16):
        data += chunk
        if len(data) > limit:
            raise LimitError(f"it holds more than {limit // 2**20} MiB, which is the limit")
    return bytes(data)
