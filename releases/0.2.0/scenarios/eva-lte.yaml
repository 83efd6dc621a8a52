# LTE's four-port codebook on the EVA channel at a Doppler shift of 5 Hz.
version: 1
bs: {antennas: 4, array: cross-polar}
ue: {antennas: 2}
channel:
  model: EVA5
  correlation: medium-a     # or high; a ula also has low and medium
feedback:
  codebook: lte-4tx
  max_rank: 2
