"""Stored certificates, and the two routes by which one is checked, each on its own."""

import json
from functools import cache
from pathlib import Path

import relco
from relco.proofs import checker
from relco.proofs.certificate import read
from relco.proofs.problem import Rejected
from relco.proofs.relaxation import confirm_relaxation
from relco.proofs.verify import confirm_lower_bound

ROOT = Path(__file__).parents[2]
RELEASED = Path(__file__).parent / "released"
CERTIFICATES = {
    path.stem: path
    for part in ("exact", "theorems")
    for path in sorted((RELEASED / part).iterdir())
}


def certificate(name):
    """A certificate that commit 018537a wrote."""
    return json.loads(CERTIFICATES[name].read_text())


@cache
def _proof(name):
    return json.dumps(relco.export_proof(certificate(name)))


def proof(name):
    return json.loads(_proof(name))


def checker_fault(data):
    """Why the stand-alone checker rejects a proof, or None if it accepts it."""
    try:
        checker.check(data)
    except checker.Invalid as error:
        return str(error)
    except checker.BadInput as error:
        if "systems of format version" not in str(error):
            raise
        return str(error)
    return None


def own_fault(data):
    """Why relco's own routines reject a certificate, or None if they accept it."""
    try:
        stated = read(data)
        confirm_lower_bound(stated)
        if stated.relaxation is not None:
            confirm_relaxation(stated.problem, stated.relaxation)
    except Rejected as error:
        return str(error)
    return None


def edited(data, *path):
    """The data with one entry replaced by the last argument, or by what that makes of it."""
    data = part = json.loads(json.dumps(data))
    *keys, last, value = path
    for key in keys:
        part = part[key]
    part[last] = value(part[last]) if callable(value) else value
    return data
