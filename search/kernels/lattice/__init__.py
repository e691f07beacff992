"""The compiled enumeration of the lattice points that a system lets in."""

import numpy as np

from relco.search.kernels.lattice import enumeration


def warm_up() -> None:
    """Call each kernel that Python calls, with the types that it uses."""
    tree, one = enumeration.tree(np.eye(1), 1, 1), np.ones(1, np.int64)
    enumeration.set_root(tree, np.ones((1, 2)), np.eye(1), np.zeros(1), 4.0)
    enumeration.bound_coordinates(tree, np.ones((2, 2), np.int64))
    members = enumeration.Members(np.ones((1, 1), np.int64), one, one)
    enumeration.explore(tree, members, enumeration.NO_PROOF, 1, 1)
