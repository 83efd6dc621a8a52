# The default cell at 0 dB, reporting through the program of --external-command.
ue:
  snr: 0dB
feedback:
  mode: external
  max_rank: 1
  pmi_bits: 34              # 4 for the group, and 3 for each of 10 subbands
