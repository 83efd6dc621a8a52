# Moving UEs whose reports are late, reordered, lost in bursts and corrupted.
version: 1
ue:
  speed: 30km/h
  snr: 0dB
  estimation_error: -10dB   # relative to the noise
feedback:
  period: 5ms
  w1_period: 20ms           # so a wrong or lost W1 spoils four reports
  delay: 8ms
  jitter: 6ms
  loss: 10%
  loss_model: gilbert-elliott
  burst_duration: 25ms
  bit_error_rate: 0.5%
