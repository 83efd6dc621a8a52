# The link of `householder`, with two singular vectors quantised to 7 bits.
version: 1
bs: {antennas: 4, array: ula}
ue: {antennas: 2, snr: 10dB}
channel: {model: rayleigh}
feedback:
  codebook: svd-4x2-7bit       # rank 2 only, and no selection rule
