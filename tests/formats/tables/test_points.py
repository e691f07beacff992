import bz2
import gzip
import io
import lzma

import numpy as np
import pytest

from relco import InputError, LimitError, PointSet
from relco.formats import parse_points, read_instance, read_points

POINTS = [(0, 0, 0), (1, 0, -1), (12, -3, 1200)]
CLEAN = "0 0 0\n1 0 -1\n12 -3 1200\n"


def saved(tmp_path, data, name="points.txt"):
    path = tmp_path / name
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.rstrip(),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace("-", "−").replace(" ", "\xa0"),
        CLEAN + CLEAN,
        *(CLEAN.replace(" ", mark) for mark in (",", ", ", ";", " ; ", "\t", "\t\t", "   ", " | ")),
        CLEAN.replace(" ", ",").replace("\n", ",\n"),
        CLEAN.replace(" ", ",").replace("\n", ";\n"),
        CLEAN.replace("\n", "  # a point\n"),
        "% MATLAB\n// C\n* cdd\n" + CLEAN,
        "My points\n=========\n" + CLEAN,
        "Table 1\n" + CLEAN,
        "3 points in space, from 2024\n\n" + CLEAN,
        "n = 3\n" + CLEAN,
        "The points with x <= 12\n" + CLEAN,
        "Points (3D)\n[draft]\n" + CLEAN,
        "```\n" + CLEAN + "```\n",
        "sep=;\nx;y;z\n0,0;0,0;0,0\n1,0;0,0;-1,0\n12,0;-3,0;1200,0\n",
        '"x","y","z"\n"0","0","0"\n"1","0","-1"\n"12","-3","1200"\n',
        "Export,,\nRows:,3,\n,,\nx,y,z\n" + CLEAN.replace(" ", ","),
        ",x,y,z\n,0,0,0\n,1,0,-1\n,12,-3,1200\n",
        "| x | y | z |\n|---|---|---|\n| 0 | 0 | 0 |\n| 1 | 0 | -1 |\n| 12 | -3 | 1200 |\n",
        "0.0 -0 +0\n1.000 0/5 -1e0\n24/2 -3. 1.2E+03\n",
        ",x,y,z\n0,0,0,0\n1,1,0,-1\n2,12,-3,1200\n",
        ",0,1,2\n0,0,0,0\n1,1,0,-1\n2,12,-3,1200\n",
        "\t0\t1\t2\n0\t0\t0\t0\n1\t1\t0\t-1\n2\t12\t-3\t1200\n",
        '"V1" "V2" "V3"\n"1" 0 0 0\n"2" 1 0 -1\n"3" 12 -3 1200\n',
        "#,x,y,z\n1,0,0,0\n2,1,0,-1\n3,12,-3,1200\n",
        "name,x,y,z\nA,0,0,0\nB,1,0,-1\nC,12,-3,1200\n",
        "x,y,z,name\n0,0,0,A\n1,0,-1,B\n12,-3,1200,C\n",
        "sep=,\nname,x,y,z\nk=1,0,0,0\nk=2,1,0,-1\nk=3,12,-3,1200\n",
        "case,x,y,z\nk<1,0,0,0\nk=2,1,0,-1\nk>3,12,-3,1200\n",
        "p1: 0 0 0\np2: 1 0 -1\np3: 12 -3 1200\n",
        "3 3\n" + CLEAN,
        "A title\n3 3\n\n" + CLEAN,
    ],
)
def test_a_table_as_people_save_it_gives_the_clean_points(text):
    assert parse_points(text) == PointSet(POINTS)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_the_encoding_does_not_change_the_points(tmp_path, encoding):
    assert list(read_points(saved(tmp_path, f"Größe\n{CLEAN}".encode(encoding)))) == POINTS


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_files_are_read_unless_cut_short(tmp_path, module):
    data = module.compress(CLEAN.encode())
    assert list(read_points(saved(tmp_path, data))) == POINTS
    with pytest.raises(InputError, match="cut short"):
        read_points(saved(tmp_path, data[:-9]))


def test_a_compressed_file_is_held_to_the_limit_on_size(tmp_path):
    with pytest.raises(LimitError, match="64 MiB"):
        read_points(saved(tmp_path, gzip.compress(b"0\n" * 2**22, 1) * 100))


@pytest.mark.parametrize("options", [{}, {"delimiter": ",", "header": "a,b,c"}, {"fmt": "%8.3f"}])
def test_savetxt_output_is_read(options):
    stream = io.StringIO()
    np.savetxt(stream, POINTS, **options)
    assert list(parse_points(stream.getvalue())) == POINTS


