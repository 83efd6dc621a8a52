# Uplink MU-MIMO at link level: all UEs on one resource, with a new channel and a codeword in each subframe.
version: 1
duration: 8s
warmup: 10ms
carrier: {subbands: 1, samples_per_subband: 1}
bs: {antennas: 4}
ue:
  per_cell: 2               # up to 4
  antennas: 2
  snr: 10dB
channel:
  model: rayleigh
  doppler: independent
feedback:
  mode: none                # no downlink
  period: 1ms
  delay: 0ms
uplink:
  streams: 1
  bits: 8
  receiver: codeword        # or literal, pilots, exact
  grouping: all
  modulation: qpsk
  symbols: 50
