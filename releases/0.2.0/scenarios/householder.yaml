# Two streams from four antennas, with the 4-bit Householder codebook and its fast search.
version: 1
bs: {antennas: 4, array: ula}
ue: {antennas: 2, snr: 10dB}
channel: {model: rayleigh}
feedback:
  codebook: householder-4bit   # or -3bit, -5bit, -6bit; lloyd-4x2-4bit has no structure
  ranks: [2]
  selection: max-min           # or sum-rate