def test_a_header_names_the_coordinates_and_a_title_does_not(tmp_path):
    assert read_instance(saved(tmp_path, "width (cm),n\n0,1\n")).names == ("width (cm)", "n")
    assert read_instance(saved(tmp_path, "x y\n0 1\n")).names == ("x", "y")
    assert read_instance(saved(tmp_path, "Unit square\n0 1\n")).names is None


def test_leading_zeros_tell_strings_of_bits_from_numbers():
    assert list(parse_points("011\n110\n")) == [(0, 1, 1), (1, 1, 0)]
    assert list(parse_points("10\n11\n")) == [(10,), (11,)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0\n1 0 0\n", "line 2: this row has 3 coordinates, not 2"),
        ("# note\n\n0 0\n1\n", "line 4: this row has 1 coordinate, not 2"),
        ("0 0\n1.5 0\n", "line 2: the coordinate '1.5' is not an integer"),
        ("0;0\n1,5;0\n", "line 2: the coordinate '1.5' is not an integer"),
        ("0,0,0\n1,,0\n", "line 2: coordinate 2 is missing"),
        ("0 0\n1_0 0\n", "line 2: '1_0' is not a number"),
        ("0 0\n1-1 0\n", "line 2: '1-1' is not a number"),
        ("0 0\n1/0 0\n", "line 2: .* divides by zero"),
        ("0 0\nTotal 3\n", "line 2: 'Total' is not a number"),
        ('0,0\n"1,000",0\n', "line 2: '1,000' may have decimals or a thousands separator"),
        ("0;0\n1.000;0\n", "line 2: '1.000' may have decimals or a thousands separator"),
        ("0,0;1,0", "line 1: is this one point or several"),
        ("x,y\n0,\n1,\n", "line 2: coordinate 2 is missing"),
        ("x\ty\n0\t\n1\t\n", "line 2: coordinate 2 is missing"),
        ("x,y\n", "there are no points"),
        ("# nothing\n", "there are no points"),
        (" \n", "it is empty"),
    ],
)
def test_an_error_gives_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_points(text)


@pytest.mark.parametrize("fault", ["", "O", "NaN", "inf", "#DIV/0!", "#N/A", "about 0", "1x", "?"])
@pytest.mark.parametrize("row", ["{},0", "0,{}", "{} 0", "0 {}"])
def test_a_damaged_first_row_is_never_passed_over_as_a_title(row, fault):
    with pytest.raises(InputError, match=r"line [12]"):
        parse_points(row.format(fault) + "\n1,5\n2,7\n".replace(",", "," if "," in row else " "))


@pytest.mark.parametrize(
    "text",
    [
        "1e999999999 0",
        "1e1000 0",
        "9" * 5000,
        "0 " * 2001,
        "0\n" * 2_000_002,
        "3000000 3\n0 0 0\n",
        "1e999 " * 200_000,
        "[" * 100_000,
    ],
    ids=range(8),
)
def test_limits_are_refused(text):
    with pytest.raises(LimitError):
        parse_points(text)


