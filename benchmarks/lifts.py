"""The search for lifts on open cases. It prints each lift that it finds.

    python -m benchmarks.lifts ROWS VERTICES [--minutes 30]

After a find it goes on with one vertex more.
"""

import argparse
from contextlib import suppress
from random import Random

from relco.search.methods.lifts import find_lift
from relco.support import clock


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rows", type=int)
    parser.add_argument("vertices", type=int)
    parser.add_argument("--minutes", type=float, default=30)
    options = parser.parse_args()
    random, n, attempts = Random(0), options.vertices, 0
    with suppress(clock.OutOfTime), clock.limit(60 * options.minutes):
        while n <= options.rows // 2 * (options.rows - 1):
            attempts += 1
            if lift := find_lift(n, options.rows, random):
                print(f"attempt {attempts}: {lift}", flush=True)
                n += 1
    print(f"{attempts} attempts")


if __name__ == "__main__":
    main()
