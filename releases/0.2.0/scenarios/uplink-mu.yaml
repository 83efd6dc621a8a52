# Twelve moving UEs, which the BS groups on the uplink by their codewords.
version: 1
bs: {antennas: 4}
ue:
  per_cell: 12
  antennas: 2
  speed: 10km/h
  snr: 10dB
channel:
  model: rayleigh
carrier: {subbands: 2, samples_per_subband: 1}
feedback:
  mode: none                # try subband, with codebook: lte-4tx, to run the downlink beside it
  period: 2ms
  delay: 2ms
uplink:
  streams: 1
  bits: 8
  receiver: codeword
