# The BS picks each UE's codebook, DFT or chordal packing, from the correlation that the UE reports.
version: 1
warmup: 300ms               # time for the correlation to be measured and the codebook to change
bs: {antennas: 4}
ue:
  per_cell: 4
  snr: 0dB
channel:
  model: rayleigh
  tx_correlation: 0.9       # try 0
  steering: 60deg
feedback:
  codebook: auto            # compare with dft-4tx-5bit and chordal-4tx-6bit
scheduler:
  policy: round-robin
