# LTE's aperiodic reports, bit for bit, with the standard's subbands and two codewords.
version: 1
carrier: {bandwidth: 10MHz}   # 50 resource blocks in 9 subbands
bs: {antennas: 4, array: cross-polar}
feedback:
  mode: pusch-3-1             # or pusch-1-2, pusch-3-0, pusch-3-2
  period: 5ms                 # between the BS's requests
  # delay: 8ms                # from the request; at least 4ms
  # coding: lte
