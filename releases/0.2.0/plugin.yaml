# The default cell, reporting with the example plug-in's mode.
feedback:
  mode: phases
  max_rank: 1
  phase_bits: 3
