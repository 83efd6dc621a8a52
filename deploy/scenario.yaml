# Ten minutes of real time for ten UEs, which the deployments split between two hosts.
clock: realtime
duration: 600s
ue:
  per_cell: 10
record:
  tables: false
