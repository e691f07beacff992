"""Names of variables: the order in which they are coordinates, and spellings that files allow."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence

from relco.errors import InputError, LimitError
from relco.formats.contents import Request
from relco.geometry.shapes import MAX_DIMENSION
from relco.geometry.systems.variables import natural_key, usual_order
from relco.support.messages import count, shorten

# Words that end a section of an LP file or mean something in typed rows, and "e1" as in 2 e1.
_RESERVED = re.compile(
    r"(?:max|min)(?:imi[sz]e|imum)?|st|subject|such|bounds?|gen(?:erals?)?|bin(?:ary|aries)?"
    r"|int(?:egers?)?|semis?|sos|end|free|inf(?:inity)?|nan|sqrt|variables|within|in|and"
    r"|e(?:[0-9e].*)?|scenario|pwl(?:obj)?|gencons|marker|rhs|name|objsense?|qsection|qcmatrix|csection",
    re.IGNORECASE,
)


def order(
    found: Iterable[str], request: Request, *, sort: bool, are_all: bool = False
) -> list[str]:
    """The variables of a file in the order of the coordinates.

    X's own names come first, then x1, x2, ... by index and x, y, z, w. Other names are sorted if
    `sort` is set, and otherwise stay in the order of their first use. With `are_all`, a gap in the
    indices does not stand for a variable that no row uses.
    """
    used = list(dict.fromkeys(found))
    dimension = request.dimension
    if len(used) > MAX_DIMENSION:
        raise LimitError(f"there are {len(used):,} variables; the limit is {MAX_DIMENSION:,}")
    if request.partner is not None and request.partner.names:
        own = request.partner.names
        for names in (own, identifiers(own), identifiers(own, keeps_indices=True)):
            if set(used) <= set(names):
                return list(names)
    if not used:
        if dimension is None:
            raise InputError("there are no variables")
        return [f"x{j + 1}" for j in range(dimension)]
    usual = usual_order(used, len(used) if are_all else dimension)
    if usual is not None:
        return usual
    if sort:
        used.sort(key=natural_key)
    if dimension not in (None, len(used)):
        raise InputError(
            f"the system has {count(len(used), 'variable')} ({listing(used)}), "
            f"but X has dimension {dimension}"
        )
    if len(used) > 1:
        request.note(f"the coordinates are taken in the order {listing(used)}")
    return used


def listing(names: Sequence[str]) -> str:
    """Names for a message, cut short if they are many."""
    shown = names if len(names) <= 12 else [*names[:8], "...", names[-1]]
    return ", ".join(shorten(name)[1:-1] for name in shown)


def identifiers(names: Sequence[str], keeps_indices: bool = False) -> list[str]:
    """Different names that every format reads as one variable each. Safe ones are unchanged.

    LP and MPS allow an index in round brackets, as in x(0), which `keeps_indices` leaves in place.
    CBC fails on a name of more than 160 characters.

    >>> identifiers(["x", "bus<3>", "2nd", "end", "bus 3", "Größe"])
    ['x', 'bus_3', 'v_2nd', 'v_end', 'bus_3_', 'Grosse']
    """
    safe: dict[str, None] = {}
    for name in names:
        text = name[:155] if len(name) > 160 else name
        if not re.fullmatch(r"\w+" + r"(?:\([\w,]+\))?" * keeps_indices, text, re.ASCII):
            letters = unicodedata.normalize("NFKD", text.replace("ß", "ss"))
            text = re.sub(r"[^A-Za-z0-9]+", "_", re.sub("[\u0300-\u036f]", "", letters)).strip("_")
        if not text[:1].isalpha() or _RESERVED.fullmatch(text) or re.match("(?i)inf|nan", text):
            text = f"v_{text or len(safe) + 1}"
        while text in safe or (text != name and text in names):
            text += "_"
        safe[text] = None
    return list(safe)
