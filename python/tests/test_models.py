"""Learned codecs and predictors, through the real nodes."""

import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from support import PACKAGE

import csiloop

SMALL = {"ue.per_cell": 4, "bs.antennas": 8, "bs.rows": 1, "feedback.max_rank": 2, "feedback.reporting": "aperiodic",
         "warmup": "60ms", "duration": "100ms"}
SUBBANDS, PORTS = 13, 8


def run(settings: dict[str, Any], **arguments: Any) -> csiloop.Result:
    arguments.setdefault("options", ["--in-process"])
    return csiloop.run("nr-fdd", {**SMALL, **settings}, progress=False, **arguments)


def throughput(result: csiloop.Result) -> float:
    return float(result.summary["downlink"]["throughput_bps"])


class Floats:
    """Passes the eigenvectors through unchanged."""

    bits = SUBBANDS * PORTS * 64

    def encode(self, vectors: Any) -> Any:
        return np.unpackbits(vectors.reshape(len(vectors), -1).view(np.uint8), axis=1)

    def decode(self, bits: Any) -> Any:
        return np.packbits(bits, axis=1).view(np.complex64).reshape(len(bits), SUBBANDS, PORTS)


class FirstPort:
    """Tells nothing. It notes what it is given."""

    bits = 3

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def setup(self, link: csiloop.Link) -> None:
        self.role = link.role
        (self.folder / f"{link.role}.json").write_text(json.dumps(vars(link)))

    def encode(self, vectors: Any) -> Any:
        print("what a model prints must not reach the pipe")
        with open(self.folder / "vectors.bin", "ab") as file:
            vectors.tofile(file)
        return np.zeros((len(vectors), self.bits))

    def decode(self, bits: Any) -> Any:
        with open(self.folder / f"{self.role}.sizes", "a") as file:
            print(len(bits), file=file)
        return np.broadcast_to(np.eye(PORTS)[0], (len(bits), SUBBANDS, PORTS))


def test_unchanged_eigenvectors_give_the_throughput_of_ideal() -> None:
    learned = run({}, codec=Floats())
    assert throughput(learned) == pytest.approx(throughput(run({"feedback.codebook": "ideal"})), rel=0.01)
    assert learned.summary["feedback"]["layer_sgcs"][0]["sent"]["mean"] > 0.99
    assert run({}, codec=Floats(), options=["--ue-processes=2"]).summary["digest"] == learned.summary["digest"]


def test_a_codec_gets_the_link_the_datasets_vectors_and_all_ues_at_once(tmp_path: Path) -> None:
    settings = {**SMALL, "feedback.period": "1ms", "feedback.delay": "7ms", "feedback.max_rank": 1}
    run(settings, codec=FirstPort(tmp_path), seed=10**12 + 5)
    for role in ("ue", "bs"):
        link = json.loads((tmp_path / f"{role}.json").read_text())
        assert (link["period_s"], link["delay_s"], link["step_s"], link["ports"]) == (0.001, 0.007, 0.001, PORTS)
    assert set((tmp_path / "ue.sizes").read_text().split()) == {"4"}
    # The first reports are on subframe 1, and are encoded twice.
    given = np.fromfile(tmp_path / "vectors.bin", np.complex64).reshape(-1, 4, SUBBANDS, PORTS)
    data = csiloop.dataset("nr-fdd", settings, seeds=1, seed=5, every="50ms")
    assert np.array_equal(data.eigenvectors[:, 1, 0], given[50])
    assert data.channels is not None
    rows = data.channels.reshape(4, 2, SUBBANDS, -1, PORTS)
    strongest = np.linalg.svd(rows)[2][..., 0, :].conj()
    assert np.mean(np.abs((strongest.conj() * data.eigenvectors[:, :, 0]).sum(-1)) ** 2) > 0.995
    assert np.abs(data.eigenvectors[..., 0].imag).max() < 1e-6
    wideband = csiloop.dataset("nr-fdd", {**settings, "feedback.pmi_format": "wideband"}, seeds=1, channels=False)
    assert wideband.eigenvectors.shape == (4, 1, 1, 1, PORTS)


def test_the_cqi_assumes_the_decoded_precoder_unless_told_otherwise(tmp_path: Path) -> None:
    def cqi(settings: dict[str, Any]) -> float:
        return float(run({"feedback.max_rank": 1, "ue.snr": "-5dB", **settings},
                         codec=FirstPort(tmp_path)).summary["feedback"]["median_cqi"])

    assert cqi({}) + 2 <= cqi({"feedback.cqi_precoder": "eigenvectors"})


