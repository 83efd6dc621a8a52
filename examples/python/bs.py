#!/usr/bin/env python3
"""A minimal csiloop BS: one UE, the codebooks lte-2tx and nr-type1, no HARQ. It serves one session after another."""

import argparse
import math
import socket
import sys
from collections import Counter
from typing import NamedTuple, Optional

import numpy as np

import nr
import wire
from wire import Message, require, supported, width_bits

SOFTWARE = "csiloop example bs.py"
CODEBOOKS = ["lte-2tx", "nr-type1"]
MODES = ["wideband", "subband", "nr"]
FEATURES = ["FEATURE_NR_CARRIER"]
# By rank (docs/codebooks.md). They are NR's precoders for two ports, in another order.
LTE_2TX = {1: nr.Precoders({"pmi": 4}, np.array([nr.columns(nr.ONE_ELEMENT, 1, n) for n in (0, 2, 1, 3)])),
           2: nr.Precoders({"pmi": 2}, np.array([nr.columns(nr.ONE_ELEMENT, 2, n) for n in (0, 1)]))}
# The error model "shannon" of docs/link.md, which needs no CQI curves.
THRESHOLDS_DB = [-6.7, -4.7, -2.3, 0.2, 2.4, 4.3, 5.9, 8.1, 10.3, 11.7, 14.1, 16.3, 18.7, 21.0, 22.7]
NR_GAP_DB = 2.0  # On an NR carrier, each threshold lies so far above Shannon's limit for its CQI.
SLOPE_PER_DB = 7.5
ELEMENTS_PER_HZ = 14 / 15e3 * (1 - 0.3158)  # in one subframe and layer, less the overhead
FIRST_REPORT_SUBFRAME = 1
NOISE = 0.1  # an SNR of 10 dB
CORRELATION_PER_MS = 0.999
K1_SLOTS = 3  # It leaves a UE the time to decode at every spacing.
MAX_SAMPLES = 4096
SILENCE_S = 30.0  # Sessions take turns, so a silent peer must not hold the BS for ever.


class Csi(NamedTuple):
    measured_subframe: int
    rank: int
    pmis: list[int]  # for each subband
    cqis: list[list[int]]  # for each codeword and subband


def codebook(scheme: Message, ports: int, rank: int) -> nr.Precoders:
    if scheme.codebook == "nr-type1":
        return nr.type1(ports, scheme.codebook_parameters, rank)
    supported(ports == 2 and rank in LTE_2TX, "lte-2tx has two ports, and the ranks 1 and 2")
    return LTE_2TX[rank]


def configure(setup: Message) -> Message:
    """The Configuration for a TestSetup. A plain session has a set-up too, from the command line."""
    supported(len(setup.schemes) == 1, "there must be exactly one scheme")
    scheme, samples, carrier = setup.schemes[0], setup.grid.subband_samples, nr.Carrier(setup)
    supported(scheme.codebook in CODEBOOKS and scheme.mode in MODES,
              f"only {' and '.join(CODEBOOKS)} are implemented, in the modes {', '.join(MODES)}")
    supported(scheme.mode != "nr" or carrier.is_nr and scheme.codebook == "nr-type1",
              "mode nr needs an NR carrier and codebook nr-type1")
    lacking = wire.scheme_features(scheme, carrier.slots_per_ms)
    supported(not lacking, f"not implemented: {', '.join(sorted(lacking))}")
    supported(not (setup.report_code_rate or setup.nr_report_code_rate or setup.max_retransmissions
                   or setup.codeword_bits), "coded reports, HARQ and the uplink are not implemented")
    supported(setup.delay_subframes and scheme.period_subframes, "the delay and the period must be at least 1")
    ranks = list(scheme.ranks)
    supported(ranks and ranks == sorted(set(ranks)) and ranks[-1] <= setup.ue_antennas <= 8,
              "the ranks must rise, and the UE needs that many antennas and at most 8")
    supported(min(samples, default=0) and sum(samples) <= MAX_SAMPLES and 0 < setup.grid.occupied_bandwidth_hz <= 1e10,
              f"the grid needs samples in each subband, at most {MAX_SAMPLES} in all, and a bandwidth up to 10 GHz")
    first = carrier.first_reference_slot() if len(carrier.pattern) > 1 else FIRST_REPORT_SUBFRAME
    config = wire.MESSAGES["csiloop.v1.Configuration"](
        cells=[0], total_cells=1, drops=1, subframes_per_drop=setup.subframes, grid=setup.grid, ports=setup.ports,
        cqi_thresholds_db=THRESHOLDS_DB, schemes=[scheme],
        ues=[dict(ue=0, antennas=setup.ue_antennas, first_report_subframe=first)])
    if carrier.is_nr:
        config.nr_carrier.CopyFrom(setup.nr_carrier)
        config.cqi_thresholds_db[:] = [10 * math.log10(2 ** bits - 1) + NR_GAP_DB for bits in carrier.efficiency[1:]]
    config.schemes[0].ClearField("table")
    for rank in ranks:
        fields, w = codebook(scheme, setup.ports, rank)
        config.schemes[0].table.add(rank=rank, precoders=w.ravel().view(float), fields=[
            dict(name=name, values=values, wideband=name != list(fields)[-1]) for name, values in fields.items()])
    return config


