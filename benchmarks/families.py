"""rc against the number of facets for tours, trees, matchings, cuts, permutations and orders.

    python -m benchmarks.families [--write] [NAME ...]

It prints the table of docs/paper/families.md. Without names it takes the members of dimension 2 to
10, and with --write it stores their certificates in docs/certificates/families.
"""

import argparse
import json
from pathlib import Path

import relco
from relco.geometry import facets
from relco.geometry.arguments import as_points

FOLDER = Path(__file__).parent.parent / "docs" / "certificates" / "families"
SIZES = {
    "tours": (4, 5, 6),
    "spanning-trees": (3, 4, 5),
    "matchings": (3, 4, 5),
    "cuts": (3, 4, 5),
    "birkhoff": (3, 4),
    "linear-orders": (3, 4, 5),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*")
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--time-limit", type=float, default=60)
    options = parser.parse_args()
    for name in options.names or [f"{family}:{n}" for family in SIZES for n in SIZES[family]]:
        X = as_points(name)
        result = relco.solve(X, time_limit=options.time_limit, theorems=False)
        file = f"{name.replace(':', '-')}.json"
        if options.write:
            text = json.dumps(result.certificate.to_json(), separators=(",", ":"))
            (FOLDER / file).write_text(text + "\n")
        value = result.value or f"{result.lower} to {result.upper}"
        largest = max(abs(a) for row in result.relaxation.A for a in row)
        label = f"[`{name}`](../certificates/families/{file})"
        cells = (label, len(X), X.affine_dimension, len(facets(X)), value, largest)
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
