"""What ue.py and bs.py know of NR: its slots, CQI tables, block sizes, Type I precoders and report of one part."""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wire import Message, supported, width_bits

Complex = NDArray[np.complex128]

SYMBOLS = 14
CONTROL_SYMBOLS = 2
MAX_CODEWORD_LAYERS = 4
# For CQI 0 .. 15 of each table: bits per symbol, code rate times 1024 (TS 38.214 5.2.2.1), and the MCS that is sent
# for it (TS 38.101-4 A.4). Table 1 is also LTE's.
CQIS = {
    1: [(0, 0, 0), (2, 78, 0), (2, 120, 0), (2, 193, 2), (2, 308, 4), (2, 449, 6), (2, 602, 8), (4, 378, 11),
        (4, 490, 13), (4, 616, 15), (6, 466, 18), (6, 567, 20), (6, 666, 22), (6, 772, 24), (6, 873, 26), (6, 948, 28)],
    2: [(0, 0, 0), (2, 78, 0), (2, 193, 1), (2, 449, 3), (4, 378, 5), (4, 490, 7), (4, 616, 9), (6, 466, 11),
        (6, 567, 13), (6, 666, 15), (6, 772, 17), (6, 873, 19), (8, 711, 21), (8, 797, 23), (8, 885, 25), (8, 948, 27)],
    3: [(0, 0, 0), (2, 30, 0), (2, 50, 2), (2, 78, 4), (2, 120, 6), (2, 193, 8), (2, 308, 10), (2, 449, 12),
        (2, 602, 14), (4, 378, 16), (4, 490, 18), (4, 616, 20), (6, 466, 22), (6, 567, 24), (6, 666, 26), (6, 772, 28)]}
# TS 38.214, table 5.1.3.2-1.
SMALL_BLOCK_BITS: list[int] = [
    *range(24, 193, 8), *range(208, 385, 16), *range(408, 577, 24), *range(608, 769, 32), 808, 848, 888, 928, 984, 1032,
    1064, *range(1128, 1353, 32), *range(1416, 1929, 64), *range(2024, 2281, 64), *range(2408, 2857, 64), 2976, 3104,
    3240, 3368, 3496, 3624, 3752, 3824]
PANELS = [(2, 1), (2, 2), (4, 1), (3, 2), (6, 1), (4, 2), (8, 1), (4, 3), (6, 2), (12, 1), (4, 4), (8, 2), (16, 1)]
# For each rank: the beam of each layer, and the factor of its second polarisation, where f is the co-phase.
LAYERS = {1: ("0", "f"), 2: ("01", "f -f"), 3: ("010", "f f -f"), 4: ("0101", "f f -f -f"),
          5: ("00112", "f -f 1 -1 1"), 6: ("001122", "f -f f -f 1 -1"), 7: ("0012233", "f -f f 1 -1 1 -1"),
          8: ("00112233", "f -f f -f 1 -1 1 -1")}
ONE_ELEMENT: list[Complex] = [np.ones(1, complex)] * 2  # The beams of two ports.


