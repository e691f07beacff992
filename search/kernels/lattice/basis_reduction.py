"""A lattice basis that fits the shape of a polyhedron: LLL in the norm of its Dikin ellipsoid."""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.jit import kernel, leaf

# A smaller slack would make the barrier overflow.
_LEAST_SLACK = 1e-9
# A rough analytic centre gives as good a basis as an accurate one.
_NEWTON_STEPS, _NEAR_MINIMUM = 30, 0.3
# Lovász's constant: a better basis against more exchanges.
_LOVASZ = 0.95
# A basis with longer entries than this would lose the digits that tell lattice points apart.
_LONGEST_ENTRY = 2.0**24


@leaf
def cholesky(matrix: Array, factor: Array) -> None:
    """Write the lower triangular Cholesky factor of a positive definite matrix."""
    for i in range(len(matrix)):
        for j in range(i + 1):
            total = matrix[i, j]
            for m in range(j):
                total -= factor[i, m] * factor[j, m]
            factor[i, j] = np.sqrt(max(total, 1e-30)) if i == j else total / factor[j, j]


@leaf
def solve(factor: Array, vector: Array) -> None:
    """Overwrite a vector with the solution of the system whose Cholesky factor is given."""
    d = len(vector)
    for i in range(d):
        for j in range(i):
            vector[i] -= factor[i, j] * vector[j]
        vector[i] /= factor[i, i]
    for i in range(d - 1, -1, -1):
        for j in range(i + 1, d):
            vector[i] -= factor[j, i] * vector[j]
        vector[i] /= factor[i, i]


@leaf
def dot(left: Array, right: Array) -> float:
    """The scalar product with as many entries of `left` as `right` has."""
    total = 0.0
    for j in range(len(right)):
        total += left[j] * right[j]
    return total


@kernel
def in_basis(form: Array, basis: Array, result: Array) -> None:
    """Write the Gram matrix of the basis under a quadratic form."""
    d = len(basis)
    image = np.zeros(d)
    for i in range(d):
        for j in range(d):
            image[j] = dot(form[j], basis[i])
        for j in range(d):
            result[i, j] = dot(image, basis[j])


@kernel
def dikin(rows: Array, norm: Array, centre: Array, pull: float, hessian: Array) -> None:
    """Write the Hessian of the logarithmic barrier at its minimum, by damped Newton steps.

    A quadratic term of weight `pull` draws the minimum to the centre, so it exists even where the
    polyhedron is unbounded.
    """
    d = len(centre)
    offset, gradient, step, factor = np.zeros(d), np.zeros(d), np.zeros(d), np.zeros((d, d))
    for _ in range(_NEWTON_STEPS):
        for i in range(d):
            gradient[i] = pull * dot(norm[i], offset)
            for j in range(d):
                hessian[i, j] = pull * norm[i, j]
        for row in rows:
            weight = 1 / max(row[d] - dot(row, centre) - dot(row, offset), _LEAST_SLACK)
            for i in range(d):
                gradient[i] += weight * row[i]
                for j in range(d):
                    hessian[i, j] += weight * weight * row[i] * row[j]
        cholesky(hessian, factor)
        for i in range(d):
            step[i] = gradient[i]
        solve(factor, step)
        decrement = np.sqrt(abs(dot(step, gradient)))
        if not decrement > _NEAR_MINIMUM:
            return
        for i in range(d):
            offset[i] -= step[i] / (1 + decrement)


@kernel
def lll(form: Array, basis: Array) -> None:
    """LLL-reduce the rows of `basis` in place. It stays a basis whatever the rounding errors."""
    d = len(basis)
    gram, factor = np.zeros((d, d)), np.zeros((d, d))
    in_basis(form, basis, gram)
    cholesky(gram, factor)
    i = 1
    for _ in range(50 * d * d):
        if i >= d:
            return
        for j in range(i - 1, -1, -1):
            times = np.floor(factor[i, j] / factor[j, j] + 0.5)
            if times != 0:
                for m in range(d):
                    if not abs(basis[i, m] - times * basis[j, m]) < _LONGEST_ENTRY:
                        return
                for m in range(d):
                    basis[i, m] -= times * basis[j, m]
                    factor[i, m] -= times * factor[j, m]
        length = np.sqrt(factor[i, i - 1] ** 2 + factor[i, i] ** 2)
        if length * length >= _LOVASZ * factor[i - 1, i - 1] ** 2:
            i += 1
            continue
        cos, sin = factor[i, i - 1] / length, factor[i, i] / length
        for m in range(d):
            basis[i, m], basis[i - 1, m] = basis[i - 1, m], basis[i, m]
            factor[i, m], factor[i - 1, m] = factor[i - 1, m], factor[i, m]
        # A Givens rotation makes the factor triangular again.
        for m in range(i - 1, d):
            left, right = factor[m, i - 1], factor[m, i]
            factor[m, i - 1], factor[m, i] = cos * left + sin * right, sin * left - cos * right
        factor[i - 1, i] = 0.0
        i = max(i - 1, 1)
