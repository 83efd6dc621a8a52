# An NR cell in TDD: 51 PRBs at 30 kHz, with one slot in five for reports and ACKs.
version: 1
carrier: {standard: nr, frequency: 3.5GHz, bandwidth: 20MHz, subcarrier_spacing: 30kHz, tdd: DDDSU}
bs: {antennas: 32, array: cross-polar, rows: 2}     # a panel of 8 x 2 pairs
ue: {antennas: 4, snr: 5dB}
channel:
  model: CDL-C
  delay_spread: 300ns
feedback:
  mode: nr
  codebook: nr-type1
