version: 1
seed: 1
duration: 2s
warmup: 100ms
clock: lockstep
transport: tcp
carrier:
  standard: nr
  subcarrier_spacing: 30kHz
  tdd: DDDSU
  special_slot: [10, 2, 2]
  frequency: 3.5GHz
  bandwidth: 20MHz
  subband_size: 4
layout:
  cells: 1
  drops: 1
  sectors: 1
bs:
  antennas: 32
  element: isotropic
  port_rows: 1
  port_columns: 1
  array: cross-polar
  rows: 2
  spacing: 0.5
  row_spacing: 0.5
ue:
  per_cell: 10
  antennas: 4
  snr: 5dB
  estimation_error: off
  speed: 3km/h
channel:
  model: cdl-c
  xpr: 7dB
  delay_spread: 300ns
  rays: 20
  bearing: random
  orientation: random
  heading: random
feedback:
  mode: nr
  codebook: nr-type1
  n1: 8
  n2: 2
  codebook_mode: 1
  max_rank: 4
  period: 5ms
  reporting: periodic
  pmi_format: subband
  cqi_format: subband
  layer_indicator: false
  max_part2_bits: none
  restriction: []
  selection: sum-rate
  search: beams
  delay: 8ms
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
  mcs_table: 1
  mode: su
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
  model: full-buffer
