# NR's Type I codebook on a row of eight cross-polarised pairs, with up to four layers.
version: 1
bs: {antennas: 16, array: cross-polar}
ue: {antennas: 4, snr: 5dB}
feedback:
  codebook: nr-type1
  codebook_mode: 1          # with 2, each subband also picks one of four beams
  max_rank: 4