def admit(hello: Message, config: Message) -> None:
    require(hello.protocol_version == wire.PROTOCOL_VERSION,
            f"this BS speaks version {wire.PROTOCOL_VERSION}, not {hello.protocol_version}", "UNSUPPORTED_VERSION")
    require(list(hello.ues) in ([], [0]), "this BS has only UE 0", "UES_UNAVAILABLE")
    known = hello.DESCRIPTOR.fields_by_name["features"].enum_type.values
    features = {feature.name for feature in known if feature.number in hello.features}
    name, mode = config.schemes[0].codebook, config.schemes[0].mode
    supported(not hello.codebooks or name in hello.codebooks or "FEATURE_TABLE_CODEBOOKS" in features,
              f"UE 0 needs codebook {name}")
    supported(not hello.report_modes or mode in hello.report_modes, f"UE 0 needs mode {mode}")
    supported(not config.HasField("nr_carrier") or "FEATURE_NR_CARRIER" in features, "UE 0 needs FEATURE_NR_CARRIER")


class Cell:
    def __init__(self, config: Message, delay_subframes: int) -> None:
        self.config, self.scheme, self.delay_subframes = config, config.schemes[0], delay_subframes
        self.carrier = nr.Carrier(config)
        self.precoders = {rank: codebook(self.scheme, config.ports, rank) for rank in self.scheme.ranks}
        self.threshold_bits = np.log2(1 + 10 ** (np.array(config.cqi_thresholds_db) / 10))
        self.samples = list(config.grid.subband_samples)
        self.random = np.random.default_rng(1)
        # [subband, rx, port]: Rayleigh fading, flat within a subband and independent between them.
        self.h = np.zeros((len(self.samples), config.ues[0].antennas, config.ports), complex)
        self._fade(0)
        self.in_flight: dict[int, list[Csi]] = {}  # by the first subframe that may use them
        self.awaited: set[int] = set()  # the subframes whose reports may still come
        self.csi: Optional[Csi] = None
        self.reports = self.rejected = self.blocks = self.failed = self.delivered_bits = 0
        # For the statistics of a relayed session.
        self.sent: dict[int, bytes] = {}  # by subframe, from the relay's notes
        self.requested = self.received_bits = self.flipped_bits = 0
        self.ages: Counter[int] = Counter()  # how many subframes had a report of each age

    def downlink(self, now: int) -> Message:
        self._fade(CORRELATION_PER_MS ** (1 / self.carrier.slots_per_ms))
        for csi in self.in_flight.pop(now, []):
            if not self.csi or csi.measured_subframe > self.csi.measured_subframe:  # Otherwise it was overtaken.
                self.csi = csi
        if self.csi:
            self.ages[now - self.csi.measured_subframe] += 1
        downlink = wire.MESSAGES["csiloop.v1.Downlink"](subframe=now)
        if not self.config.session.takes_late_reports:
            self.awaited.clear()
        if self._due(now):
            self.awaited.add(now)
            self.requested += 1
            h = np.repeat(self.h, self.samples, axis=0)
            downlink.observations.add(ue=0, subframe=now, noise=NOISE, h=h.view(float).ravel())
        symbols = self.carrier.downlink_symbols(now) - nr.CONTROL_SYMBOLS
        if self.csi and np.any(self.csi.cqis) and symbols > 1:  # One symbol would hold only DM-RS.
            self._serve(self.csi, symbols, downlink)
        return downlink

    def take(self, uplink: Message, downlink: Message) -> None:
        now = downlink.subframe
        require((uplink.drop, uplink.subframe) == (0, now),
                f"got drop {uplink.drop}, subframe {uplink.subframe} in place of 0, {now}")
        require([(o.ue, o.block) for o in uplink.outcomes] == [(v.ue, v.block) for v in downlink.verdicts],
                f"a missing or extra outcome in subframe {now}")
        require(not (uplink.transmissions or uplink.codewords or uplink.acknowledged_changes),
                f"a transmission, codeword or acknowledgement that nothing asked for in subframe {now}")
        for outcome in uplink.outcomes:
            self.blocks += 1
            self.failed += not outcome.decoded
            self.delivered_bits += outcome.decoded * downlink.allocations[0].blocks[outcome.block].bits
        self.sent.update({note.sent.measured_subframe: note.sent.bits for note in uplink.relay_notes if not note.lost})
        for report in uplink.reports:
            require(report.ue == 0, f"a report for UE {report.ue}, which this host does not play")
            require(report.measured_subframe in self.awaited,
                    f"a report on subframe {report.measured_subframe} that is not due in subframe {now}")
            require(len(report.bits) == (report.bit_count + 7) // 8,
                    f"a report of {report.bit_count} bits in {len(report.bits)} bytes")
            self.awaited.remove(report.measured_subframe)
            sent = self.sent.pop(report.measured_subframe, report.bits)
            self.received_bits += report.bit_count
            self.flipped_bits += sum(bin(a ^ b).count("1") for a, b in zip(sent, report.bits))
            csi = self._decode(report)
            self.reports += 1
            if csi:  # The delay counts from this Uplink, so that of a relay adds to it.
                self.in_flight.setdefault(self.carrier.next_uplink(now + self.delay_subframes), []).append(csi)
            else:
                self.rejected += 1

    def link_text(self) -> str:
        text = (f"{self.requested - self.reports} of {self.requested} reports never came;"
                f" {self.flipped_bits} of {self.received_bits} bits were flipped")
        if not self.ages:
            return text
        ages_ms = np.array(list(self.ages)) / self.carrier.slots_per_ms
        mean_ms = np.average(ages_ms, weights=list(self.ages.values()))
        return f"{text}; age {ages_ms.min():g} to {ages_ms.max():g} ms, mean {mean_ms:.2f}"

    def _due(self, now: int) -> bool:
        since: int = now - self.config.ues[0].first_report_subframe
        return since >= 0 and not since % self.scheme.period_subframes and self.carrier.downlink_symbols(now) > 0

    def _fade(self, correlation: float) -> None:
        """h = c h + sqrt(1 - c^2) n, with n of unit variance."""
        re, im = self.random.normal(size=(2, *self.h.shape)) / math.sqrt(2)
        self.h = correlation * self.h + math.sqrt(1 - correlation ** 2) * (re + 1j * im)

    def _decode(self, report: Message) -> Optional[Csi]:
        """RI, W1, each W2, and the CQIs. In mode nr, the LI and the padding follow the RI."""
        is_nr, ranks = self.scheme.mode == "nr", self.scheme.ranks
        parts = len(self.samples) if self.scheme.mode == "subband" else 1
        varying = nr.varying_bits(self.scheme)
        lengths = [max(varying.values())] if is_nr else [
            sum(map(width_bits, w1)) + parts * (width_bits(w2) + 4)
            for *w1, w2 in (precoders.fields.values() for precoders in self.precoders.values())]
        if report.bit_count - width_bits(len(ranks)) not in lengths:
            return None
        bits = iter(np.unpackbits(np.frombuffer(report.bits, np.uint8))[:report.bit_count].tolist())
        valid = True

        def read(values: int) -> int:
            nonlocal valid
            # After a wrong RI, missing bits are random and spare ones are ignored.
            value = sum(next(bits, int(self.random.integers(2))) << k for k in reversed(range(width_bits(values))))
            valid &= value < values
            return value % values
        rank = ranks[read(len(ranks))]
        if is_nr:
            read(min(rank, 1 << nr.li_bits(self.scheme, rank)))  # The LI plays no part in this BS.
            if read(1 << lengths[0] - varying[rank]):
                return None
        *w1_values, w2_values = self.precoders[rank].fields.values()
        w1 = 0
        for values in w1_values:
            w1 = w1 * values + read(values)
        copies = len(self.samples) // parts
        pmis = [w1 * w2_values + read(w2_values) for _ in range(parts)] * copies
        cqis = [[read(16) for _ in range(parts)] * copies for _ in range(len(nr.codewords(rank)) if is_nr else 1)]
        return Csi(report.measured_subframe, rank, pmis, cqis) if valid else None

    def _serve(self, csi: Csi, symbols: int, downlink: Message) -> None:
        """A block for each codeword, on all subbands with a CQI above 0, and its verdict on the true channel."""
        served = np.flatnonzero(np.max(csi.cqis, axis=0))
        samples = np.array(self.samples)[served]
        w = self.precoders[csi.rank].w[np.array(csi.pmis)[served]]
        allocation = downlink.allocations.add(ue=0, rank=csi.rank, spans=[
            dict(first_sample=sum(self.samples[:k]), samples=self.samples[k], precoder=p.ravel().view(float))
            for k, p in zip(served, w)])
        if self.carrier.is_nr:
            allocation.harq_process = downlink.subframe % 32
            allocation.feedback_subframe = self.carrier.next_uplink(downlink.subframe + K1_SLOTS) + 1
        f = self.h[served] @ w
        g = np.eye(csi.rank) + f.conj().swapaxes(1, 2) @ f / NOISE
        layer_bits = -np.log2(np.linalg.inv(g).diagonal(axis1=1, axis2=2).real)  # log2(1 + SINR), [subband, layer]

        for block, layers in enumerate(nr.codewords(csi.rank) if self.carrier.is_nr else [slice(0, csi.rank)]):
            cqis = np.maximum(np.array(csi.cqis[block % len(csi.cqis)])[served], 1)
            # Each CQI stands for its threshold. The margin keeps rounding from taking equal CQIs down a level.
            mcs = int((self.threshold_bits <= np.average(self.threshold_bits[cqis - 1], weights=samples) + 1e-9).sum())
            count = layers.stop - layers.start
            if self.carrier.is_nr:
                size = self.carrier.block(mcs, int(samples.sum()), symbols, count)
            else:
                bandwidth_hz = self.config.grid.occupied_bandwidth_hz * samples.sum() / sum(self.samples)
                size = dict(bits=int(self.carrier.efficiency[mcs] * count * bandwidth_hz * ELEMENTS_PER_HZ))
            allocation.blocks.add(first_layer=layers.start, layers=count, mcs=mcs, **size)
            effective_db = 10 * math.log10(2 ** np.average(layer_bits[:, layers].mean(axis=1), weights=samples) - 1)
            failure = 1 / (1 + 9 * math.exp(SLOPE_PER_DB * (effective_db - self.config.cqi_thresholds_db[mcs - 1])))
            downlink.verdicts.add(ue=0, block=block, decoded=self.random.random() >= failure)


