# The rendered rules must alert on their own release, and on no other.
rule_files: [rules.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'gramsift_keys{namespace="data", job="prod-gramsift"}', values: 1 stale}
      - {series: 'gramsift_keys{namespace="data", job="test-gramsift"}', values: 1 stale}
      - {series: 'gramsift_keys{namespace="other", job="prod-gramsift"}', values: 1 stale}
    promql_expr_test:
      - expr: count by (alertname, namespace, job) (ALERTS)
        eval_time: 10m
        exp_samples: [{labels: '{alertname="GramsiftDown", namespace="data", job="prod-gramsift"}', value: 1}]
