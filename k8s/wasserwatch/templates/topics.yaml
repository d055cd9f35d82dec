{{- $strimzi := .Values.strimzi }}
{{- if $strimzi.cluster }}
{{- $options := include "wasserwatch.options" . | fromYaml }}
{{- $topics := list
  (dict "role" "alerts" "topic" (get $options "alerts-topic") "config" $strimzi.alertsConfig)
  (dict "role" "open-alerts" "topic" (print (get $options "alerts-topic") ".open") "partitions" 1 "config" (dict "cleanup.policy" "compact"))
  (dict "role" "dead-letters" "topic" (get $options "dead-letter-topic") "config" $strimzi.deadLettersConfig) }}
{{- with get $options "scores-topic" }}
{{- $topics = append $topics (dict "role" "scores" "topic" . "config" dict) }}
{{- end }}
{{- if include "wasserwatch.control" . }}
{{- /* As the job would create them. */}}
{{- range list
  (dict "role" "commands" "partitions" 1 "config" dict)
  (dict "role" "answers" "partitions" 1 "config" (dict "cleanup.policy" "compact" "segment.ms" "3600000"))
  (dict "role" "streams" "partitions" 3 "config" (dict "cleanup.policy" "compact" "segment.ms" "600000" "segment.bytes" "33554432"))
  (dict "role" "windows" "partitions" 16 "config" (dict "retention.bytes" "268435456" "segment.bytes" "67108864")) }}
{{- $topics = append $topics (set . "topic" (print $options.name "." .role)) }}
{{- end }}
{{- end }}
{{- range $topics }}
---
apiVersion: {{ $strimzi.apiVersion }}
kind: KafkaTopic
metadata:
  name: {{ include "wasserwatch.name" $ }}-{{ .role }}
  {{- with $strimzi.namespace }}
  namespace: {{ quote . }}
  {{- end }}
  labels:
    {{- include "wasserwatch.labels" $ | nindent 4 }}
    strimzi.io/cluster: {{ quote $strimzi.cluster }}
  annotations:
    # Strimzi deletes a topic's records with its KafkaTopic.
    helm.sh/resource-policy: keep
spec:
  topicName: {{ quote .topic }}
  partitions: {{ .partitions | default $strimzi.partitions }}
  replicas: {{ $strimzi.replicas }}
  config:
    {{- toYaml .config | nindent 4 }}
{{- end }}
{{- end }}
