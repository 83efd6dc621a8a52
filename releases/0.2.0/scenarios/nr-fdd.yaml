# An NR cell in FDD: 52 PRBs at 15 kHz, and Type I reports by subband for 32 ports.
version: 1
carrier: {standard: nr, frequency: 2GHz, bandwidth: 10MHz, subcarrier_spacing: 15kHz}
bs: {antennas: 32, array: cross-polar, rows: 2}     # a panel of 8 x 2 pairs
ue: {antennas: 4, snr: 5dB}
channel:
  model: CDL-C
  delay_spread: 300ns
feedback:
  mode: nr
  codebook: nr-type1
