"""The method 'cover'."""

from __future__ import annotations

from relco.geometry import clock
from relco.search.binary.cube import Cube
from relco.search.binary.start import first_rows
from relco.search.run import Run


def cover(run: Run) -> None:
    """Search for the fewest rows that separate X from Y, both within {0,1}^n."""
    from relco.search.engine import colouring

    cube = Cube.of(run.problem)
    with clock.grace(5):
        rows = first_rows(cube)
    if cube.separates(map(cube.cut, rows)):
        run.keep(rows)
    colouring(run)
