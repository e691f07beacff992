"""The files of cdd and lrs: .ine for inequalities, .ext for points."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from relco.errors import InputError
from relco.formats import contents, rounding
from relco.formats.contents import Instance, Line, Matrix, Request
from relco.geometry.exact.numbers import as_integer
from relco.geometry.exact.surds import format_number
from relco.geometry.systems.system import System, integer_rows
from relco.support.decoding import place
from relco.support.messages import count

_SIZE = re.compile(r"([0-9]+|\*+)\s+([0-9]+)\s+(?:integer|rational|real)\b(.*)", re.IGNORECASE)
_LINEARITY = ("linearity", "equality", "partial_enum")
#: Options of cdd and lrs that ask for the projection of the polyhedron.
_PROJECTIONS = ("project", "eliminate", "extract", "preprojection")
#: Options whose numbers may stand on the next line.
_WITH_NUMBERS = ("maximize", "minimize", "startingcobasis", "restart", *_PROJECTIONS)
#: Options that steer the computation or its output, and leave the polyhedron as it is.
_NEUTRAL = re.compile(
    "adjacency|allbases|bound|cache|countonly|criss-cross|debug|digits|dual-simplex"
    "|dualperturb|dynout_off|estimates|facet_listing|find_interior|geometric|incidence"
    "|initbasis_at_bottom|input_adjacency|input_incidence|integervertices|lexmax|lexmin"
    "|lineshelling|logfile_on|lponly|maxcobases|maxcutoff|maxdepth|maxindex|maxoutput|mincutoff"
    "|mindepth|minindex|mixcutoff|nondegenerate|output_digits|printcobasis|printslack|random"
    "|redund|redund_list|round_output_off|seed|show_tableau|stdout_off|testlin|tope_listing"
    "|truncate|verbose|verify_input|vertex_listing|volume|voronoi|zero_tolerance"
)

NumberReader = Callable[[str, int], int | Fraction]


@dataclass
class _Options:
    """What the lines around the matrix say about it. `kind` is "H" or "V", if they say."""

    kind: str | None = None
    linearity: list[Line] = field(default_factory=list)
    is_nonnegative: bool = False


def read(text: str, request: Request) -> Instance | System:
    """The system of an H-representation, or the points of a V-representation."""
    lines = list(contents.numbered(text, r"#|^\s*(?:%|\*(?!\*+\s+[0-9]+\s+[iIrR]))"))
    words = [line.lower() for _, line in lines]
    if "begin" not in words:
        raise InputError("a cdd file needs a line 'begin'")
    begin = words.index("begin")
    end = next((i for i in range(begin, len(words)) if words[i].split()[-1] == "end"), None)
    if end is None:
        raise InputError(f"line {lines[-1][0]}: there is no 'end'; the file is cut short")
    # lrs repeats its block when it restarts with longer numbers, and the first may be partial.
    if "begin" in words[end:]:
        raise InputError(f"line {lines[words.index('begin', end)][0]}: a second 'begin'; keep one")
    block = [*lines[begin + 1 : end], (lines[end][0], lines[end][1][:-3])]
    options = _options(lines[:begin], lines[end + 1 :], request)

    def parse(numbers: NumberReader, request: Request) -> Instance | System:
        dimension, table = _table(block, options.kind == "V", numbers)
        linear = {i for line in options.linearity for i in contents.indices(line, len(table))}
        if options.kind == "V":
            for line, _ in (table[i - 1] for i in sorted(linear) if any(table[i - 1][1])):
                raise InputError(f"line {line}: this is a line, so the set is unbounded")
            return contents.homogeneous_polytope(table, dimension, request)
        if options.kind is None and all(row[0] in (0, 1) for _, row in table):
            request.note("with no H- or V-representation, the rows are taken as inequalities")
        signs = range(1, dimension + 1) if options.is_nonnegative else ()
        return contents.homogeneous_system(table, dimension, linear, signs)

    if re.search(r"(?i)\breal\b", block[0][1]):
        return rounding.read(parse, request)
    return parse(contents.rational, request)


def write(system: System, remarks: Sequence[str]) -> Iterator[str]:
    """An H-representation, with the equations last."""
    inequalities, equations = integer_rows(system)
    rows = inequalities + equations or [((0,) * system.dimension, 1)]
    # cdd looks for its keywords in comments too, so a remark must hold none as a word.
    keywords = r"(?i)\b(?:begin|linearity|equality|partial_enum|[HV]-representation)"
    yield from (f"* {re.sub(keywords, lambda word: '_' + word[0], line)}" for line in remarks)
    yield "H-representation"
    if equations:
        indices = range(len(inequalities) + 1, len(rows) + 1)
        yield f"linearity {len(equations)} {' '.join(map(str, indices))}"
    yield "begin"
    yield f"{len(rows)} {system.dimension + 1} integer"
    for a, b in rows:
        yield " ".join(map(format_number, (b, *(-value for value in a))))
    yield "end"


def _table(lines: list[Line], has_points: bool, numbers: NumberReader) -> tuple[int, Matrix]:
    at = lines[0][0]
    size = _SIZE.fullmatch(lines[0][1])
    if size is None:
        raise InputError(f"line {at}: expected the rows, the columns and a type, as '6 4 integer'")
    width = contents.dimension_of(size[2], at, extra=1) + 1
    body = [(number, line.split()) for number, line in [(at, size[3]), *lines[1:]] if line.strip()]
    refuse_many = contents.refuse_many if has_points else contents.refuse_many_rows
    refuse_many(sum(len(tokens) for _, tokens in body) // width, width)
    table: Matrix = []
    for number, tokens in body:
        for token in tokens:
            if not table or len(table[-1][1]) == width:
                table.append((number, []))
            table[-1][1].append(numbers(token, number))
    with place(f"line {at}"):
        expected = len(table) if "*" in size[1] else as_integer(size[1], "the number of rows", 0)
    if len(table) != expected or (table and len(table[-1][1]) < width) or _is_ragged(body, width):
        odd = next(((n, len(tokens)) for n, tokens in body if len(tokens) != width), None)
        if odd is not None:
            raise InputError(f"line {odd[0]}: this row has {count(odd[1], 'entry')}, not {width}")
        raise InputError(f"line {at} announces {size[1]} rows, but the file has {len(table):,}")
    return width - 1, table


def _is_ragged(body: list[tuple[int, list[str]]], width: int) -> bool:
    """Whether most lines are one row each, and a long line makes up for a short one."""
    lengths = [len(tokens) for _, tokens in body]
    return 2 * lengths.count(width) >= len(body) and any(n > width and n % width for n in lengths)


def _options(before: list[Line], after: list[Line], request: Request) -> _Options:
    """Account for the lines around the matrix. Before it, cdd allows free text."""
    options, takes_numbers = _Options(), False
    for index, (number, line) in enumerate([*before, *after]):
        word, *rest = line.lower().split()
        is_after = index >= len(before)
        is_numeric = all(map(contents.NUMBER.fullmatch, (word, *rest)))
        if is_numeric and takes_numbers and is_after:
            continue
        takes_numbers = word in _WITH_NUMBERS
        if is_numeric and (rest or index or is_after):
            raise InputError(f"line {number}: these numbers stand outside 'begin' and 'end'")
        if word.startswith(("h-representation", "v-representation")) or line.lower() == "hull":
            kind = "H" if word.startswith("h-") else "V"
            if options.kind not in (None, kind):
                raise InputError(f"line {number}: the file says both H- and V-representation")
            options.kind = kind
        elif word in _LINEARITY and (not rest or re.search("[0-9]", line)):
            if options.linearity:
                request.note(f"line {number}: the rows of every 'linearity' line are equations")
            options.linearity.append((number, line))
        elif line.lower() == "nonnegative":
            options.is_nonnegative = True
        elif word == "strict_inequality":
            raise InputError(f"line {number}: strict inequalities are not read")
        elif word in _PROJECTIONS and not re.search("[a-z]", "".join(rest)):
            request.note(f"line {number}: the option {word} is not applied")
        elif _NEUTRAL.fullmatch(word) or word in _WITH_NUMBERS:
            if not all(map(contents.NUMBER.fullmatch, rest)) and index:
                request.pass_over((number, line), "free text")
        elif index or is_after or not _is_name(word, rest):
            request.pass_over((number, line), "an unknown option" if is_after else "free text")
    return options


def _is_name(word: str, rest: list[str]) -> bool:
    """Whether a first line is the name of the polyhedron, and no damaged keyword or row."""
    keywords = (*_LINEARITY, "v-representation", "nonnegative")
    is_like_a_row = sum(bool(contents.NUMBER.fullmatch(token)) for token in rest) > 1
    return not (is_like_a_row or difflib.get_close_matches("".join([word, *rest])[:30], keywords))
