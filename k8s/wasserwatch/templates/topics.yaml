{{- $strimzi := .Values.strimzi }}
{{- if $strimzi.cluster }}
{{- $options := include "wasserwatch.options" . | fromYaml }}
{{- range list
  (dict "role" "alerts" "topic" (get $options "alerts-topic") "config" $strimzi.alertsConfig)
  (dict "role" "open-alerts" "topic" (print (get $options "alerts-topic") ".open") "config" (dict "cleanup.policy" "compact"))
  (dict "role" "dead-letters" "topic" (get $options "dead-letter-topic") "config" $strimzi.deadLettersConfig) }}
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
  partitions: {{ $strimzi.partitions }}
  replicas: {{ $strimzi.replicas }}
  config:
    {{- toYaml .config | nindent 4 }}
{{- end }}
{{- end }}
