# Nineteen cells with SU/MU switching: Table I of the circular-array paper.
# `csiloop study uca` also runs it with an estimation error, whose size the paper does not give.
version: 1
duration: 300ms
warmup: 50ms
carrier:
  frequency: 2.5GHz
  bandwidth: 10MHz
  subbands: 10
  overhead: 0.3063          # the paper has 0.3158 for su
layout:
  cells: 19
  drops: 3
  site_distance: 150m
  penetration_loss: 20dB
  shadowing: 10dB
  shadowing_correlation: 0.5
bs: {array: uca, antennas: 8, power: 24dBm, gain: 5dBi}
ue: {per_cell: 10, antennas: 2, speed: 3km/h, noise_figure: 7dB}
channel: {model: scm-uma}
feedback:
  codebook: uca-two-stage   # or uca, lte-8tx, ideal
  period: 5ms
  delay: 6ms
  bit_error_rate: 1e-3
scheduler:
  mode: mu                  # or su
