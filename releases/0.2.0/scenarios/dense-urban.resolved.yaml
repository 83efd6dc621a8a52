version: 1
seed: 1
duration: 2s
warmup: 509ms
clock: lockstep
transport: tcp
carrier:
  standard: nr
  subcarrier_spacing: 15kHz
  tdd: none
  frequency: 2GHz
  bandwidth: 10MHz
  subband_size: 4
layout:
  cells: 21
  drops: 1
  sectors: 3
  site_distance: 200m
  min_distance: 35m
  faint_share: 0.05
bs:
  antennas: 32
  element: sector
  port_rows: 4
  port_columns: 1
  element_spacing: 0.8
  electrical_tilt: 12deg
  mechanical_tilt: 0deg
  array: cross-polar
  rows: 2
  spacing: 0.5
  row_spacing: 3.2
  power: 41dBm
ue:
  per_cell: 10
  antennas: 4
  estimation_error: off
  speed: 3km/h
  noise_figure: 9dB
  receiver: mmse-irc
channel:
  model: uma
  indoor_share: 0.8
  high_loss_share: 0.2
  outdoor_speed: 30km/h
  fading: true
feedback:
  mode: nr
  codebook: nr-etype2
  n1: 8
  n2: 2
  param_combination: 6
  pmi_per_subband: 1
  max_rank: 4
  period: 5ms
  reporting: aperiodic
  pmi_format: subband
  cqi_format: subband
  layer_indicator: false
  max_part2_bits: none
  delay: 4ms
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
link: {}
scheduler:
  mcs_table: 2
  mode: mu
  max_layers: 12
  policy: proportional-fair
  precoder: reported
  cqi: reported
  outer_loop: true
  target_bler: 0.1
  max_retransmissions: 4
  cancel_rank_drop: 1
  cancel_cqi_drop: 3
  harq_processes: 16
  k1: 2
record:
  tables: true
traffic:
  model: ftp3
  file_size: 0.5MB
  arrival_rate: 0.9/s
  timeout: never
