version: 1
seed: 1
duration: 2s
warmup: 100ms
clock: lockstep
transport: tcp
carrier:
  standard: generic
  frequency: 2.5GHz
  bandwidth: 10MHz
  occupied: 0.9
  subbands: 2
  samples_per_subband: 1
  overhead: 0.3158
layout:
  cells: 1
  drops: 1
  sectors: 1
bs:
  antennas: 4
  array: ula
ue:
  per_cell: 12
  antennas: 2
  snr: 10dB
  estimation_error: off
  speed: 10km/h
channel:
  model: rayleigh
  tx_correlation: 0
  rx_correlation: 0
  steering: 0deg
feedback:
  mode: none
  codebook: none
  period: 2ms
  delay: 2ms
  jitter: 0ms
  loss: 0
  loss_model: independent
  bit_error_rate: 0
  error_fields: all
  coding: none
  measurement_period: period
  predictor: hold
  prediction_horizon: mean-age
timeline: []
link:
  abstraction: calibrated
scheduler: {}
uplink:
  receiver: codeword
  loading: true
  cancellation: false
  grouping: greedy
  max_users: 4
  modulation: adaptive
  outer_loop: true
  symbols: 14
  target_snr: 10dB
  power_control: mean
  max_boost: 20dB
  calibration_error: off
  streams: 1
  selection: nearest
  codebook: bundled
  bits: 8
record:
  tables: true
