#!/usr/bin/env python3
"""A minimal csiloop BS: one UE, codebook lte-2tx, no HARQ. It serves one session after another."""

import argparse
import math
import socket
import sys
from typing import NamedTuple, Optional

import numpy as np

import wire
from wire import Message, require, supported, width_bits

SOFTWARE = "csiloop example bs.py"
CODEBOOK = "lte-2tx"
MODES = ["wideband", "subband"]
PORTS = 2
# For each rank, [index, port, layer] (docs/codebooks.md).
PRECODERS = {1: np.array([[[1], [f]] for f in (1, -1, 1j, -1j)]) / math.sqrt(2),
             2: np.array([[[1, 1], [f, -f]] for f in (1, 1j)]) / 2}
# The error model "shannon" of docs/link.md, which needs no CQI curves.
THRESHOLDS_DB = [-6.7, -4.7, -2.3, 0.2, 2.4, 4.3, 5.9, 8.1, 10.3, 11.7, 14.1, 16.3, 18.7, 21.0, 22.7]
THRESHOLD_BITS = np.log2(1 + 10 ** (np.array(THRESHOLDS_DB) / 10))
SLOPE_PER_DB = 7.5
ELEMENTS_PER_HZ = 14 / 15e3 * (1 - 0.3158)  # in one subframe and layer, less the overhead
FIRST_REPORT_SUBFRAME = 1
NOISE = 0.1  # an SNR of 10 dB
CORRELATION_PER_SUBFRAME = 0.999
MAX_SAMPLES = 4096
SILENCE_S = 30.0  # Sessions take turns, so a silent peer must not hold the BS for ever.


class Csi(NamedTuple):
    rank: int
    pmis: list[int]  # for each subband
    cqis: list[int]


def configure(setup: Message) -> Message:
    """The Configuration for a TestSetup. A plain session has a set-up too, from the command line."""
    supported(len(setup.schemes) == 1, "there must be exactly one scheme")
    scheme, samples = setup.schemes[0], setup.grid.subband_samples
    supported(scheme.codebook == CODEBOOK and setup.ports == PORTS and scheme.mode in MODES,
              f"only {CODEBOOK} on {PORTS} ports is implemented, in the modes {' and '.join(MODES)}")
    supported(not wire.scheme_features(scheme), f"not implemented: {', '.join(sorted(wire.scheme_features(scheme)))}")
    supported(not (setup.report_code_rate or setup.max_retransmissions or setup.codeword_bits),
              "coded reports, HARQ and the uplink are not implemented")
    supported(setup.delay_subframes and scheme.period_subframes, "the delay and the period must be at least 1")
    supported(list(scheme.ranks) in ([1], [2], [1, 2]) and scheme.ranks[-1] <= setup.ue_antennas <= 8,
              "the ranks must be 1, 2 or both, and the UE needs that many antennas and at most 8")
    supported(min(samples, default=0) and sum(samples) <= MAX_SAMPLES and 0 < setup.grid.occupied_bandwidth_hz <= 1e10,
              f"the grid needs samples in each subband, at most {MAX_SAMPLES} in all, and a bandwidth up to 10 GHz")
    config = wire.MESSAGES["csiloop.v1.Configuration"](
        cells=[0], total_cells=1, drops=1, subframes_per_drop=setup.subframes, grid=setup.grid, ports=PORTS,
        cqi_thresholds_db=THRESHOLDS_DB, schemes=[scheme],
        ues=[dict(ue=0, antennas=setup.ue_antennas, first_report_subframe=FIRST_REPORT_SUBFRAME)])
    config.schemes[0].ClearField("table")
    for rank in scheme.ranks:
        config.schemes[0].table.add(rank=rank, fields=[dict(name="pmi", values=len(PRECODERS[rank]))],
                                    precoders=PRECODERS[rank].view(float).ravel())
    return config


