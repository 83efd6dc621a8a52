# LTE's periodic reports at eight ports: the rank and the beam group seldom, the beam and the CQI often.
version: 1
bs: {antennas: 8, array: cross-polar}
feedback:
  codebook: lte-8tx
  mode: pucch-1-1           # or pucch-1-0, pucch-2-0, pucch-2-1
  # period: 10ms            # or cqi_pmi_config_index: 7, which fixes the offset too
  # submode: 2              # the beam group goes with each CQI, from a coarser codebook
  # loss: 10%               # a lost RI spoils the reports that follow it
