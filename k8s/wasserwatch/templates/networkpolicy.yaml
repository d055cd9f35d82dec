{{- /* An upgrade with --reuse-values has no default for a value that the earlier chart lacked. */}}
{{- $policy := .Values.networkPolicy | default dict }}
{{- if dig "enabled" true $policy -}}
# Flink's REST, RPC, blob and data ports ask for no login.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "wasserwatch.name" . }}
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels:
      {{- include "wasserwatch.labels" . | nindent 6 }}
      app.kubernetes.io/component: flink
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              {{- include "wasserwatch.labels" . | nindent 14 }}
              app.kubernetes.io/component: flink
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: flink-kubernetes-operator
          {{- if $policy.operatorNamespace }}
          namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: {{ quote $policy.operatorNamespace }}
          {{- else }}
          namespaceSelector: {}
          {{- end }}
        {{- with $policy.restFrom }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      ports:
        - port: {{ get .Values.flinkConfiguration "rest.port" | default 8081 | int }}
    - ports:
        - port: metrics
      {{- with $policy.metricsFrom }}
      from:
        {{- toYaml . | nindent 8 }}
      {{- end }}
{{- end }}
