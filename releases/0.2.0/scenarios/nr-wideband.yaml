# NR's wideband report: rank, Type I precoder and one CQI, padded to one length for all ranks.
version: 1
bs: {antennas: 8, array: cross-polar}
ue: {antennas: 4, snr: 5dB}
feedback:
  codebook: nr-type1
  mode: nr-wideband
  max_rank: 4