class Hold:
    def predict(self, history: Any, periods_ahead: Any) -> Any:
        return history[:, [-1] * len(periods_ahead)]


class Line:
    def predict(self, history: Any, periods_ahead: Any) -> Any:
        return np.stack([history[:, -1] + ahead * (history[:, -1] - history[:, -2]) for ahead in periods_ahead], axis=1)


def test_a_predictor_has_the_error_that_theory_gives_it() -> None:
    def nmse_db(**arguments: Any) -> float:
        settings = {"channel": "{model: rayleigh}", "ue.speed": "5km/h", "feedback.prediction_horizon": "10ms",
                    "duration": "500ms"}
        return float(run(settings, **arguments).summary["feedback"]["prediction_nmse_db"])

    def correlation(lag_s: float) -> float:
        """Clarke's, at 2 GHz."""
        return float(np.cos(2 * np.pi * 5 / 3.6 * 2e9 / 299792458 * lag_s * np.cos(np.linspace(0, np.pi, 999))).mean())

    times, weights = np.array([0.01, 0, -0.005]), np.array([-1, 3, -2])
    expected = weights @ np.vectorize(correlation)(times[:, None] - times) @ weights
    assert nmse_db(predictor=Line()) == pytest.approx(10 * np.log10(expected), abs=0.7)
    assert nmse_db(predictor=Hold()) == nmse_db()


class Raises(Floats):
    def encode(self, vectors: Any) -> Any:
        raise ValueError("my own words")


class Hangs(Floats):
    def decode(self, bits: Any) -> Any:
        time.sleep(600)


class Flat(Floats):
    def decode(self, bits: Any) -> Any:
        return super().decode(bits).reshape(len(bits), -1)


class Soft(Floats):
    def encode(self, vectors: Any) -> Any:
        return super().encode(vectors) * 0.5


class Dropout(Floats):
    def decode(self, bits: Any) -> Any:
        return super().decode(bits) * np.random.default_rng().integers(2, size=(SUBBANDS, PORTS))


class Training(Floats):
    training = True

    def eval(self) -> None:
        self.training = False


class FailsAtBs(Floats):
    def setup(self, link: csiloop.Link) -> None:
        self.scale = np.nan if link.role == "bs" else 1

    def decode(self, bits: Any) -> Any:
        return super().decode(bits) * self.scale


@pytest.mark.parametrize(("codec", "words"), [
    (Raises(), r"(?s)in encode\s+raise ValueError.*my own words"),
    (Hangs(), r"(?s)test_models.py\", line \d+ in decode.*no answer within"),
    (Flat(), r"(?m)^the UE's model gave up: decode returned shape \(\d, 104\); expected \(\d, 13, 8\)$"),
    (Soft(), "encode returned 0.5; expected only zeros and ones"),
    (FailsAtBs(), r"(?m)^the BS's model [^()]* zero or not finite[^()]*$"),
    (Dropout(), "decode gave two answers to the same input"),
    (Training(), r"Training is in training mode; call its eval\(\)"),
    (Floats, "give an instance"),
    (Hold(), "Hold lacks bits and encode and decode"),
])
def test_a_faulty_model_is_named(codec: Any, words: str) -> None:
    with pytest.raises(csiloop.CsiloopError, match=words):
        run({}, codec=codec, timeout=4 if isinstance(codec, Hangs) else None)


def test_curves_have_their_own_models(tmp_path: Path) -> None:
    curves: dict[str, Any] = {
        "ideal": {"feedback.codebook": "ideal"}, "floats": {"codec": Floats()}, "none": {"codec": FirstPort(tmp_path)}}
    table = csiloop.sweep("nr-fdd", SMALL, curves=curves, seeds=1, progress=False)
    bps = dict(zip(table["curve"], table["downlink.throughput_bps"]))
    assert bps["floats"] == pytest.approx(bps["ideal"], rel=0.01)
    assert bps["none"] < 0.8 * bps["ideal"]


def test_the_example_runs() -> None:
    example = PACKAGE.parent / "examples" / "learned" / "autoencoder.py"
    printed = subprocess.run([sys.executable, example, "--quick"], env={**os.environ, "PYTHONPATH": str(PACKAGE)},
                             check=True, capture_output=True, text=True).stdout
    assert re.search(r"PMI bits +eType II +6\d\.\d+, autoencoder +62\.000", printed)
    # A vector drawn at random has 1/32.
    assert float(re.findall(r"SGCS.*autoencoder +([\d.]+)", printed)[0]) > 0.1
