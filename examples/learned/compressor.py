"""A two-stage k-means quantiser of rank-1 precoders, for csiloop's feedback.mode external."""

import argparse
import json
import signal
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Message = dict[str, Any]

GROUP_BITS = 4
BEAM_BITS = 3
CQI_BITS = 4
ROUNDS = 30


def strongest(rows: Array) -> Array:
    """The unit vector w that maximises |rows w|, for rows of shape [..., row, port]."""
    vectors: Array = np.linalg.eigh(rows.conj().swapaxes(-1, -2) @ rows)[1]
    return vectors[..., -1]


def choose(scores: Array) -> tuple[Array, Array]:
    """Each report's best group, and its best beam on each subband, from scores [report, subband, group, beam]."""
    groups = scores.max(axis=3).sum(axis=1).argmax(axis=1)
    return groups, scores[np.arange(len(groups)), :, groups].argmax(axis=2)


def train(channels: Array, subbands: int) -> Array:
    """Lloyd's algorithm on channels [ue, time, frequency, rx, port]. Returns beams [group, beam, port]."""
    h = channels.reshape(-1, *channels.shape[2:])
    ports = h.shape[-1]
    bands = np.array_split(h, subbands, axis=1)
    targets = np.stack([strongest(band.reshape(len(h), -1, ports)) for band in bands], axis=1).conj()
    # Each group starts as the eigenvectors of one report.
    rng = np.random.default_rng(0)
    starts = rng.choice(len(h), (2**GROUP_BITS, 1), replace=False)
    beams: Array = targets[starts, np.arange(2**BEAM_BITS) * subbands // 2**BEAM_BITS].conj()
    for _ in range(ROUNDS):
        scores = np.abs(targets @ beams.reshape(-1, ports).T) ** 2
        groups, chosen = choose(scores.reshape(len(h), subbands, *beams.shape[:2]))
        for group, beam in np.ndindex(beams.shape[:2]):
            members = targets[(groups[:, None] == group) & (chosen == beam)]
            if len(members):
                beams[group, beam] = strongest(members)
    return beams


def level(hello: Message, sinr: Array) -> int:
    """The highest CQI whose threshold these linear SINRs reach, once averaged through its information curve."""
    for cqi in range(len(hello["cqi_thresholds_db"]), 0, -1):
        values = np.append(sinr, 10 ** (hello["cqi_thresholds_db"][cqi - 1] / 10))
        if hello["cqi_curves"]:
            curve = hello["cqi_curves"][cqi - 1]
            bits = np.interp(values, curve["sinr"], curve["bits"])
        else:
            bits = np.log2(1 + values)
        if bits[:-1].mean() >= bits[-1]:
            return cqi
    return 0


def encode(beams: Array, hello: Message, request: Message) -> Message:
    """Picks the beams with the highest rate, and the CQIs that their effective SINRs reach."""
    h = np.array(request["h"]) @ np.array([1, 1j])
    gains = (np.abs(h @ beams.reshape(-1, beams.shape[-1]).T) ** 2).sum(axis=1)
    sinrs = (gains / request["noise"]).reshape(len(h), *beams.shape[:2])
    bands = np.split(sinrs, np.cumsum(hello["subband_samples"])[:-1])
    scores = np.stack([np.log2(1 + band).mean(axis=0) for band in bands])
    groups, chosen = choose(scores[None])
    cqi = np.array([level(hello, band[:, groups[0], beam]) for band, beam in zip(bands, chosen[0], strict=True)])
    fields = [(groups, GROUP_BITS), (chosen[0], BEAM_BITS), (cqi, CQI_BITS)]
    return {"bits": "".join(f"{value:0{width}b}" for values, width in fields for value in values)}


def decode(beams: Array, hello: Message, request: Message) -> Message:
    """Every bit string spells valid indices, so a corrupted report just gives other beams."""

    def numbers(bits: str, width: int) -> list[int]:
        return [int(bits[first : first + width], 2) for first in range(0, len(bits), width)]

    pmi, cqi = request["bits"][: hello["pmi_bits"]], request["bits"][hello["pmi_bits"] :]
    w = beams[int(pmi[:GROUP_BITS], 2)][numbers(pmi[GROUP_BITS:], BEAM_BITS)][..., None]
    return {"rank": 1, "precoders": np.stack([w.real, w.imag], axis=-1).tolist(), "cqi": numbers(cqi, CQI_BITS)}


def greet(beams: Array, hello: Message) -> Message:
    """Refuses a scenario that does not fit the model."""
    subbands = len(hello["subband_samples"])
    needs = {
        "version": 1,
        "ports": beams.shape[-1],
        "ranks": [1],
        "ri_bits": 0,
        "pmi_bits": GROUP_BITS + BEAM_BITS * subbands,
        "cqi_bits": CQI_BITS * subbands,
    }
    wrong = [f"{key} must be {value}, not {hello[key]}" for key, value in needs.items() if hello[key] != value]
    return {"error": "; ".join(wrong)} if wrong else {}


def serve(beams: Array) -> None:
    """Answers each line of standard input until it ends."""
    hello: Message = {}
    for line in sys.stdin:
        request = json.loads(line)
        if request["type"] == "hello":
            hello = request
            answer = greet(beams, hello)
        else:
            answer = (encode if request["type"] == "encode" else decode)(beams, hello, request)
        print(json.dumps({"id": request["id"], **answer}), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    training = commands.add_parser("train", help="learn beams from the file of 'csiloop channel export'")
    training.add_argument("channels")
    training.add_argument("beams")
    training.add_argument("--subbands", type=int, default=10)
    commands.add_parser("serve", help="answer a csiloop node").add_argument("beams")
    arguments = parser.parse_args()
    # Ctrl-C reaches this process too, and needs no traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if arguments.command == "train":
        np.save(arguments.beams, train(np.load(arguments.channels), arguments.subbands))
    else:
        serve(np.load(arguments.beams))


if __name__ == "__main__":
    main()
