"""Data to train on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from csiloop.arguments import PathLike, Settings
from csiloop.commands import channel

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Dataset:
    """The first two axes of both arrays are the UEs of one seed after those of another, and the time."""

    eigenvectors: NDArray[np.complex64]
    """[ue, time, layer, subband, port], exactly as a codec gets them in a run."""
    channels: NDArray[np.complex64] | None
    """[ue, time, frequency, rx, tx], without any error of estimation."""


def dataset(
    scenario: PathLike = "nr-fdd",
    settings: Settings | None = None,
    *,
    seeds: int = 10,
    seed: int | None = None,
    every: str = "100ms",
    channels: bool = True,
) -> Dataset:
    """Samples each UE of so many seeds once in `every`, over the scenario's `duration`.

    10**12 is added to each seed, so that no run meets these channels by accident. Another `seed` gives a test set.
    """
    options = ["--training", f"--every={every}"]
    return Dataset(
        channel(scenario, settings, seed=seed, seeds=seeds, options=[*options, "--eigenvectors"]),
        channel(scenario, settings, seed=seed, seeds=seeds, options=options) if channels else None)
