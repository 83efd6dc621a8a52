#!/usr/bin/env python3
"""A csiloop UE host with a streamed channel, for any codebook that comes as a table."""

import argparse
import functools
import hmac
import math
import os
import re
import socket
import sys
import time
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import nr
import wire
from nr import Complex
from wire import Message, require, supported, width_bits

Real = NDArray[np.float64]
Fields = list[tuple[int, int]]  # value, width in bits

# For each mode: whether it has a PMI for each subband, and whether it has a CQI for each.
MODES = {"subband": (True, True), "wideband": (False, False), "pusch-3-1": (False, True), "pusch-1-2": (True, False),
         "nr": (False, False)}
FEATURES = ["FEATURE_TABLE_CODEBOOKS", "FEATURE_SEVERAL_UES", "FEATURE_RESTRICTION", "FEATURE_LABELLING",
            "FEATURE_SUBBAND_GROUPS", "FEATURE_SCHEME_CHANGE", "FEATURE_NR_CARRIER", "FEATURE_PREDICTION"]
# Where a CqiCurve gives I: at 0, and at 2^(e - 10) (1 + j / 8) up to 2^10.
CURVE_SINRS = np.array([0.0] + [2.0 ** (k // 8 - 10) * (1 + k % 8 / 8) for k in range(161)])
CONNECT_S = 5.0
MAX_UES = 4096
RETRY_S = 0.05


class CqiTable:
    def __init__(self, config: Message) -> None:
        thresholds_db = np.array(config.cqi_thresholds_db)
        supported(len(thresholds_db) == 15 and np.isfinite(thresholds_db).all(), "there must be 15 CQI thresholds")
        self.curves = [(curve.beta, np.array(curve.bits)) for curve in config.cqi_curves]
        supported(len(self.curves) in (0, 15) and all(beta > 0 and len(bits) == 162 for beta, bits in self.curves),
                  "there must be no CQI curves, or 15 with a positive beta and 162 points")
        self.needed = [self._bits(k + 1, 10 ** (thresholds_db[k:k + 1] / 10)) for k in range(15)]

    def cqi(self, sinr: Real) -> int:
        """The highest level that these linear SINRs reach. I rises, so comparing values of I saves inverting it."""
        for level in range(15, 0, -1):
            if self._bits(level, sinr) >= self.needed[level - 1]:
                return level
        return 0

    def _bits(self, level: int, sinr: Real) -> float:
        if not self.curves:
            return float(np.log2(1 + sinr).mean())
        beta, bits = self.curves[level - 1]
        return float(np.interp(sinr / beta, CURVE_SINRS, bits).mean())


def mmse_sinr(h: Complex, w: Complex) -> Real:
    """1 / [G^-1]_kk - 1 with G = I + W^H H^H H W, for unit noise. [..., rx, port], [..., port, layer]: [..., layer]."""
    f = h @ w
    g = np.eye(w.shape[-1]) + f.conj().swapaxes(-1, -2) @ f
    sinr: Real = np.maximum(1 / np.linalg.inv(g).diagonal(axis1=-2, axis2=-1).real - 1, 0)
    return sinr


class Rank:
    """A CodebookRank, with its indices arranged as [W1, W2]."""

    def __init__(self, table: Message, ports: int) -> None:
        self.rank: int = table.rank
        self.fields = table.fields
        self.shape = [field.values for field in table.fields]
        size = math.prod(self.shape)
        values = np.array(table.precoders)
        supported(0 < len(values) == 2 * size * ports * self.rank and np.isfinite(values).all(),
                  f"the precoders of rank {self.rank} do not fit its fields and {ports} ports")
        supported(all(not f.labels or len(f.labels) == f.values and max(f.labels) < 1 << width_bits(f.values)
                      for f in table.fields), f"the labels of rank {self.rank} do not fit its fields")
        self.precoders = values.view(np.complex128).reshape(size, ports, self.rank)
        self.forbidden = sorted(set(table.forbidden))
        supported(len(self.forbidden) < size and all(index < size for index in self.forbidden),
                  f"the restriction of rank {self.rank} is out of range or leaves nothing")
        wideband_first = sorted(range(len(self.shape)), key=lambda k: not table.fields[k].wideband)
        w1_values = math.prod(field.values for field in table.fields if field.wideband)
        self.indices = np.arange(size).reshape(self.shape).transpose(wideband_first).reshape(w1_values, -1)

    def search(self, h: Complex, groups: list[slice]) -> list[int]:
        """The index with the best sum rate for each group of samples, all with the same W1."""
        scores = np.array([np.log2(1 + mmse_sinr(h[group, None], self.precoders)).sum(axis=(0, 2)) for group in groups])
        scores[:, self.forbidden] = -np.inf
        scores = scores[:, self.indices]  # [group, W1, W2]
        w1 = scores.max(axis=2).sum(axis=0).argmax()
        return [int(self.indices[w1, w2]) for w2 in scores[:, w1].argmax(axis=1)]

    def pmi_fields(self, indices: list[int]) -> Fields:
        """W1 once, and then W2 for each index."""
        def part(index: int, wideband: bool) -> Fields:
            digits = [index // math.prod(self.shape[k + 1:]) % values for k, values in enumerate(self.shape)]
            return [(field.labels[digit] if field.labels else digit, width_bits(field.values))
                    for field, digit in zip(self.fields, digits) if field.wideband == wideband]
        return part(indices[0], True) + [field for index in indices for field in part(index, False)]


class Choice(NamedTuple):
    promised_bits: float
    fields: Fields


class Scheme:
    """Turns a channel into the fields of a report (docs/feedback.md, docs/lte-modes.md, and TS 38.212 for NR)."""

    def __init__(self, scheme: Message, config: Message, carrier: nr.Carrier, cqis: CqiTable) -> None:
        supported(scheme.mode in MODES, f"mode {scheme.mode} is not implemented")
        supported(scheme.table and scheme.codebook != "svd-4x2-7bit", f"codebook {scheme.codebook} has its own search")
        supported(not scheme.prediction.predictor, f"predictor {scheme.prediction.predictor} is not implemented")
        lacking = wire.scheme_features(scheme, carrier.slots_per_ms) - set(FEATURES)
        supported(not lacking, f"not implemented: {', '.join(sorted(lacking))}")
        supported([table.rank for table in scheme.table] == sorted(set(scheme.ranks)), "the table has other ranks")
        self.on_request: bool = scheme.mode.startswith("pusch-")
        self.period_subframes: int = scheme.period_subframes
        supported(self.on_request or self.period_subframes > 0, "the period is 0")
        self.ranks = [Rank(table, config.ports) for table in scheme.table]
        self.cqis, self.efficiency, self.message = cqis, carrier.efficiency, scheme
        supported(scheme.mode != "nr" or carrier.is_nr and scheme.HasField("nr_report"),
                  "mode nr needs an NrCarrier and an NrReport")
        edges = [0, *np.cumsum(config.grid.subband_samples)]
        subbands = len(edges) - 1

        def groups(per_subband: bool, key: str) -> list[slice]:
            text = scheme.mode_parameters.get(key, "1")
            supported(text.isdecimal() and len(text) < 10 and int(text) > 0, f"{key} is {text}")
            step = int(text) if per_subband else subbands
            return [slice(edges[k], edges[min(k + step, subbands)]) for k in range(0, subbands, step)]
        self.pmi_groups = groups(MODES[scheme.mode][0], "subbands_per_pmi")
        self.cqi_groups = groups(MODES[scheme.mode][1], "subbands_per_cqi")
        self.has_diffs: bool = scheme.mode == "pusch-3-1"

    def report(self, h: Complex) -> Fields:
        """h is [sample, rx, port], scaled to unit noise. max() keeps the first, so the lower rank wins a tie."""
        return max((self._choose(rank, h) for rank in self.ranks), key=lambda choice: choice.promised_bits).fields

    def _choose(self, rank: Rank, h: Complex) -> Choice:
        indices = rank.search(h, self.pmi_groups)
        sinr = np.concatenate([mmse_sinr(h[group], rank.precoders[i]) for group, i in zip(self.pmi_groups, indices)])
        if self.message.mode == "nr":
            return self._one_part(rank, indices, sinr)
        two_codewords = self.on_request and rank.rank > 1
        promised_bits = 0.0
        cqi_fields: Fields = []
        for codeword in np.hsplit(sinr, [rank.rank // 2]) if two_codewords else [sinr]:
            cqis = [self.cqis.cqi(codeword[group]) for group in self.cqi_groups]
            if self.has_diffs:
                whole = self.cqis.cqi(codeword)
                cqi_fields += [(whole, 4)] + [(3 if cqi < whole else min(cqi - whole, 2), 2) for cqi in cqis]
            else:
                cqi_fields += [(cqi, 4) for cqi in cqis]
            promised_bits += sum(self.efficiency[cqi] * codeword[g].size for cqi, g in zip(cqis, self.cqi_groups))
        if self.on_request:
            ri = rank.rank - 1, width_bits(min(h.shape[1:]))
            return Choice(promised_bits, [ri] + cqi_fields + rank.pmi_fields(indices))
        ri = self.ranks.index(rank), width_bits(len(self.ranks))
        return Choice(promised_bits, [ri] + rank.pmi_fields(indices) + cqi_fields)

    def _one_part(self, rank: Rank, indices: list[int], sinr: Real) -> Choice:
        """RI, LI, padding, PMI and CQIs. The LI is the strongest layer of the codeword with the higher CQI."""
        codewords = [sinr[:, layers] for layers in nr.codewords(rank.rank)]
        cqis = [self.cqis.cqi(codeword) for codeword in codewords]
        li_bits, varying = nr.li_bits(self.message, rank.rank), nr.varying_bits(self.message)
        li = int(codewords[cqis.index(max(cqis))].sum(axis=0).argmax()) if li_bits else 0
        head = [(self.ranks.index(rank), width_bits(len(self.ranks))), (li, li_bits),
                (0, max(varying.values()) - varying[rank.rank])]
        return Choice(sum(self.efficiency[cqi] * codeword.size for cqi, codeword in zip(cqis, codewords)),
                      head + rank.pmi_fields(indices) + [(cqi, 4) for cqi in cqis])


def pack(fields: Fields) -> tuple[bytes, int]:
    """The bytes and the number of bits, with the first bit sent as the most significant."""
    number = count = 0
    for value, width in fields:
        number, count = number << width | value, count + width
    return (number << -count % 8).to_bytes((count + 7) // 8, "big"), count


class Host:
    def __init__(self, config: Message) -> None:
        supported(config.ports and min(config.grid.subband_samples, default=0), "there are no ports or no samples")
        self.config, self.carrier = config, nr.Carrier(config)
        cqis = CqiTable(config)
        # A scheme is built when a UE needs it, since the list may also hold those of other hosts' UEs.
        self.scheme = functools.cache(lambda position: Scheme(config.schemes[position], config, self.carrier, cqis))
        self.ues = {ue.ue: ue for ue in config.ues}
        for ue in config.ues:
            supported(ue.antennas and ue.scheme < len(config.schemes), f"UE {ue.ue} has no antennas or no scheme")
            supported(not ue.measures_ahead, "not implemented: FEATURE_MEASURE_AHEAD")
            supported(not ue.correlation_window_subframes, "not implemented: FEATURE_CORRELATION")
            supported(not ue.report_code_rate, "not implemented: FEATURE_LTE_CODING")
            supported(not ue.nr_report_code_rate, "not implemented: FEATURE_NR_CODING")
            supported(not ue.HasField("uplink"), "not implemented: FEATURE_UPLINK")
        self.first_plan = {ue.ue: (ue.first_report_subframe, self.scheme(ue.scheme)) for ue in config.ues}
        # For each UE, the first report subframe and the scheme of each change in this drop, in rising order.
        self.plans: dict[int, list[tuple[int, Scheme]]] = {}

    def answer(self, downlink: Message) -> Message:
        now = downlink.subframe
        if now == 0:
            self.plans = {ue: [entry] for ue, entry in self.first_plan.items()}
        for change in downlink.changes:
            require(change.ue in self.ues and change.scheme < len(self.config.schemes),
                    "a change has an unknown UE or scheme")
            kept = [entry for entry in self.plans[change.ue] if entry[0] < change.first_report_subframe]
            self.plans[change.ue] = kept + [(change.first_report_subframe, self.scheme(change.scheme))]
        require(self.ues.keys() >= set(downlink.csi_requests), "a CSI request names another host's UE")
        observed = {(o.ue, o.subframe): self._channel(o) for o in downlink.observations}
        reports = []
        for ue, plan in self.plans.items():
            first, scheme = next((entry for entry in reversed(plan) if entry[0] <= now), plan[0])
            if scheme.on_request:
                due = ue in downlink.csi_requests
            else:
                due = now >= first and (now - first) % scheme.period_subframes == 0
            if due and self.carrier.downlink_symbols(now):
                require((ue, now) in observed, f"no observation for UE {ue} in subframe {now}")
                bits, count = pack(scheme.report(observed[ue, now]))
                reports.append(dict(ue=ue, measured_subframe=now, bits=bits, bit_count=count))
        return dict(drop=downlink.drop, subframe=now, reports=reports, outcomes=downlink.verdicts,
                    acknowledged_changes=downlink.changes)

    def _channel(self, observation: Message) -> Complex:
        """H / sqrt(noise), as [sample, rx, port]."""
        what = f"the observation of UE {observation.ue} in subframe {observation.subframe}"
        require(observation.ue in self.ues, f"{what} is for another host")
        shape = sum(self.config.grid.subband_samples), self.ues[observation.ue].antennas, self.config.ports
        values = np.array(observation.h, dtype=np.float64)
        require(observation.first_sample == 0 and len(values) == 2 * math.prod(shape), f"{what} has the wrong size")
        require(np.isfinite(values).all() and 0 < observation.noise < math.inf, f"{what} is not finite or has no noise")
        values /= math.sqrt(observation.noise)
        # Far above this, rounding loses the I in G, which may then have no inverse.
        require(np.abs(values).max() <= 1e6, f"{what} is more than 120 dB above its noise", "FAILED")
        return values.view(np.complex128).reshape(shape)


def play(connection: wire.Connection, ues: list[int]) -> None:
    connection.send(hello=dict(
        protocol_version=wire.PROTOCOL_VERSION, ues=ues, channel_source="CHANNEL_SOURCE_STREAMED",
        report_modes=list(MODES), features=FEATURES, software="csiloop example ue.py", pid=os.getpid()))
    kind, config = connection.receive("configuration", "challenge")
    if kind == "challenge":
        token = os.environ.get("CSILOOP_TOKEN", "").strip()
        connection.send(proof=dict(tag=hmac.digest(token.encode(), config.nonce, "sha256")))
        _, config = connection.receive("configuration")
    host = Host(config)
    connection.send(configuration_ack={})
    wire.log(f"attached UEs {','.join(map(str, host.ues))}")
    for drop in range(config.drops):
        for subframe in range(config.subframes_per_drop):
            _, downlink = connection.receive("downlink")
            require((downlink.drop, downlink.subframe) == (drop, subframe),
                    f"got drop {downlink.drop}, subframe {downlink.subframe} in place of {drop}, {subframe}")
            connection.send(uplink=host.answer(downlink))
    connection.receive()  # Only a Goodbye may follow.


def connect(address: tuple[str, int], wait_s: float) -> socket.socket:
    deadline_s = time.monotonic() + wait_s
    while True:
        try:
            peer = socket.create_connection(address, CONNECT_S)
            peer.settimeout(None)  # The BS is silent until all its UEs have attached.
            return peer
        except ConnectionError:
            if time.monotonic() > deadline_s:
                raise
            time.sleep(RETRY_S)


def ue_ids(text: str) -> list[int]:
    ids: set[int] = set()
    for word in text.split(","):
        match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", word)
        if not (match and int(match[1]) <= int(match[2] or match[1]) < MAX_UES):
            raise argparse.ArgumentTypeError(f"{text!r} is not a list of UE ids below {MAX_UES}, such as 0,2-4")
        ids.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return sorted(ids)


def seconds(text: str) -> float:
    if not float(text) >= 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not 0 or more seconds")
    return float(text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bs", type=wire.address, required=True, metavar="HOST:PORT")
    parser.add_argument("--ues", type=ue_ids, default=[], metavar="0,2-4", help="default: all that are free")
    parser.add_argument("--wait", type=seconds, default=30, metavar="SECONDS", help="for the BS; default: 30")
    parser.add_argument("--again", action="store_true", help="reconnect after each session, until the BS is gone")
    options = parser.parse_args()
    played = False
    while True:
        try:
            peer = connect(options.bs, options.wait)
        except OSError as e:
            wire.log(f"no BS at {options.bs[0]}:{options.bs[1]}: {e}")
            return 0 if played else 1
        ending = wire.Connection(peer).run(lambda connection: play(connection, options.ues))
        if not options.again:
            return 0 if ending.reason == "COMPLETE" else 1
        played = True
        time.sleep(RETRY_S)  # A BS that refuses every Hello is not flooded.


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
