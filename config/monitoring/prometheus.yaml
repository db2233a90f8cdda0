# Scrapes a gramsift on this machine, and raises its alerts:
#   prometheus --config.file=config/monitoring/prometheus.yaml --web.listen-address=127.0.0.1:9090
global:
  scrape_interval: 5s
  evaluation_interval: 5s
rule_files:
  - alerts.yaml
scrape_configs:
  - job_name: gramsift
    static_configs:
      - targets: ["127.0.0.1:8080"]
