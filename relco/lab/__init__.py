"""A laboratory for conjectures: strategies, censuses, a counterexample finder and sweeps."""

from typing import TYPE_CHECKING

from relco.errors import Undecided
from relco.support import lazy

if TYPE_CHECKING:
    from relco.lab import questions, strategies
    from relco.lab.census.cases import all_polygons, all_polytopes
    from relco.lab.census.polygons import CensusRow, PolygonCensus, polygon_census
    from relco.lab.census.polytopes import PolytopeCensus, VolumeRow, polytope_census
    from relco.lab.conjectures.coverage import Coverage
    from relco.lab.conjectures.finder import find_counterexample
    from relco.lab.conjectures.findings import Findings
    from relco.lab.conjectures.property_tests import settings
    from relco.lab.families import FamilyReport, check_family
    from relco.lab.quantities import Estimate, facet_count, hiding_number, rc, rc_box
    from relco.lab.sweeps.running import sweep
    from relco.lab.sweeps.summary import SweepSummary

__all__ = [
    "CensusRow",
    "Coverage",
    "Estimate",
    "FamilyReport",
    "Findings",
    "PolygonCensus",
    "PolytopeCensus",
    "SweepSummary",
    "Undecided",
    "VolumeRow",
    "all_polygons",
    "all_polytopes",
    "check_family",
    "facet_count",
    "find_counterexample",
    "hiding_number",
    "polygon_census",
    "polytope_census",
    "questions",
    "rc",
    "rc_box",
    "settings",
    "strategies",
    "sweep",
]

lazy.export(
    __name__,
    {
        "census.cases": ["all_polygons", "all_polytopes"],
        "census.polygons": ["CensusRow", "PolygonCensus", "polygon_census"],
        "census.polytopes": ["PolytopeCensus", "VolumeRow", "polytope_census"],
        "conjectures.coverage": ["Coverage"],
        "conjectures.finder": ["find_counterexample"],
        "conjectures.findings": ["Findings"],
        "conjectures.property_tests": ["settings"],
        "families": ["FamilyReport", "check_family"],
        "quantities": ["Estimate", "facet_count", "hiding_number", "rc", "rc_box"],
        "sweeps.running": ["sweep"],
        "sweeps.summary": ["SweepSummary"],
    },
    modules=["questions", "strategies"],
)
