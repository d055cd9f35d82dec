# For `promtool test rules`.
rule_files: [../../../prometheus/rules.yml]
tests:
  - name: a healthy job that restarted once raises nothing, nor does a sick job of another kind
    interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_streams{job_name="wasserwatch"}'
        values: 20x60
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_event_time_lag{job_name="wasserwatch"}'
        values: 12000x60
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_records{job_name="wasserwatch"}'
        values: 0+1000x60
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_reason_dead_letters{job_name="wasserwatch",reason="late"}'
        values: 0+5x60
      - series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="wasserwatch"}'
        values: 0+6x60
      - series: 'flink_jobmanager_job_numRestarts{job_name="wasserwatch"}'
        values: 0x35 1x24
      - series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="other"}'
        values: 0x60
    promql_expr_test:
      - expr: count by (alertname, job_name) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples: []

  - name: a job that was never seen is down
    interval: 1m
    input_series:
      - series: 'flink_jobmanager_job_numRestarts{job_name="other"}'
        values: 0x60
    promql_expr_test:
      - expr: count by (alertname, job_name) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="WasserwatchDown"}', value: 1}

  - name: a job that vanishes beside another is named
    interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_streams{job_name="wasserwatch"}'
        values: 20x60
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_streams{job_name="wasserwatch_b"}'
        values: 20x20 stale
    promql_expr_test:
      - expr: count by (alertname, job_name) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="WasserwatchDown",job_name="wasserwatch_b"}', value: 1}

  - name: each ailment raises its alert
    interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_streams{job_name="wasserwatch"}'
        values: 20x60
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_event_time_lag{job_name="wasserwatch"}'
        values: 0+60000x60
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_records{job_name="wasserwatch"}'
        values: 0+1000x10 10000x50
      - series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="wasserwatch"}'
        values: 0+6x30 180x30
      - series: 'flink_jobmanager_job_numRestarts{job_name="wasserwatch"}'
        values: 0+1x60
    promql_expr_test:
      - expr: count by (alertname, job_name) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="WasserwatchBehind",job_name="wasserwatch"}', value: 1}
          - {labels: '{alertname="WasserwatchNoInput",job_name="wasserwatch"}', value: 1}
          - {labels: '{alertname="WasserwatchCheckpointsStalled",job_name="wasserwatch"}', value: 1}
          - {labels: '{alertname="WasserwatchRestarting",job_name="wasserwatch"}', value: 1}

  - name: two dead letters to a hundred records are too many
    interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_streams{job_name="wasserwatch"}'
        values: 20x60
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_records{job_name="wasserwatch"}'
        values: 0+1000x60
      - series: 'flink_taskmanager_job_task_operator_wasserwatch_reason_dead_letters{job_name="wasserwatch",reason="late"}'
        values: 0+20x60
    promql_expr_test:
      - expr: count by (alertname, job_name) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="WasserwatchDeadLetters",job_name="wasserwatch"}', value: 1}
