"""The nine-point acoustic equation of docs/frequency.md in NumPy, solved by SuperLU.

The matrix is Σ Dᵀ diag(w) D over four differences D: none, along x, along z and along both. Each w is linear in the
buoyancy b and the mass m of the nodes. Arrays are [x][z] with the layers and a rim of zeros, and then [shot].
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .work import Helmholtz

DIFFERENCES = [(0, 0), (1, 0), (0, 1), (1, 1)]
# The five-point filter that undoes the spread of the mass, for a point on a node.
POINT = np.array([-0.011, 1 / 24 + 0.044, 1 - 1 / 12 - 0.066, 1 / 24 + 0.044, -0.011])


class Mesh:
    """What no frequency and no model changes: the sparsity, the sources and the receivers."""

    def __init__(self, work: Helmholtz) -> None:
        self.work = work
        self.pad = work.boundary + 1
        self.shape = (work.nx + 2 * self.pad, work.nz + 2 * self.pad)
        self.unknowns = (self.shape[0] - 2, self.shape[1] - 2)
        number = np.pad(np.arange(work.nodes()).reshape(self.unknowns), 1, constant_values=-1)
        rows, columns, weights, signs = [], [], [], []
        first = 0
        for dx, dz in DIFFERENCES:
            corners = [((-1) ** (i + j), corner) for (i, j), corner in _corners(number, dx, dz).items()]
            for row_sign, row in corners:
                for column_sign, column in corners:
                    present = np.flatnonzero((row >= 0) & (column >= 0))
                    rows.append(row.ravel()[present])
                    columns.append(column.ravel()[present])
                    weights.append(first + present)
                    signs.append(np.full(present.size, row_sign * column_sign, complex))
            first += corners[0][1].size
        entries, entry = np.unique(np.concatenate(columns) * work.nodes() + np.concatenate(rows), return_inverse=True)
        # One sparse product takes all the weights w to the matrix's entries.
        self.assembly = sparse.csr_array(
            (np.concatenate(signs), (entry, np.concatenate(weights))), (entries.size, first)
        )
        self.indices = (entries % work.nodes()).astype(np.int32)
        self.starts = np.searchsorted(entries, np.arange(work.nodes() + 1) * work.nodes()).astype(np.int32)
        shots = 2 + np.arange(work.shots) * (work.nx // work.shots)
        self.sources = self.points(shots).T.toarray().astype(complex, order="F")
        self.receivers = self.points(np.arange(work.nx))

    def points(self, columns: Any) -> Any:
        def spread(nodes: Any, axis: int) -> Any:
            size = self.unknowns[axis]
            return sparse.diags_array(POINT, offsets=range(-2, 3), shape=(size, size)).tocsr()[nodes]

        first = self.work.boundary
        return sparse.kron(spread(first + columns, 0), spread([first + self.work.row], 1), format="csr")

    def on_nodes(self, solution: Any) -> Any:
        return np.pad(solution.reshape(*self.unknowns, -1), ((1, 1), (1, 1), (0, 0)))


class Frequency:
    """One frequency, with the layers of a given model. A model is [vp, density][x][z]."""

    def __init__(self, mesh: Mesh, hertz: float, exterior: Any) -> None:
        self.mesh = mesh
        self.omega_h = 2 * np.pi * hertz * mesh.work.spacing
        self.exterior = np.pad(exterior, ((0, 0), (mesh.pad, mesh.pad), (mesh.pad, mesh.pad)), "edge")
        self.inside = np.s_[..., mesh.pad : -mesh.pad, mesh.pad : -mesh.pad]
        (x, x_half), (z, z_half) = self.stretches(exterior[0]), self.stretches(exterior[0].T)
        x_matched, z_matched = 3 * x_half - 2 / x_half, 3 * z_half - 2 / z_half
        outer = np.multiply.outer
        self.of_buoyancy = [
            0,
            outer(1 / x_half, z),
            outer(x, 1 / z_half),
            -(outer(1 / x_half, z_matched) + outer(x_matched, 1 / z_half)) / 12,
        ]
        self.of_mass = [
            -outer(x, z),
            outer(x_matched, z) / 12,
            outer(x, z_matched) / 12,
            -outer(x_matched, z_matched) / 144 - outer(1 / x_half, 1 / z_half) / 80,
        ]

    def stretches(self, vp: Any) -> tuple[Any, Any]:
        """The complex stretch along the first axis, on the nodes and between them."""
        position = np.arange(len(vp) + 2 * self.mesh.pad + 1) - self.mesh.pad - 0.5
        edge = np.where(position < 0, vp[0].max(), vp[-1].max())
        speed = 1180 * 2 ** (np.ceil(2 * np.log2(edge / 1180)) / 2)
        depth = np.maximum(0, np.maximum(-position, position - (len(vp) - 1)) - 2) / (self.mesh.work.boundary - 2)
        stretch = 1 + (0.9 - 1j) * 3.5 * speed / self.omega_h * depth**2
        return (stretch[1:] + stretch[:-1]) / 2, stretch[1:-1]

    def coefficients(self, model: Any) -> tuple[Any, Any]:
        """The buoyancy b and (kh)² on all nodes."""
        padded = self.exterior.copy()
        padded[self.inside] = model
        return 1 / padded[1], (self.omega_h / padded[0]) ** 2

    def factor(self, model: Any) -> Any:
        b, kh2 = self.coefficients(model)
        m = b * kh2 * (1 - kh2**2 / 240)
        weights = [
            (of_b * _mean(b, *difference) + of_m * _mean(m, *difference)).ravel()
            for difference, of_b, of_m in zip(DIFFERENCES, self.of_buoyancy, self.of_mass, strict=True)
        ]
        matrix = sparse.csc_array((self.mesh.assembly @ np.concatenate(weights), self.mesh.indices, self.mesh.starts))
        return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})

    def data(self, model: Any) -> Any:
        """[receiver][shot]."""
        return self.mesh.receivers @ self.factor(model).solve(self.mesh.sources)

    def misfit(self, model: Any, observed: Any) -> tuple[float, Any]:
        """½ Σ |Δd|² and its gradient in the logarithms of the model."""
        mesh = self.mesh
        factors = self.factor(model)
        fields = factors.solve(mesh.sources)
        residual = mesh.receivers @ fields - observed
        near = np.s_[mesh.pad - 1 : 1 - mesh.pad, mesh.pad - 1 : 1 - mesh.pad]
        forward = mesh.on_nodes(fields)[near]
        adjoint = mesh.on_nodes(factors.solve(mesh.receivers.T @ residual.conj()))[near]
        by_b, by_m = np.zeros((2, *model.shape[1:]))
        # Within a node of the user's grid nothing is stretched, so each factor is one real number there.
        for (dx, dz), of_b, of_m in zip(DIFFERENCES, (0, 1, 1, -1 / 6), (-1, 1 / 12, 1 / 12, -7 / 360), strict=True):
            u, v = (np.diff(np.diff(field, dx, 0), dz, 1) for field in (forward, adjoint))
            product = _mean(-np.einsum("xzs,xzs->xz", u, v).real, dx, dz)
            product = product[1 - dx : product.shape[0] - 1 + dx, 1 - dz : product.shape[1] - 1 + dz]
            by_b += of_b * product
            by_m += of_m * product
        b, kh2 = (values[self.inside] for values in self.coefficients(model))
        by_vp = -2 * by_m * b * kh2 * (1 - kh2**2 / 80)
        by_rho = -b * (by_b + by_m * kh2 * (1 - kh2**2 / 240))
        return float(np.vdot(residual, residual).real / 2), np.stack([by_vp, by_rho])


def _corners(values: Any, dx: int, dz: int) -> dict[tuple[int, int], Any]:
    nx, nz = values.shape
    return {(i, j): values[i : nx - dx + i, j : nz - dz + j] for i in range(dx + 1) for j in range(dz + 1)}


def _mean(values: Any, dx: int, dz: int) -> Any:
    return sum(_corners(values, dx, dz).values()) / ((1 + dx) * (1 + dz))
