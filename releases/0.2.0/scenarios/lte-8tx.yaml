# LTE's two-stage codebook on four cross-polarised pairs.
version: 1
bs: {antennas: 8, array: cross-polar}
feedback:
  codebook: lte-8tx
