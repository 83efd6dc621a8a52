# Ten UEs around a circular array, with error-free W1/W2 feedback that is 6 ms late.
# Every value here but the SNR is the default. `csiloop check quickstart` shows all the keys.
version: 1
seed: 1
duration: 2s                # measured, after the warm-up
# warmup: 100ms             # longer by itself if the first reports need it
carrier: {frequency: 2.5GHz, bandwidth: 10MHz}   # and subbands: 10, unless the mode is one of LTE's
bs:
  antennas: 8
  # array: uca              # or ula, cross-polar
ue:
  per_cell: 10
  antennas: 2
  snr: 0dB                  # mean at each receive antenna; the beam adds about 8 dB
  # speed: 3km/h
channel:
  model: scm-uma            # or rayleigh, static
feedback:
  codebook: uca-two-stage   # `csiloop codebook list` shows the others
  mode: subband             # or wideband
  # max_rank: 2
  period: 5ms
  delay: 6ms                # from measuring to the first subframe that may use the report
  jitter: 0ms
  loss: 0
  # bit_error_rate: 0       # or link_snr