def admit(hello: Message, mode: str) -> None:
    require(hello.protocol_version == wire.PROTOCOL_VERSION,
            f"this BS speaks version {wire.PROTOCOL_VERSION}, not {hello.protocol_version}", "UNSUPPORTED_VERSION")
    require(list(hello.ues) in ([], [0]), "this BS has only UE 0", "UES_UNAVAILABLE")
    features = hello.DESCRIPTOR.fields_by_name["features"].enum_type.values_by_name
    any_table = features["FEATURE_TABLE_CODEBOOKS"].number in hello.features
    supported(not hello.codebooks or CODEBOOK in hello.codebooks or any_table, f"UE 0 needs codebook {CODEBOOK}")
    supported(not hello.report_modes or mode in hello.report_modes, f"UE 0 needs mode {mode}")


class Cell:
    def __init__(self, config: Message, delay_subframes: int) -> None:
        self.config, self.scheme, self.delay_subframes = config, config.schemes[0], delay_subframes
        self.samples = list(config.grid.subband_samples)
        self.random = np.random.default_rng(1)
        # [subband, rx, port]: Rayleigh fading, flat within a subband and independent between them.
        self.h = np.zeros((len(self.samples), config.ues[0].antennas, PORTS), complex)
        self._fade(0)
        self.in_flight: dict[int, Csi] = {}  # by the first subframe that may use the report
        self.csi: Optional[Csi] = None
        self.reports = self.rejected = self.blocks = self.failed = self.delivered_bits = 0

    def downlink(self, now: int) -> Message:
        self._fade(CORRELATION_PER_SUBFRAME)
        self.csi = self.in_flight.pop(now, self.csi)
        downlink = wire.MESSAGES["csiloop.v1.Downlink"](subframe=now)
        if self._due(now):
            h = np.repeat(self.h, self.samples, axis=0)
            downlink.observations.add(ue=0, subframe=now, noise=NOISE, h=h.view(float).ravel())
        if self.csi and any(self.csi.cqis):
            self._serve(self.csi, downlink)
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
            self.delivered_bits += outcome.decoded * downlink.allocations[0].blocks[0].bits
        for report in uplink.reports:
            require(report.ue == 0, f"a report for UE {report.ue}, which this host does not play")
            require(self._due(now) and report.measured_subframe == now and len(uplink.reports) == 1,
                    f"a report on subframe {report.measured_subframe} that is not due in subframe {now}")
            require(len(report.bits) == (report.bit_count + 7) // 8,
                    f"a report of {report.bit_count} bits in {len(report.bits)} bytes")
            csi = self._decode(report)
            self.reports += 1
            if csi:
                self.in_flight[now + self.delay_subframes] = csi
            else:
                self.rejected += 1

    def _due(self, now: int) -> bool:
        return now >= FIRST_REPORT_SUBFRAME and not (now - FIRST_REPORT_SUBFRAME) % self.scheme.period_subframes

    def _fade(self, correlation: float) -> None:
        """h = c h + sqrt(1 - c^2) n, with n of unit variance."""
        re, im = self.random.normal(size=(2, *self.h.shape)) / math.sqrt(2)
        self.h = correlation * self.h + math.sqrt(1 - correlation ** 2) * (re + 1j * im)

    def _decode(self, report: Message) -> Optional[Csi]:
        """RI, PMIs, CQIs. Every value of a field of lte-2tx is valid, so only its length can get a report rejected."""
        parts = len(self.samples) if self.scheme.mode == "subband" else 1
        ri_bits = width_bits(len(self.scheme.ranks))
        lengths = [ri_bits + parts * (width_bits(len(PRECODERS[rank])) + 4) for rank in self.scheme.ranks]
        if report.bit_count not in lengths:
            return None
        bits = iter(np.unpackbits(np.frombuffer(report.bits, np.uint8))[:report.bit_count].tolist())

        def read(width: int) -> int:
            # After a wrong RI, missing bits are random and spare ones are ignored.
            return sum(next(bits, int(self.random.integers(2))) << shift for shift in reversed(range(width)))
        rank = self.scheme.ranks[read(ri_bits)]
        pmis = [read(width_bits(len(PRECODERS[rank]))) for _ in range(parts)]
        cqis = [read(4) for _ in range(parts)]
        copies = len(self.samples) // parts
        return Csi(rank, pmis * copies, cqis * copies)

    def _serve(self, csi: Csi, downlink: Message) -> None:
        """One block on all subbands whose CQI is above 0, and its verdict on the true channel."""
        served = np.flatnonzero(csi.cqis)
        samples, cqis = np.array(self.samples)[served], np.array(csi.cqis)[served]
        w = PRECODERS[csi.rank][np.array(csi.pmis)[served]]
        # Each CQI stands for its threshold. The margin keeps rounding from taking equal CQIs down a level.
        mcs = int((THRESHOLD_BITS <= np.average(THRESHOLD_BITS[cqis - 1], weights=samples) + 1e-9).sum())
        bandwidth_hz = self.config.grid.occupied_bandwidth_hz * samples.sum() / sum(self.samples)
        bits = int(wire.EFFICIENCY[mcs] * csi.rank * bandwidth_hz * ELEMENTS_PER_HZ)
        spans = [dict(first_sample=sum(self.samples[:k]), samples=self.samples[k], precoder=p.view(float).ravel())
                 for k, p in zip(served, w)]
        downlink.allocations.add(ue=0, rank=csi.rank, spans=spans, blocks=[dict(layers=csi.rank, mcs=mcs, bits=bits)])

        f = self.h[served] @ w
        g = np.eye(csi.rank) + f.conj().swapaxes(1, 2) @ f / NOISE
        layer_bits = -np.log2(np.linalg.inv(g).diagonal(axis1=1, axis2=2).real)  # log2(1 + SINR), [subband, layer]
        effective_db = 10 * math.log10(2 ** np.average(layer_bits.mean(axis=1), weights=samples) - 1)
        failure = 1 / (1 + 9 * math.exp(SLOPE_PER_DB * (effective_db - THRESHOLDS_DB[mcs - 1])))
        downlink.verdicts.add(ue=0, block=0, decoded=self.random.random() >= failure)


