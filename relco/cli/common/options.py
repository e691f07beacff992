"""Arguments and options that several commands share, spelled and explained once."""

from typing import Annotated, Literal

import typer

X_HELP = (
    "A file, - for standard input, points or rows in quotes, an S-box's table such as "
    "ddt:C56B90AD3EF84712, or a name such as simplex:4, box:5x5x2, knapsack:4,9,5:11 or "
    "'prism(matchings:6)'. relco names lists the names."
)

Points = Annotated[
    str,
    typer.Argument(metavar="X", help=X_HELP),
]
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="NAME",
        help="The format of X, where it cannot be told from the file: plain, counted, json, text, "
        "cdd, porta, normaliz, palp, polymake, panda, latte, latte-vrep, sage, pla, optimodel, lp, "
        "mps, constant-last, constant-first or right-side.",
    ),
]
Hull = Annotated[
    bool, typer.Option("--hull", help="X is all lattice points of the input's convex hull.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Radius = Annotated[
    int | None,
    typer.Option(
        "--radius", metavar="R", help="Only the lattice points within l1-distance R of X count."
    ),
]
TimeLimit = Annotated[
    float | None,
    typer.Option("--time-limit", metavar="S", help="Stop after S seconds, with what is known."),
]
Field = Annotated[
    Literal["rational", "real"],
    typer.Option("--field", help="Rational coefficients (rc_Q), or any real ones (rc)."),
]
Against = Annotated[
    str | None,
    typer.Option(
        "--against",
        metavar="FILE|binary",
        help="Only these points Y have to be cut off. 'binary' is the rest of {0,1}^d.",
    ),
]
AgainstFormat = Annotated[
    str | None,
    typer.Option("--against-format", metavar="NAME", help="The format of Y, as in --format."),
]
Box = Annotated[
    int | None, typer.Option("--box", metavar="T", help="Only the points of {-T, ..., T}^d count.")
]
Output = Annotated[
    str | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the system to FILE: .txt, .json, .tex, .lp, .mps, .ine, .ieq or .in.",
    ),
]
To = Annotated[
    str | None,
    typer.Option(
        "--to",
        metavar="NAME",
        help="Print or write the system as text, json, latex, lp, mps, ine, ieq or normaliz.",
    ),
]
CertificatePath = Annotated[
    str | None,
    typer.Option("--certificate", metavar="FILE", help="Write the proof, for relco verify."),
]
