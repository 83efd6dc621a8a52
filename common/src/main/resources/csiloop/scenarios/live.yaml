# An hour in real time, to watch and steer in a browser.
# `csiloop run live` prints the address. Ctrl-C ends the run.
version: 1
clock: realtime
rehearsal: 4s
duration: 60min
ue:
  per_cell: 4
  speed: 30km/h             # fast enough that a few milliseconds of delay show
  snr: 5dB
feedback:
  delay: 4ms
scheduler:
  outer_loop: true
record:
  tables: false             # an hour of rows would take hundreds of megabytes
