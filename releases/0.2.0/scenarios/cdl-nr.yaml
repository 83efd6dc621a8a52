# NR's Type I codebook on CDL-C, from a panel of four columns and two rows of cross-polarised pairs.
version: 1
bs: {antennas: 16, array: cross-polar, rows: 2}
ue: {antennas: 4, snr: 5dB}
channel:
  model: CDL-C
  delay_spread: 300ns
feedback:
  codebook: nr-type1        # takes its panel from the array
  max_rank: 4
