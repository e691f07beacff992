"""`relco verify` rechecks a certificate, and `relco checker` prints the stand-alone checker."""

from __future__ import annotations

from typing import Annotated, Any

import typer

import relco
from relco.cli.common import inputs
from relco.cli.common.files import despite_errors, require_targets
from relco.cli.common.options import (
    Json,
    TimeLimit,
)
from relco.cli.common.output import exit_with, note, say, show, status
from relco.errors import InputError, LimitError


def verify(
    source: Annotated[
        str, typer.Argument(metavar="CERTIFICATE", help="A file, or - for standard input.")
    ],
    export: Annotated[
        str | None,
        typer.Option(metavar="PROOF", help="Write out every proof, for the stand-alone checker."),
    ] = None,
    dimacs: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write the claim that fewer rows suffice, as CNF."),
    ] = None,
    drat: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a DRAT proof that refutes that CNF.")
    ] = None,
    time_limit: TimeLimit = None,
    as_json: Json = False,
) -> None:
    """Recheck both bounds of a certificate.

    This uses exact arithmetic, and ends in the stand-alone checker wherever that applies. The exit
    status is 0 if the certificate holds, 1 if it does not, and 3 if the time limit ends first.
    """
    from relco.formats import jsondata
    from relco.proofs.certificate import read
    from relco.proofs.verify import verify_with_proof
    from relco.support import atomic, clock
    from relco.support.decoding import label, place

    require_targets([export, dimacs, drat], [source])
    budget = inputs.Budget(time_limit)
    data = jsondata.read_json(source)
    with status("verifying"), place(label(source)):
        verification, proof = verify_with_proof(data, budget.left, insist=export is not None)
    show(verification, as_json)
    if not verification.valid:
        if export or dimacs or drat:
            note("nothing is exported, since the certificate was not confirmed")
        exit_with(verification.valid)
    try:
        with clock.limit(budget.left), status("exporting"), despite_errors() as attempt:
            if export:
                attempt(lambda: _write_proof(export, proof))
            if dimacs:
                attempt(lambda: atomic.write_text(dimacs, read(data).dimacs()))
            if drat:
                attempt(lambda: atomic.write_text(drat, read(data).drat()))
    except clock.OutOfTime:
        raise InputError("the time limit ended before the export was complete") from None


def checker() -> None:
    """Print the stand-alone checker: one Python file that needs only the standard library.

    \b
    relco checker > checker.py
    relco verify CERTIFICATE --export PROOF
    python checker.py PROOF
    """
    say(relco.checker_source().removesuffix("\n"))


def _write_proof(path: str, proof: dict[str, Any] | None) -> None:
    from relco.formats import jsondata
    from relco.proofs.checker import MAX_BYTES
    from relco.support import atomic

    if proof is None:
        raise InputError(f"cannot write {path}: the proof could not be written out")
    text = jsondata.pretty(proof) + "\n"
    if len(text) > MAX_BYTES:
        raise LimitError(f"cannot write {path}: the checker's limit is {MAX_BYTES:,} bytes")
    atomic.write_text(path, text)
