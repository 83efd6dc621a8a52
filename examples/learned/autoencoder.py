"""Trains two small autoencoders for CSI, and sets them beside enhanced Type II at equal bits."""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn

import csiloop

SCENARIO = "nr-fdd"
# MU-MIMO at rank 1, where the precoder's accuracy matters most, and one layer is the whole PMI.
SETTINGS = {"scheduler.mode": "mu", "feedback.max_rank": 1, "feedback.reporting": "aperiodic",
            "scheduler.mcs_table": 2}
SUBBANDS, PORTS = 13, 32
FEATURES, WIDTH = 24, 384
# For each combination of enhanced Type II, the bits of its PMI in this cell.
BITS = {1: 62, 6: 278}
FIGURES = {"downlink.throughput_bps": ("Mbit/s", 1e-6), "feedback.layer_sgcs.0.held.mean": ("SGCS", 1),
           "feedback.pmi_bits_per_report": ("PMI bits", 1)}


class Autoencoder(nn.Module):
    """Each value of the code takes one of four levels, and so two bits."""

    def __init__(self, bits: int) -> None:
        super().__init__()
        self.bits = bits
        self.encoder = nn.Sequential(
            nn.Linear(2 * PORTS, FEATURES), nn.Flatten(), nn.Linear(SUBBANDS * FEATURES, WIDTH), nn.GELU(),
            nn.Linear(WIDTH, bits // 2), nn.BatchNorm1d(bits // 2, affine=False))
        self.decoder = nn.Sequential(
            nn.Linear(bits // 2, WIDTH), nn.GELU(), nn.Linear(WIDTH, SUBBANDS * FEATURES),
            nn.Unflatten(1, (SUBBANDS, FEATURES)), nn.Linear(FEATURES, 2 * PORTS))

    def code(self, vectors: Tensor) -> Tensor:
        """Values from 0 to 3, before rounding."""
        values: Tensor = self.encoder(torch.view_as_real(vectors).flatten(2) * PORTS**0.5)
        return (values + 1.5).clamp(-0.49, 3.49)

    def expand(self, levels: Tensor) -> Tensor:
        return torch.view_as_complex(self.decoder(levels - 1.5).unflatten(2, (PORTS, 2)))

    # csiloop calls these two. The levels are Gray coded.

    @torch.no_grad()
    def encode(self, vectors: NDArray[np.complex64]) -> NDArray[Any]:
        levels = self.code(aligned(torch.from_numpy(vectors))).round().numpy()
        return np.concatenate([levels >= 2, (levels == 1) | (levels == 2)], axis=1)

    @torch.no_grad()
    def decode(self, bits: NDArray[np.uint8]) -> NDArray[Any]:
        high, low = np.split(bits, 2, axis=1)
        return self.expand(torch.from_numpy(2 * high + (high ^ low)).float()).numpy()


def aligned(vectors: Tensor) -> Tensor:
    """An eigenvector's phase is free. This turns each subband's towards the strongest beam, which makes them alike."""
    beams = torch.fft.fft2(vectors.reshape(-1, SUBBANDS, 2, 8, 2)).flatten(2)
    strongest = beams.abs().square().sum(1, keepdim=True).argmax(2, keepdim=True)
    return vectors * torch.exp(-1j * beams.take_along_dim(strongest, 2).angle())


def sgcs(true: Tensor, decoded: Tensor) -> Tensor:
    """The mean squared cosine between unit vectors and others."""
    return ((true.conj() * decoded).sum(2).abs().square() / decoded.abs().square().sum(2)).mean()


def train(vectors: NDArray[np.complex64], bits: int, steps: int) -> Autoencoder:
    torch.manual_seed(0)
    samples = aligned(torch.from_numpy(vectors.reshape(-1, SUBBANDS, PORTS)))
    model = Autoencoder(bits)
    optimiser = torch.optim.AdamW(model.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, max_lr=3e-3, total_steps=steps)
    for _ in range(steps):
        batch = samples[torch.randint(len(samples), (128,))]
        code = model.code(batch)
        # Rounding has no gradient, so the backward pass skips it.
        loss = -sgcs(batch, model.expand(code + (code.round() - code).detach()))
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        optimiser.step()
        schedule.step()
    return model.eval()


def compare(model: Autoencoder, combination: int, error_rate: str, seeds: int, duration: str) -> None:
    """Prints each figure of both schemes, and their difference seed by seed, with its 95% interval."""
    table = csiloop.sweep(
        SCENARIO, {**SETTINGS, "feedback.bit_error_rate": error_rate, "duration": duration}, seeds=seeds,
        curves={"eType II": {"feedback.codebook": "nr-etype2", "feedback.param_combination": combination},
                "autoencoder": {"codec": model}})
    means = csiloop.SweepResult(table.attrs["folder"]).means
    print(f"Combination {combination}, bit error rate {error_rate}")
    for figure, (name, scale) in FIGURES.items():
        standard, learned = means[means["figure"] == figure].to_dict("records")
        margin = learned["difference_high"] - learned["difference"]
        print(f"  {name:8} eType II {scale * standard['mean']:7.3f}, autoencoder {scale * learned['mean']:7.3f}: "
              f"{scale * learned['difference']:+.3f} ± {scale * margin:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only show that it works")
    quick = parser.parse_args().quick
    data = csiloop.dataset(SCENARIO, {**SETTINGS, "duration": "1s"}, seeds=2 if quick else 500, channels=False)
    for combination, bits in list(BITS.items())[: 1 if quick else None]:
        model = train(data.eigenvectors, bits, steps=300 if quick else 10_000)
        for error_rate in ["0"] if quick else ["0", "1%"]:
            compare(model, combination, error_rate, seeds=2 if quick else 5, duration="40ms" if quick else "300ms")


if __name__ == "__main__":
    main()
