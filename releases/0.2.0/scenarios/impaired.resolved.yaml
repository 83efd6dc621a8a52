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
  array: uca
  radius: 0.6532814824381883
ue:
  per_cell: 10
  antennas: 2
  snr: 0dB
  estimation_error: -10dB
  speed: 30km/h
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
  w1_period: 20ms
  ri_period: 20ms
  delay: 8ms
  jitter: 6ms
  loss: 0.1
  loss_model: gilbert-elliott
  burst_duration: 25ms
  burst_loss: 1
  background_loss: 0
  bit_error_rate: 0.005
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
