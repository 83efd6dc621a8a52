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
  mode: pucch-1-1
  codebook: lte-8tx
  max_rank: 2
  period: 5ms
  submode: 1
  ri_period: 20ms
  ri_offset: -1ms
  selection: sum-rate
  restriction: []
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
  # UE u has cqi-pmi-ConfigIndex 2 + (u + 1) mod 5, and ri-ConfigIndex 323: RI every 20ms at offset -1ms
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
