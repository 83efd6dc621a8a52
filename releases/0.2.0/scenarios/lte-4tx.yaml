# LTE's four-port codebook, with up to four layers.
version: 1
bs: {antennas: 4, array: cross-polar}
ue: {antennas: 4}
feedback:
  codebook: lte-4tx
  max_rank: 4
  # restriction: [{rank: 1, pmi: 0-7}]