def play(connection: wire.Connection, setup: Message) -> None:
    kind, first = connection.receive("hello", "test_control")
    if kind == "test_control":
        wire.log(f"test case {first.case_id}")
        connection.send(test_control_ack=dict(codebooks=[CODEBOOK], report_modes=MODES, software=SOFTWARE))
        if not first.HasField("setup"):
            connection.receive()  # Only a Goodbye may follow.
        setup = first.setup
        _, first = connection.receive("hello")
    config = configure(setup)
    admit(first, config.schemes[0].mode)
    connection.send(configuration=config)
    connection.receive("configuration_ack")
    wire.log(f"attached UE 0, played by {first.software}")
    cell = Cell(config, setup.delay_subframes)
    for now in range(setup.subframes):
        downlink = cell.downlink(now)
        connection.send(downlink=downlink)
        cell.take(connection.receive("uplink")[1], downlink)
    print(f"throughput {cell.delivered_bits / max(setup.subframes, 1) / 1e3:.2f} Mbit/s in {setup.subframes} subframes;"
          f" {cell.failed} of {cell.blocks} blocks failed; {cell.rejected} of {cell.reports} reports rejected",
          flush=True)


def subframes(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 1 << 32):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 2^32 - 1")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--listen", type=wire.address, default="127.0.0.1:47200", metavar="HOST:PORT",
                        help="port 0 picks a free one")
    parser.add_argument("--mode", choices=MODES, default="subband", help="the report mode of a plain session")
    parser.add_argument("--subframes", type=subframes, default=1000, help="the length of a plain session")
    options = parser.parse_args()
    setup = wire.MESSAGES["csiloop.v1.TestSetup"](
        subframes=options.subframes, grid=dict(occupied_bandwidth_hz=9e6, subband_samples=[3] * 10), ports=PORTS,
        ue_antennas=2, delay_subframes=6,
        schemes=[dict(codebook=CODEBOOK, mode=options.mode, ranks=[1, 2], period_subframes=5,
                      mode_parameters={"selection": "sum-rate"})])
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
