# Differential feedback of one beam to UEs with one antenna, with 6 bits for each cluster.
# `--set feedback.mode=subband` gives clustering with the same bits. Compare feedback.capacity_bits.decoded.
version: 1
warmup: 10ms
duration: 30ms
layout: {drops: 15}         # with 4 UEs, 60 independent channels
carrier:                    # 2048 subcarriers of 48.8 kHz, in clusters of 8
  bandwidth: 100MHz
  occupied: 1
  subbands: 256
  samples_per_subband: 8
bs: {antennas: 4}
ue: {per_cell: 4, antennas: 1, snr: 8dB, speed: 3km/h}
channel: {model: exponential, delay_spread: 167ns}
feedback:
  mode: differential
  codebook: chordal-4x1-6bit
  selection: capacity
  subbands_per_cqi: 8
  period: 10ms
