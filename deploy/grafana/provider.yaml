apiVersion: 1
providers:
  - name: csiloop
    type: file
    options:
      path: /etc/grafana/dashboards
