global:
  scrape_interval: 1s

scrape_configs:
  - job_name: csiloop-bs
    static_configs:
      - targets: ["bs:9100"]
  - job_name: csiloop-ue
    static_configs:
      - targets: ["ue-a:9100", "ue-b:9100"]
