"""The definition, with no code from relco: a set cover over all rows, solved by HiGHS."""

from itertools import product
from random import Random

import highspy


def cut_sets(X, Y, C, monotone=False):
    found = set()
    for a in product(range(-C, 1 if monotone else C + 1), repeat=len(X[0])):
        b = max(sum(u * v for u, v in zip(a, x)) for x in X)
        found.add(frozenset(y for y in Y if sum(u * v for u, v in zip(a, y)) > b))
    return [cut for cut in found if not any(cut < other for other in found)]


def uncuttable(X, Y, C, monotone=False):
    return set(Y).difference(*cut_sets(X, Y, C, monotone))


def fewest_rows(X, Y, C, monotone=False):
    model = highspy.Highs()
    model.silent()
    used = {cut: model.addBinary(obj=1) for cut in cut_sets(X, Y, C, monotone)}
    for y in Y:
        model.addConstr(sum(z for cut, z in used.items() if y in cut) >= 1)
    model.run()
    return round(model.getObjectiveValue())


def instance(seed):
    """Random X, C, and points Y round X that can all be cut off."""
    random = Random(seed)
    d, C = random.choice([(2, 2), (2, 4), (3, 1), (3, 2), (4, 1)])
    X = sorted({tuple(random.randint(0, 5 - d) for _ in range(d)) for _ in range(d + 3)})
    Y = {tuple(v + random.randint(-1, 1) for v in random.choice(X)) for _ in range(30)}
    return X, sorted(Y - uncuttable(X, Y, C)), C
