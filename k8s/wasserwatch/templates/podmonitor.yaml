{{- if .Values.podMonitor.enabled -}}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ include "wasserwatch.name" . }}
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
    {{- with .Values.podMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  selector:
    matchLabels:
      {{- include "wasserwatch.labels" . | nindent 6 }}
      app.kubernetes.io/component: flink
  podMetricsEndpoints:
    - port: metrics
{{- end }}
