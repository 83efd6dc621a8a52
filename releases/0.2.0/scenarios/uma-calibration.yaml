# The calibration of TR 38.901 7.8.1: coupling loss and geometry of 57 urban sectors, without fading or data.
version: 1
duration: 1ms       # the figures need only the UEs' places
warmup: 0ms
carrier: {frequency: 6GHz, bandwidth: 20MHz, occupied: 1, subbands: 1, samples_per_subband: 1}
layout: {cells: 57, sectors: 3, site_distance: 500m}
bs: {antennas: 1, power: 49dBm, port_rows: 10, electrical_tilt: 12deg}
ue: {per_cell: 70, antennas: 1}
channel: {model: uma, fading: false}
feedback: {codebook: ideal}
