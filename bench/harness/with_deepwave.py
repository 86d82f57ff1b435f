"""Deepwave as a contender. Its arrays are [z][x], which puts the long axis innermost."""

import math
import warnings
from importlib.metadata import version
from typing import Any

import deepwave
import torch

from . import marmousi
from .protocol import Job, Outcome, serve
from .work import Stepping

# Deepwave divides the time step if c dt √2 / h exceeds 0.6, although order 4 is stable up to 6/7. Naming a lower speed
# than the model's prevents that; it otherwise only scales the PML.
COURANT = 0.59
# Residuals in physical units are small enough to risk underflow in floats; a power of two rounds nothing.
AMPLITUDE = 2.0**30


class Shot:
    def __init__(self, work: Stepping) -> None:
        self.work = work
        self.truth, self.start = torch.tensor(marmousi.models(work)).float().transpose(2, 3).contiguous()
        self.rate = torch.tensor(AMPLITUDE * marmousi.volume_rate(work)).float().reshape(1, 1, -1)
        self.source = torch.tensor(marmousi.source(work)).flip(1)[None]
        self.receivers = torch.tensor(marmousi.receivers(work)).flip(1)[None]
        self.speed = COURANT * work.spacing / (work.dt * math.sqrt(2))
        if deepwave.common.cfl_condition_n([work.spacing] * 2, work.dt, self.speed)[1] != 1:
            raise ValueError("Deepwave would divide the time step, and so do more work than the others")

    def traces(self, model: Any) -> Any:
        work = self.work
        shared = {
            "grid_spacing": work.spacing,
            "dt": work.dt,
            "source_locations_p": self.source,
            "accuracy": 4,
            "pml_width": work.boundary,
            "pml_freq": work.peak,
            "max_vel": self.speed,
            "model_gradient_sampling_interval": work.gradient_interval,
        }
        if work.physics == "acoustic":
            outputs = deepwave.acoustic(
                *model, source_amplitudes_p=self.rate, receiver_locations_p=self.receivers, **shared
            )
            return outputs[-3][0]
        lamb, mu, buoyancy = deepwave.common.vpvsrho_to_lambmubuoyancy(*model)
        # The elastic source is a rate of pressure.
        pressure = self.rate * (lamb + mu)[tuple(self.source[0, 0])]
        outputs = deepwave.elastic(
            lamb, mu, buoyancy, source_amplitudes_p=pressure, receiver_locations_y=self.receivers, **shared
        )
        return outputs[-2][0]


def forward(work: Stepping) -> Job:
    shot = Shot(work)
    return lambda: Outcome(shot.traces(shot.truth).numpy() / AMPLITUDE)


def gradient(work: Stepping) -> Job:
    shot = Shot(work)
    observed = shot.traces(shot.truth)

    def run() -> Outcome:
        model = shot.start.clone().requires_grad_()
        (0.5 * work.dt * (shot.traces(model) - observed).square().sum()).backward()
        relative = model.grad.double() * shot.start / AMPLITUDE**2
        return Outcome(relative.transpose(1, 2).numpy())

    return run


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    warnings.filterwarnings("ignore", message=".*max_vel.*")
    serve(f"{version('deepwave')} on PyTorch {version('torch')}", Stepping, {"forward": forward, "gradient": gradient})