class Carrier:
    """The carrier of a Configuration or a TestSetup. One that is not NR's acts as FDD at 15 kHz with table 1."""

    def __init__(self, told: Message) -> None:
        self.is_nr: bool = told.HasField("nr_carrier")
        carrier, tdd = told.nr_carrier, told.nr_carrier.tdd
        spacing_khz = carrier.subcarrier_spacing_khz if self.is_nr else 15
        self.table: int = carrier.mcs_table if self.is_nr else 1
        supported(spacing_khz in (15, 30, 60, 120) and self.table in CQIS, "NR has no such spacing or MCS table")
        self.slots_per_ms: int = spacing_khz // 15
        self.efficiency = [order * rate / 1024 for order, rate, _ in CQIS[self.table]]
        # For each slot of the pattern: its downlink symbols, and whether it carries reports and ACKs.
        self.pattern = [(SYMBOLS, True)]
        if carrier.HasField("tdd"):
            kinds = {tdd.SLOT_DOWNLINK: (SYMBOLS, False), tdd.SLOT_SPECIAL: (tdd.special_downlink_symbols, False),
                     tdd.SLOT_UPLINK: (0, True)}
            supported(kinds.keys() >= set(tdd.slots) and tdd.special_downlink_symbols <= SYMBOLS,
                      "the TDD pattern has a slot of an unknown kind")
            self.pattern = [kinds[slot] for slot in tdd.slots]
            supported(any(down for down, _ in self.pattern) and any(up for _, up in self.pattern),
                      "the TDD pattern needs both directions")

    def downlink_symbols(self, slot: int) -> int:
        return self.pattern[slot % len(self.pattern)][0]

    def next_uplink(self, first: int) -> int:
        return next(slot for slot in itertools.count(first) if self.pattern[slot % len(self.pattern)][1])

    def first_reference_slot(self) -> int:
        """The last downlink slot that lies 4 ms or more before some uplink slot (TS 38.214 5.2.2.5)."""
        least = 4 * self.slots_per_ms
        latest = self.next_uplink(1 + least) - least
        return next(slot for slot in itertools.count(latest, -1) if self.downlink_symbols(slot)) % len(self.pattern)

    def block(self, cqi: int, prbs: int, symbols: int, layers: int) -> dict[str, int]:
        """The fields of a TransportBlock that follow from the CQI. From 6 symbols on, two of them are DM-RS."""
        order, rate, mcs = CQIS[self.table][cqi]
        if mcs == 0 and self.table != 3:
            rate = 120  # These tables have no MCS as low as CQI 1.
        elements = 12 * (symbols - (2 if symbols >= 6 else 1)) * prbs * layers
        return dict(nr_mcs=mcs, symbols=symbols, bits=block_bits(elements * order, rate / 1024))