def play(connection: wire.Connection, setup: Message) -> None:
    kind, first = connection.receive("hello", "test_control")
    if kind == "test_control":
        wire.log(f"test case {first.case_id}")
        connection.send(test_control_ack=dict(
            codebooks=CODEBOOKS, report_modes=MODES, features=FEATURES, software=SOFTWARE))
        if not first.HasField("setup"):
            connection.receive()  # Only a Goodbye may follow.
        setup = first.setup
        _, first = connection.receive("hello")
    config = configure(setup)
    admit(first, config)
    if first.relayed:
        config.session.takes_late_reports = True
    connection.send(configuration=config)
    connection.receive("configuration_ack")
    wire.log(f"attached UE 0, played by {first.software}")
    cell = Cell(config, setup.delay_subframes)
    for now in range(setup.subframes):
        downlink = cell.downlink(now)
        connection.send(downlink=downlink)
        cell.take(connection.receive("uplink")[1], downlink)
    duration_ms = max(setup.subframes, 1) / cell.carrier.slots_per_ms
    print(f"throughput {cell.delivered_bits / duration_ms / 1e3:.2f} Mbit/s in {setup.subframes} subframes;"
          f" {cell.failed} of {cell.blocks} blocks failed; {cell.rejected} of {cell.reports} reports rejected",
          flush=True)
    if first.relayed:
        print(cell.link_text(), flush=True)