@pytest.mark.parametrize(
    ("data", "message"),
    [(b"PK\x03\x04abc", "spreadsheet"), (b"\x93NUMPY\x01", "savetxt"), (b"\x7fELF\0\0\0", "text")],
)
def test_binary_files_are_named_as_such(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read_points(saved(tmp_path, data))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.txt: there is no such file"):
        read_points(tmp_path / "absent.txt")


XOR = [(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)]


def xor_table(form, letters="01"):
    return "".join(form.format(*(letters[bit] for bit in point)) + "\n" for point in XOR)


@pytest.mark.parametrize(
    "text",
    [
        "a b c\n" + xor_table("{} {} {}", "FT"),
        "a,b,c\n" + xor_table("{},{},{}", "ny"),
        "a;b;c\n" + xor_table("{};{};{}", ["FALSCH", "WAHR"]),
        "a b | c\n----+--\n" + xor_table("{} {} | {}"),
        "a b | c\n" + xor_table("{} {} | {}", "FT"),
        "| a | b || c |\n" + xor_table("| {} | {} || {} |"),
        "a, b | c\n" + xor_table("{}, {} | {}"),
        "a,b|c\n" + xor_table("{},{}|{}"),
        "a b -> c\n" + xor_table("{} {} -> {}"),
    ],
)
def test_a_truth_table_gives_its_rows_and_names(tmp_path, text):
    X = read_instance(saved(tmp_path, text))
    assert (list(X.points), X.names) == (XOR, ("a", "b", "c"))


@pytest.mark.parametrize("form", ["{}{} {}", "{}{} | {}", "{}{},{}", "{}{} -> {}", "{}{}{}"])
def test_a_run_of_bits_is_a_coordinate_for_each(form):
    with pytest.warns(UserWarning) as caught:
        assert list(parse_points(xor_table(form))) == XOR
    assert "each bit" in str(caught[-1].message)


@pytest.mark.parametrize(
    "label", ["#1 idle", "*idle", "%idle", "!idle", "C#", "item #3", "http://a", "7", "none", "1st"]
)
@pytest.mark.parametrize("place", [0, 2])
@pytest.mark.parametrize("mark", ",;\t")
def test_a_label_that_looks_like_a_comment_keeps_its_point(label, place, mark):
    rows = [["left", "1", "0"], ["right", "0", "1  # a remark"]]
    rows.insert(place, [label, "0", "0"])
    text = "".join(mark.join(row) + "\n" for row in [["name", "x", "y"], *rows])
    assert list(parse_points("# cases\n" + text)) == [(0, 0), (0, 1), (1, 0)]


@pytest.mark.parametrize("row", ["idle,n/a,0", "idle,,0", "idle,0,", "idle,,", "idle,?,?", "i,0,O"])
@pytest.mark.parametrize("heading", ["name", "mode"])
def test_a_damaged_first_row_with_a_label_is_an_error(row, heading):
    with pytest.raises(InputError, match=r"line 2: (?!'idle')"):
        parse_points(f"{heading},x,y\n{row}\nleft,1,0\nright,0,1\n")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Depots\n0 0\n1 0\n", "line 1 is taken as a title"),
        ("Unit segment\n0 0\n1 0\n", "line 1 is taken as a title"),
        ("0 0\n1 0\n* 2 0\n", "line 3 is taken as a comment, although"),
        ("name,x,y\na,0,0\n# c,2,0\nb,1,0\n", "line 3 is taken as a comment, although"),
        ("name,x,y\na,0,0\nTotal,1,0\n", "line 3 is read as a point, although"),
        ("1. 0 0\n2. 1 0\n", "labels"),
        ("name,x,y\n1,0,0\n2,1,0\n", "labels"),
        ('[{"id": 1, "x": 0, "y": 0}, {"id": 2, "x": 1, "y": 0}]', "label"),
        ('{"points": [[0, 0], [1, 0]], "extra": [[2, 0]]}', "not read: 'extra'"),
    ],
)
def test_what_is_left_out_is_told(tmp_path, text, note):
    X = read_instance(saved(tmp_path, text))
    assert list(X.points) == [(0, 0), (1, 0)]
    assert any(note in told for told in X.notes)
    with pytest.warns(UserWarning):
        parse_points(text)


def test_a_plain_file_needs_no_note(tmp_path):
    for text in (CLEAN, "sep=,\nx,y\n0,0\n", "# 2 points in Z^2\n0 0\n1 0  # 1 more\n"):
        assert read_instance(saved(tmp_path, text)).notes == ()


def test_an_entry_in_the_margin_is_an_error():
    with pytest.raises(InputError, match="line 2: '5' stands left"):
        parse_points(",0,0\n5,1,0\n,0,1\n,1,1\n")


@pytest.mark.parametrize(
    "text",
    [
        "| x | y |\n|:-:|--:|\n| 0 | 0 |\n| 1 | 0 |\n| 0 | 1 |\n",
        "┌───┬───┐\n│ x │ y │\n├───┼───┤\n│ 0 │ 0 │\n│ 1 │ 0 │\n│ 0 │ 1 │\n└───┴───┘\n",
        "\\begin{tabular}{c|c}\n$x$ & $y$ \\\\ \\hline\n"
        "0 & 0 \\\\\n1 & 0 \\\\\n0 & 1\n\\end{tabular}",
        "   x  y\n0  0  0\n1  1  0\n2  0  1\n",
        "  x y\n1 0 0\n2 1 0\n3 0 1\n",
        'x,y,comment\n0,0,"idle, or off"\n1,0,\n0,1,right\n',
        "id;name;x;y\n1;idle;0;0\n2;left;1;0\n3;right;0;1\n",
        "name,x,y,notes\nidle,0,0,see above\nleft,1,0\nright,0,1,\n",
    ],
)
def test_the_frame_and_the_remarks_of_a_table_are_no_coordinates(tmp_path, text):
    X = read_instance(saved(tmp_path, text))
    assert (X.points, X.names) == (PointSet([(0, 0), (1, 0), (0, 1)]), ("x", "y"))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Config ID,x,y\n101,0,0\n102,1,0\n103,0,1\n", "'101' is taken as labels"),
        ("id,x,y\n1,0,0\n1,1,0\n2,0,1\n", "'id' is read as a coordinate"),
        ("x,y,feasible\n0,0,yes\n1,0,yes\n1,1,no\n", "selects no rows"),
        ("x1,0,1,0\nx2,0,0,1\n", "transpose"),
    ],
)
def test_a_column_that_may_be_no_coordinate_draws_a_note(tmp_path, text, note):
    assert note in " ".join(read_instance(saved(tmp_path, text)).notes)
