"""`relco shorten` on a roster with 1,000 repeated blocks, and HiGHS and SCIP before and after.

python -m benchmarks.rostering [NURSES]
"""

import random
import sys
import tempfile
import time
from pathlib import Path

import highspy
import pyscipopt

import relco

DAYS = 7


def roster(nurses, seed=0, sense="Minimize"):
    """No single days on or off, at most five days a week, and a continuous shortfall."""
    draw, rows = random.Random(seed), []
    names = [[f"w_{n}_{day}" for day in range(DAYS)] for n in range(nurses)]
    for n, x in enumerate(names):
        for day in range(DAYS):
            before, today, after = x[day - 1], x[day], x[(day + 1) % DAYS]
            rows.append(f" on_{n}_{day}: {today} - {before} - {after} <= 0")
            rows.append(f" off_{n}_{day}: {before} + {after} - {today} <= 1")
        rows.append(f" week_{n}: {' + '.join(x)} <= 5")
    for day in range(DAYS):
        staff = "\n + ".join(x[day] for x in names)
        rows += [f" cover_{day}: {staff} + short_{day} >= {0.6 * nurses}"]
        rows += [f" room_{day}: {staff} <= {nurses - 1}"]
    costs = [f" {draw.randint(-9, 20):+} {name}" for x in names for name in x]
    costs += [
        f" + {30 if sense == 'Minimize' else -30} short_{day}".replace("+ -", "- ")
        for day in range(DAYS)
    ]
    binary = [f" {name}" for x in names for name in x]
    return "\n".join(
        [sense, " cost:", *costs, " + 100", "Subject To", *rows, "Binary", *binary, "End\n"]
    )


def by_highs(path, seconds=120.0):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("time_limit", seconds)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(path))
    solver.run()
    return solver.getObjectiveValue()


def by_scip(path, seconds=120.0):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.setParam("limits/time", seconds)
    model.optimize()
    return model.getPrimalbound()


def timed(function, *arguments):
    began = time.perf_counter()
    return function(*arguments), time.perf_counter() - began


def main():
    with tempfile.TemporaryDirectory() as folder:
        before, after = Path(folder, "before.lp"), Path(folder, "after.lp")
        before.write_text(roster(int(sys.argv[1]) if sys.argv[1:] else 1000))
        print("{!r} in {:.1f} s".format(*timed(relco.shorten, before, after)))
        for solver in (by_highs, by_scip):
            (first, old), (second, new) = timed(solver, before), timed(solver, after)
            print(
                f"{solver.__name__}: {first:.1f} in {old:.1f} s, then {second:.1f} in {new:.1f} s"
            )


if __name__ == "__main__":
    main()
