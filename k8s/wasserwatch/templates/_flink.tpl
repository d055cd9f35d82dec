{{/* Flink's settings, before the user's own. */}}
{{- define "wasserwatch.flink" -}}
{{- $storage := required "set storage to a folder that outlives the pods, such as s3://BUCKET/flink" .Values.storage -}}
{{- $folder := printf "%s/%s" (trimSuffix "/" $storage) (include "wasserwatch.name" .) -}}
{{- if hasKey .Values.flinkConfiguration "execution.checkpointing.interval" -}}
{{- fail "set options.checkpoint-interval, not execution.checkpointing.interval, which the job overrides" -}}
{{- end -}}
taskmanager.numberOfTaskSlots: {{ .Values.taskManager.slots }}
state.backend.type: rocksdb
# Sketches hardly compress, a timer is small, and many lookups are for keys with no state.
state.backend.rocksdb.compression.per.level: NO_COMPRESSION
state.backend.rocksdb.timer-service.factory: HEAP
state.backend.rocksdb.use-bloom-filter: true
execution.checkpointing.incremental: true
execution.checkpointing.dir: {{ printf "%s/checkpoints" $folder | quote }}
execution.checkpointing.savepoint-dir: {{ printf "%s/savepoints" $folder | quote }}
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
execution.checkpointing.num-retained: 2
# A hiccup of the storage delays alerts by a checkpoint, instead of restarting the job.
execution.checkpointing.tolerable-failed-checkpoints: 1
execution.checkpointing.timeout: 4 min
# An error before the job is submitted, such as a broker that stays away, would leave it FAILED for good.
kubernetes.operator.job.restart.failed: true
high-availability.type: kubernetes
high-availability.storageDir: {{ printf "%s/ha" $folder | quote }}
metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prometheus.port: 9249
web.submit.enable: false
# The image has the job's jar in lib too. Kafka's OAuth login works only in the class loader that used it first.
classloader.resolve-order: parent-first
# The default lies in the root file system, which is read-only.
user.artifacts.base-dir: /tmp/artifacts
# The operator replaces the image's config.yaml, and with it the flags that Flink needs on Java 17.
env.java.opts.all: >-
  --add-exports=java.base/sun.net.util=ALL-UNNAMED
  --add-exports=java.security.jgss/sun.security.krb5=ALL-UNNAMED
  {{- range splitList " " "java.io java.lang java.lang.reflect java.net java.nio java.text java.time java.util java.util.concurrent java.util.concurrent.atomic java.util.concurrent.locks sun.nio.ch" }}
  --add-opens=java.base/{{ . }}=ALL-UNNAMED
  {{- end }}
{{- end }}
