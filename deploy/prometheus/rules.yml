# The health of every Flink job whose name starts with "wasserwatch".
# The alerts about sensors do not pass through Prometheus: see `wasserwatch alerts --alertmanager`.
groups:
  - name: wasserwatch
    rules:
      - alert: WasserwatchDown
        # The first part names a job that has vanished; the second holds while there is none at all.
        expr: |
          (
            count by (job_name) (last_over_time(flink_taskmanager_job_task_operator_wasserwatch_streams{job_name=~"wasserwatch.*"}[6h]))
            unless count by (job_name) (flink_taskmanager_job_task_operator_wasserwatch_streams{job_name=~"wasserwatch.*"})
          )
          or absent_over_time(flink_taskmanager_job_task_operator_wasserwatch_streams{job_name=~"wasserwatch.*"}[6h])
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The job is not running or not scraped, so no stream is being watched.

      - alert: WasserwatchCheckpointsStalled
        expr: sum by (job_name) (increase(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name=~"wasserwatch.*"}[5m])) == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: No checkpoint has completed for five minutes. Alerts wait for one.

      - alert: WasserwatchRestarting
        expr: sum by (job_name) (increase(flink_jobmanager_job_numRestarts{job_name=~"wasserwatch.*"}[15m])) > 3.5
        labels:
          severity: warning
        annotations:
          summary: The job keeps restarting. Flink's dashboard shows why, under Exceptions.

      - alert: WasserwatchBehind
        expr: max by (job_name) (flink_taskmanager_job_task_operator_wasserwatch_event_time_lag{job_name=~"wasserwatch.*"}) / 1000 > 600
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Event time is over ten minutes behind the clock, and so are the alerts.

      - alert: WasserwatchNoInput
        expr: sum by (job_name) (rate(flink_taskmanager_job_task_operator_wasserwatch_records{job_name=~"wasserwatch.*"}[15m])) == 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: No usable record has arrived for half an hour.

      - alert: WasserwatchDeadLetters
        expr: |
          sum by (job_name, reason) (rate(flink_taskmanager_job_task_operator_wasserwatch_reason_dead_letters{job_name=~"wasserwatch.*"}[10m]))
          > on (job_name) group_left
          0.01 * sum by (job_name) (rate(flink_taskmanager_job_task_operator_wasserwatch_records{job_name=~"wasserwatch.*"}[10m]))
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: There is more than one dead letter to a hundred records. Each says why in the dead-letter topic.