def subframes(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 1 << 32):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 2^32 - 1")
    return int(text)


def plain_setup(mode: str, tdd: bool, length: int) -> Message:
    setup = wire.MESSAGES["csiloop.v1.TestSetup"]
    if mode != "nr":
        return setup(subframes=length, grid=dict(occupied_bandwidth_hz=9e6, subband_samples=[3] * 10), ports=2,
                     ue_antennas=2, delay_subframes=6,
                     schemes=[dict(codebook="lte-2tx", mode=mode, ranks=[1, 2], period_subframes=5,
                                   mode_parameters={"selection": "sum-rate"})])
    slots_per_ms, prbs = (2, 51) if tdd else (1, 52)
    pattern = dict(slots=["SLOT_DOWNLINK"] * 3 + ["SLOT_SPECIAL", "SLOT_UPLINK"], special_downlink_symbols=10,
                   special_uplink_symbols=2)
    return setup(subframes=length, ports=4, ue_antennas=2, delay_subframes=4 * slots_per_ms,
                 grid=dict(occupied_bandwidth_hz=prbs * 180e3 * slots_per_ms, subband_samples=[8] * 6 + [prbs - 48]),
                 nr_carrier=dict(subcarrier_spacing_khz=15 * slots_per_ms, mcs_table=1, tdd=pattern if tdd else None),
                 schemes=[dict(codebook="nr-type1", mode=mode, ranks=[1, 2], period_subframes=5 * slots_per_ms,
                               nr_report={}, codebook_parameters={"n1": "2", "n2": "1", "codebook_mode": "1"})])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--listen", type=wire.address, default="127.0.0.1:47200", metavar="HOST:PORT",
                        help="port 0 picks a free one")
    parser.add_argument("--mode", choices=MODES, default="subband", help="the report mode of a plain session")
    parser.add_argument("--subframes", type=subframes, default=1000, help="the length of a plain session")
    parser.add_argument("--tdd", action="store_true", help="with --mode nr: DDDSU at 30 kHz, in place of FDD at 15 kHz")
    options = parser.parse_args()
    if options.tdd and options.mode != "nr":
        parser.error("--tdd needs --mode nr")
    setup = plain_setup(options.mode, options.tdd, options.subframes)
    host, port = options.listen
    try:
        server = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as e:
        sys.exit(f"cannot listen on {host}:{port}: {e}")
    with server:
        print(f"listening on {f'[{host}]' if ':' in host else host}:{server.getsockname()[1]}", flush=True)
        while True:
            peer, _ = server.accept()
            peer.settimeout(SILENCE_S)
            wire.Connection(peer).run(lambda connection: play(connection, setup))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
