"""Devito as a contender: our staggered equations, updated in place, with a damping boundary.

Lengths are in cells and times in steps; the coefficients carry the units. A field's index (i, j) means (i + ½, j) for
vx, (i, j + ½) for vz and (i + ½, j + ½) for σxz.
"""

import functools
from typing import Any

import devito
import numpy as np
from devito import Buffer, Eq, Function, Grid, Operator, SparseTimeFunction, TimeFunction

from . import marmousi
from .protocol import Job, Outcome, serve
from .work import Stepping

NEAR = 9 / 8
FAR = -1 / 24
# What is left of a wave at 3000 m/s that crosses the boundary and returns.
ECHO = 1e-3


class Shot:
    def __init__(self, work: Stepping) -> None:
        self.work = work
        self.shape = (work.nx + 2 * work.boundary, work.nz + 2 * work.boundary)
        self.grid = Grid(shape=self.shape, extent=tuple(n - 1.0 for n in self.shape), dtype=np.float32)
        self.fields: list[Any] = []
        self.source = self.points("source", marmousi.source(work))
        self.receivers = self.points("receivers", marmousi.receivers(work))
        vp, *vs, rho = (np.pad(values, work.boundary, "edge") for values in marmousi.models(work)[0])
        mu = rho * vs[0] ** 2 if vs else np.zeros_like(rho)
        # An explosion of volume q lowers the normal stresses by (λ + μ) q.
        modulus = (rho * vp**2 - mu)[tuple(marmousi.source(work)[0] + work.boundary)]
        self.source.data[:, 0] = -modulus * work.dt * marmousi.volume_rate(work)
        self.operator = Operator(self.equations(rho, rho * vp**2, mu), opt="advanced", subs=self.grid.spacing_map)

    def equations(self, rho: Any, c11: Any, mu: Any) -> list[Any]:
        x, z = self.grid.dimensions
        damping = self.damping()
        vx, vz, sxx = self.field("vx"), self.field("vz"), self.field("sxx")
        bx = self.coefficient("bx", 1 / _mean(rho, 0))
        bz = self.coefficient("bz", 1 / _mean(rho, 1))
        stiff = self.coefficient("c11", c11)
        exx, ezz = _difference(vx.forward, x, -1), _difference(vz.forward, z, -1)

        def update(field: Any, change: Any) -> Any:
            return Eq(field.forward, damping * (field + change))

        if self.work.physics == "acoustic":
            return [
                self.receivers.interpolate(expr=-sxx),
                update(vx, bx * _difference(sxx, x, 0)),
                update(vz, bz * _difference(sxx, z, 0)),
                update(sxx, stiff * (exx + ezz)),
                self.source.inject(field=sxx.forward, expr=self.source),
            ]
        szz, sxz = self.field("szz"), self.field("sxz")
        lamb = self.coefficient("c13", c11 - 2 * mu)
        with np.errstate(divide="ignore"):
            shear = self.coefficient("c55", 1 / _mean(_mean(1 / mu, 0), 1))
        return [
            self.receivers.interpolate(expr=vz),
            update(vx, bx * (_difference(sxx, x, 0) + _difference(sxz, z, -1))),
            update(vz, bz * (_difference(szz, z, 0) + _difference(sxz, x, -1))),
            update(sxx, stiff * exx + lamb * ezz),
            update(szz, lamb * exx + stiff * ezz),
            update(sxz, shear * (_difference(vx.forward, z, 0) + _difference(vz.forward, x, 0))),
            self.source.inject(field=(sxx.forward, szz.forward), expr=self.source),
        ]

    def field(self, name: str) -> Any:
        self.fields.append(TimeFunction(name=name, grid=self.grid, space_order=2, time_order=1, save=Buffer(1)))
        return self.fields[-1]

    def function(self, name: str, values: Any) -> Any:
        function = Function(name=name, grid=self.grid, space_order=0)
        function.data[:] = values
        return function

    def coefficient(self, name: str, values: Any) -> Any:
        return self.function(name, values * NEAR * self.work.dt / self.work.spacing)

    def damping(self) -> Any:
        width = self.work.boundary
        x, z = (np.maximum(0, np.abs(np.arange(n) - (n - 1) / 2) - ((n - 1) / 2 - width)) / width for n in self.shape)
        strongest = -1.5 * 3000 * np.log(ECHO) / (width * self.work.spacing)
        return self.function("damping", np.exp(-strongest * self.work.dt * np.add.outer(x**2, z**2)))

    def points(self, name: str, nodes: Any) -> Any:
        coordinates = (nodes + self.work.boundary).astype(np.float32)
        return SparseTimeFunction(
            name=name, grid=self.grid, npoint=len(nodes), nt=self.work.steps, coordinates=coordinates
        )

    def traces(self) -> Any:
        for field in self.fields:
            field.data[:] = 0
        self.operator.apply(time_m=0, time_M=self.work.steps - 1)
        return np.asarray(self.receivers.data).T


def _mean(values: Any, axis: int) -> Any:
    following = np.minimum(np.arange(values.shape[axis]) + 1, values.shape[axis] - 1)
    return (values + values.take(following, axis)) / 2


def _difference(field: Any, axis: Any, behind: int) -> Any:
    """The fourth-order difference between the points `behind` and `behind` + 1, without its leading weight."""
    a, b, c, d = (field.subs(axis, axis + (behind + k) * axis.spacing) for k in (-1, 0, 1, 2))
    return c - b + FAR / NEAR * (d - a)


def forward(work: Stepping) -> Job:
    # The first call builds and compiles the operator.
    shot = functools.cache(lambda: Shot(work))
    return lambda: Outcome(shot().traces())


if __name__ == "__main__":
    devito.configuration["language"] = "C"
    devito.configuration["log-level"] = "WARNING"
    compiler = devito.configuration["compiler"]
    if "-march=native" not in compiler.cflags:
        compiler.cflags.append("-march=native")
    serve(f"{devito.__version__} with {compiler.cc} {compiler.version}", Stepping, {"forward": forward})
