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
  subbands: 10
  samples_per_subband: 3
  overhead: 0.3158
layout:
  cells: 1
  drops: 1
  sectors: 1
bs:
  antennas: 8
  array: cross-polar
  spacing: 0.5
ue:
  per_cell: 10
  antennas: 2
  snr: 10dB
  estimation_error: off
  speed: 3km/h
channel:
  model: scm-uma
  xpr: drawn
  angle_spread: 15deg
feedback:
  mode: subband
  codebook: lte-8tx
  max_rank: 2
  period: 5ms
  subbands_per_pmi: 1
  subbands_per_cqi: 1
  selection: sum-rate
  labelling: natural
  restriction: []
  cqi_period: 5ms
  pmi_period: 5ms
  w1_period: 5ms
  ri_period: 5ms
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