def block_bits(coded_bits: int, rate: float) -> int:
    """The transport block size (TS 38.214 5.1.3.2)."""
    information = coded_bits * rate
    if information <= SMALL_BLOCK_BITS[-1]:
        step = 1 << max(3, int(information).bit_length() - 7)
        return next(size for size in SMALL_BLOCK_BITS if size >= information // step * step)
    step = 1 << int(information - 24).bit_length() - 6
    wanted = max(3840, step * int((information - 24) / step + 0.5))
    largest = 3816 if rate <= 0.25 else 8424
    blocks = math.ceil((wanted + 24) / largest) if wanted > largest else 1
    return 8 * blocks * math.ceil((wanted + 24) / (8 * blocks)) - 24


def codewords(rank: int) -> list[slice]:
    """The layers of each (TS 38.211, table 7.3.1.3-1)."""
    return [slice(0, rank)] if rank <= MAX_CODEWORD_LAYERS else [slice(0, rank // 2), slice(rank // 2, rank)]


def li_bits(scheme: Message, rank: int) -> int:
    return width_bits(min(rank, MAX_CODEWORD_LAYERS)) if scheme.nr_report.layer_indicator else 0


def varying_bits(scheme: Message) -> dict[int, int]:
    """By rank, the bits of LI, PMI and CQI. A report of one part pads them to the longest (TS 38.212 6.3.1.1.2)."""
    return {table.rank: li_bits(scheme, table.rank) + sum(width_bits(field.values) for field in table.fields)
            + 4 * len(codewords(table.rank)) for table in scheme.table}


class Precoders(NamedTuple):
    """One rank of a codebook."""
    fields: dict[str, int]  # The number of values of each. All but the last are W1.
    w: Complex  # [index, port, layer]


def type1(ports: int, parameters: Message, rank: int) -> Precoders:
    """The Type I single-panel codebook (TS 38.214 5.2.2.2.1), with the codebook_parameters of a FeedbackScheme."""
    supported(0 < rank <= min(ports, max(LAYERS)), f"nr-type1 has no rank {rank} on {ports} ports")
    if ports == 2:
        return Precoders({"i2": 4 // rank}, np.array([columns(ONE_ELEMENT, rank, n) for n in range(4 // rank)]))
    given = parameters.get("n1", str(ports // 2)), parameters.get("n2", "1"), parameters.get("codebook_mode", "1")
    known = {(str(n1), str(n2), mode) for n1, n2 in PANELS if 2 * n1 * n2 == ports for mode in "12"}
    supported(given in known, f"nr-type1 on {ports} ports has no n1, n2 and codebook_mode {', '.join(given)}")
    return panel_precoders(int(given[0]), int(given[1]), given[2] == "2" and rank <= 2, rank)


@functools.cache
def panel_precoders(n1: int, n2: int, grouped: bool, rank: int) -> Precoders:
    """With `grouped`, W1 names four beams, and i2 picks one."""
    o2 = 4 if n2 > 1 else 1
    halved = rank in (3, 4) and n1 * n2 >= 8  # Each half of the panel forms the beam by itself.
    offsets = beam_offsets(n1, n2, rank)
    phases = 4 if rank == 1 else 2
    fields = {"i11": 4 * n1 // (2 if grouped or halved or rank >= 7 and (n1, n2) == (4, 1) else 1),
              "i12": o2 * n2 // (2 if grouped and n2 > 1 or rank >= 7 and n1 > 2 and n2 == 2 else 1),
              "i13": 4 if halved else len(offsets), "i2": phases * (4 if grouped else 1)}
    a, b = np.divmod(np.arange(n1 * n2), n2)

    def beam(across: int, up: int) -> Complex:
        return np.array(np.exp(2j * np.pi * (across * a / (4 * n1) + up * b / (o2 * n2))))

    def precoder(i11: int, i12: int, i13: int, i2: int) -> Complex:
        member, n = divmod(i2, phases)
        if halved:
            half, g = beam(2 * i11, i12)[:n1 * n2 // 2], np.exp(1j * np.pi * i13 / 4)
            return columns([np.concatenate([half, g * half]), np.concatenate([half, -g * half])], rank, n)
        if grouped:
            i11, i12 = (2 * i11 + member, 0) if n2 == 1 else (2 * i11 + member % 2, 2 * i12 + member // 2)
        return columns([beam(i11 + 4 * k1, i12 + o2 * k2) for k1, k2 in [(0, 0), *offsets[i13]]], rank, n)
    return Precoders(fields, np.array([precoder(*index) for index in itertools.product(*map(range, fields.values()))]))


def beam_offsets(n1: int, n2: int, rank: int) -> list[list[tuple[int, int]]]:
    """For each i13, where the other beams lie from the first, in steps between orthogonal beams."""
    row = [(k, 0) for k in range(n1)]
    if rank == 1:
        return [[]]
    if rank > 4:
        return [row[1:4] if n2 == 1 else [(1, 0), (1, 1)] if rank < 7 else [(1, 0), (0, 1), (1, 1)]]
    if rank == 2:
        return [[k] for k in (row[:4] if n2 == 1 else [(0, 0), (1, 0), (0, 1), (1, 1) if n1 == n2 else (2, 0)])]
    return [[k] for k in (row[1:5] if n2 == 1 else [(1, 0), (0, 1), (1, 1), *row[2:3]])]


def columns(beams: list[Complex], rank: int, n: int) -> Complex:
    """The precoder on these beams with the co-phase j^n, as [port, layer]."""
    factors = {"1": 1, "-1": -1, "f": 1j ** n, "-f": -1j ** n}
    w = np.array([np.concatenate([beams[int(k)], factors[factor] * beams[int(k)]])
                  for k, factor in zip(LAYERS[rank][0], LAYERS[rank][1].split())], complex).T
    return np.array(w / math.sqrt(w.size))
