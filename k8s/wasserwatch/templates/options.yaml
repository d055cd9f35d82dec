apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "wasserwatch.name" . }}-options
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
data:
  options.yaml: |
    {{- include "wasserwatch.options" . | nindent 4 }}
