version: 1
seed: 1
duration: 0.3s
warmup: 50ms
clock: lockstep
transport: tcp
carrier:
  standard: generic
  frequency: 2.5GHz
  bandwidth: 10MHz
  occupied: 0.9
  subbands: 10
  samples_per_subband: 3
  overhead: 0.3063
layout:
  cells: 19
  drops: 3
  sectors: 1
  site_distance: 150m
  min_distance: 10m
  faint_share: 0.05
  path_loss_at_1m: 33.05dB
  path_loss_exponent: 3.67
  penetration_loss: 20dB
  shadowing: 10dB
  shadowing_correlation: 0.5
bs:
  antennas: 8
  array: uca
  radius: 0.6532814824381883
  power: 24dBm
  gain: 5dBi
ue:
  per_cell: 10
  antennas: 2
  estimation_error: off
  speed: 3km/h
  noise_figure: 7dB
  receiver: mmse
channel:
  model: scm-uma
  angle_spread: 15deg
feedback:
  mode: subband
  codebook: uca-two-stage
  beams: 64
  radius: 0.6532814824381883
  cluster_beams: 8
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
  bit_error_rate: 0.001
  error_fields: all
  coding: none
  measurement_period: period
  predictor: hold
  prediction_horizon: mean-age
timeline: []
link:
  abstraction: calibrated
scheduler:
  mode: mu
  max_users: 4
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
