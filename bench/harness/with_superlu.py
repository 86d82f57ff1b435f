"""SciPy's SuperLU as a contender, under the L-BFGS of docs/inversion.md with its default settings."""

from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy

from .helmholtz import Frequency, Mesh
from .protocol import Job, Outcome, serve
from .work import Helmholtz

PAIRS = 10
FIRST_STEP = 0.01
MAX_STEP = 0.2
MAX_TRIALS = 8

Objective = Callable[[Any], tuple[float, Any]]


class Trial(NamedTuple):
    length: float
    value: float
    slope: float
    gradient: Any


def lbfgs(objective: Objective, x: Any, iterations: int) -> Any:
    value, gradient = objective(x)
    memory: deque[tuple[Any, Any]] = deque(maxlen=PAIRS)
    for _ in range(iterations):
        direction = -gradient
        shares = []
        for s, y in reversed(memory):
            shares.append(s @ direction / (s @ y))
            direction -= shares[-1] * y
        if memory:
            s, y = memory[-1]
            direction *= s @ y / (y @ y)
        for (s, y), share in zip(memory, reversed(shares), strict=True):
            direction += (share - y @ direction / (s @ y)) * s
        largest = np.abs(direction).max()
        start = Trial(0, value, gradient @ direction, gradient)
        found = _search(objective, x, direction, start, 1 if memory else FIRST_STEP / largest, MAX_STEP / largest)
        if found is start:
            break
        s, y = found.length * direction, found.gradient - gradient
        if s @ y > 0:
            memory.append((s, y))
        x, value, gradient = x + s, found.value, found.gradient
    return x


def _search(objective: Objective, x: Any, direction: Any, start: Trial, first: float, longest: float) -> Trial:
    """A strong Wolfe point, or else the lowest one with enough decrease."""
    low, high, length = start, None, min(first, longest)
    for _ in range(MAX_TRIALS):
        value, gradient = objective(x + length * direction)
        trial = Trial(length, value, gradient @ direction, gradient)
        if value >= low.value or value > start.value + 1e-4 * length * start.slope:
            high = trial
        elif abs(trial.slope) <= -0.9 * start.slope or (length >= longest and trial.slope < 0):
            return trial
        elif trial.slope * (low.length - length) < 0:
            low, high = trial, low
        elif high:
            low = trial
        else:
            rise = trial.slope - low.slope
            root = length - trial.slope * (length - low.length) / rise if rise > 0 else 4 * length
            low, length = trial, min(longest, max(1.2 * length, min(10 * length, root)))
            continue
        length = _cubic_minimum(low, high)
    return low


def _cubic_minimum(low: Trial, high: Trial) -> float:
    width = high.length - low.length
    a, b, rise = low.slope * width, high.slope * width, high.value - low.value
    theta = a + b - 3 * rise
    root = np.sqrt(theta**2 - a * b)
    share = 1 - (b + root - theta) / (b - a + 2 * root)
    if not 0 < share < 1:
        share = -a / (2 * (rise - a))
    return low.length + float(np.clip(share, 0.1 if low.length else 0.01, 0.9)) * width


def _models(work: Helmholtz) -> tuple[Any, Any]:
    x, z = np.meshgrid(np.arange(work.nx), np.arange(work.nz), indexing="ij")
    distance = np.stack([np.hypot(x - across * work.nx, z - work.nz / 2) for across in (0.3, 0.7)]) * work.spacing
    start = np.multiply.outer([work.vp, work.rho], np.ones_like(x))
    return start * np.exp(work.contrast * np.exp(-0.5 * (distance / work.sigma) ** 2)), start


def _observed(mesh: Mesh, truth: Any) -> dict[int, Any]:
    return {f: Frequency(mesh, f, truth).data(truth) for f in range(mesh.work.lowest, mesh.work.highest + 1)}


def spectra(work: Helmholtz) -> Job:
    def run() -> Outcome:
        data = np.array(list(_observed(Mesh(work), _models(work)[0]).values())).T
        return Outcome(np.stack([data.real, data.imag], axis=-1))

    return run


def inversion(work: Helmholtz) -> Job:
    truth, start = _models(work)
    mesh = Mesh(work)
    observed = _observed(mesh, truth)

    def stage(hertz: int, model: Any, misfits: list[float]) -> Any:
        frequency = Frequency(mesh, hertz, model)

        def objective(x: Any) -> tuple[float, Any]:
            value, gradient = frequency.misfit(model * np.exp(x.reshape(model.shape)), observed[hertz])
            misfits.append(value)
            return value, gradient.ravel()

        return model * np.exp(lbfgs(objective, np.zeros(model.size), work.iterations).reshape(model.shape))

    def run() -> Outcome:
        model = start
        misfits: list[float] = []
        for hertz in observed:
            model = stage(hertz, model, misfits)
        return Outcome(np.log(model / truth), {"evaluations": len(misfits)})

    return run


if __name__ == "__main__":
    version = f"{scipy.__version__} on NumPy {np.__version__}"
    serve(version, Helmholtz, {"spectra": spectra, "inversion": inversion})
