# 21 urban sectors as 3GPP evaluates CSI: 32 ports, enhanced Type II, MU-MIMO and files of 0.5 MB.
version: 1
carrier: {standard: nr, frequency: 2GHz, bandwidth: 10MHz, subcarrier_spacing: 15kHz}
layout: {cells: 21, sectors: 3, site_distance: 200m}
bs:                 # 8 x 8 cross-polarised elements, of which each port drives four
  antennas: 32
  array: cross-polar
  rows: 2
  port_rows: 4
  element_spacing: 0.8
  power: 41dBm
ue: {per_cell: 10, antennas: 4, speed: 3km/h}
channel: {model: uma, outdoor_speed: 30km/h, high_loss_share: 20%}
traffic: {model: ftp3, file_size: 0.5MB, arrival_rate: 0.9/s}
feedback: {mode: nr, codebook: nr-etype2, reporting: aperiodic, period: 5ms, delay: 4ms}
scheduler: {mode: mu, mcs_table: 2}
