# An hour in real time, to watch and steer in a browser.
# `csiloop run live` prints the address. Ctrl-C ends the run.
version: 1
clock: realtime
rehearsal: 4s
duration: 60min
carrier:
  subbands: 4
bs:
  antennas: 4
ue:
  per_cell: 4
  speed: 10km/h
  snr: 5dB
channel:
  model: rayleigh           # no lasting direction, so an old precoder is worth little
feedback:
  codebook: lte-4tx
  delay: 4ms
record:
  tables: false             # an hour of rows would take hundreds of megabytes
