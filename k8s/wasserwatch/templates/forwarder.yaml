{{- if .Values.alertmanager.urls -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "wasserwatch.name" . }}-forwarder
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
spec:
  replicas: 1
  selector:
    matchLabels:
      {{- include "wasserwatch.labels" . | nindent 6 }}
      app.kubernetes.io/component: forwarder
  template:
    metadata:
      {{- include "wasserwatch.podMetadata" (dict "root" . "component" "forwarder") | nindent 6 }}
        restart-nonce: {{ int64 .Values.restartNonce | quote }}
    spec:
      automountServiceAccountToken: false
      {{- include "wasserwatch.podSpec" . | nindent 6 }}
      containers:
        - name: forwarder
          image: {{ include "wasserwatch.image" . }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          command: [wasserwatch]
          args:
            - alerts
            - --config=/etc/wasserwatch/options.yaml
            {{- range .Values.alertmanager.urls }}
            - {{ printf "--alertmanager=%s" . | quote }}
            {{- end }}
          resources:
            {{- toYaml .Values.alertmanager.resources | nindent 12 }}
          {{- include "wasserwatch.container" . | nindent 10 }}
{{- end }}
