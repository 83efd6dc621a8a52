# LTE's two-port codebook on one cross-polarised pair.
version: 1
bs: {antennas: 2, array: cross-polar}
feedback:
  codebook: lte-2tx
