"""The models and the source of a time-domain job, for the peers."""

from typing import Any

import numpy as np

from .work import Stepping


def models(work: Stepping) -> Any:
    """[true or smooth][vp, vs if elastic, density][x][z], as our worker wrote them."""
    return np.fromfile(work.models).reshape(2, -1, work.nx, work.nz)


def volume_rate(work: Stepping) -> Any:
    """The explosion's rate of volume per cell area, q = ∫ w dt / h², half a step after each step begins.

    The peers sample velocity half a step early, so elastic jobs, which record it, fire half a step early too.
    """
    times = (np.arange(work.steps) + (0.5 if work.physics == "elastic" else 0)) * work.dt
    phase = (np.pi * (work.peak * times - 1.5)) ** 2
    return np.cumsum((1 - 2 * phase) * np.exp(-phase)) * work.dt / work.spacing**2


def source(work: Stepping) -> Any:
    """[point][column, row]."""
    return np.array([[work.nx // 2, work.source_row]])


def receivers(work: Stepping) -> Any:
    """[point][column, row]; vz lies half a cell below its row."""
    return np.array([[work.first_receiver + i, work.receiver_row] for i in range(work.receivers)])
