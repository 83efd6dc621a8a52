# The 5-bit DFT codebook proposed for 802.16m, on four correlated antennas in a line.
version: 1
bs: {antennas: 4, array: ula}
ue: {snr: 5dB}
channel:
  model: rayleigh
  tx_correlation: 0.9       # DFT beams gain most where this is high
feedback:
  codebook: dft-4tx-5bit    # or dft-4tx-4bit; dft-2tx-3bit with two antennas
