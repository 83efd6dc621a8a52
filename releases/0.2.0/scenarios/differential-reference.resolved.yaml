version: 1
seed: 1
duration: 0.03s
warmup: 10ms
clock: lockstep
transport: tcp
carrier:
  standard: generic
  frequency: 2.5GHz
  bandwidth: 100MHz
  occupied: 1
  subbands: 256
  samples_per_subband: 8
  overhead: 0.3158
layout:
  cells: 1
  drops: 15
  sectors: 1
bs:
  antennas: 4
  array: ula
ue:
  per_cell: 4
  antennas: 2
  snr: 8dB
  estimation_error: off
  speed: 3km/h
channel:
  model: exponential
  delay_spread: 167ns
  tx_correlation: 0
  rx_correlation: 0
  steering: 0deg
feedback:
  mode: differential
  codebook: chordal-4x2-6bit
  max_rank: 2
  period: 10ms
  selection: capacity
  labelling: natural
  step_codebook: euclid-4x2-6bit
  rho: measured
  rho_bits: 4
  interpolate: true
  subbands_per_cqi: 8
  cqi_period: 10ms
  pmi_period: 10ms
  delay: 6ms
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
scheduler:
  mode: su
  policy: proportional-fair
  precoder: reported
  cqi: reported
  outer_loop: true
  target_bler: 0.1
  max_retransmissions: 4
  cancel_rank_drop: 1
  cancel_cqi_drop: 3
record:
  tables: true
traffic:
  model: full-buffer
