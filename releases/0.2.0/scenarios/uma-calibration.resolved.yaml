version: 1
seed: 1
duration: 0.001s
warmup: 0ms
clock: lockstep
transport: tcp
carrier:
  standard: generic
  frequency: 6GHz
  bandwidth: 20MHz
  occupied: 1
  subbands: 1
  samples_per_subband: 1
  overhead: 0.3158
layout:
  cells: 57
  drops: 1
  sectors: 3
  site_distance: 500m
  min_distance: 35m
  faint_share: 0.05
bs:
  antennas: 1
  element: sector
  port_rows: 10
  port_columns: 1
  element_spacing: 0.5
  electrical_tilt: 12deg
  mechanical_tilt: 0deg
  array: ula
  rows: 1
  spacing: 0.5
  power: 49dBm
ue:
  per_cell: 70
  antennas: 1
  estimation_error: off
  speed: 3km/h
  noise_figure: 9dB
  receiver: mmse-irc
channel:
  model: uma
  indoor_share: 0.8
  high_loss_share: 0.5
  outdoor_speed: same
  fading: false
feedback:
  mode: subband
  codebook: ideal
  max_rank: 1
  period: 5ms
  subbands_per_pmi: 1
  subbands_per_cqi: 1
  cqi_period: 5ms
  pmi_period: 5ms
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
# Codebook ideal sends float32 eigenvectors, which coding and bit errors leave alone.
