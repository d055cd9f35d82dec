{{- /* The pods beside the job: the console, the forwarder and the notifier. */}}
{{- $pods := list }}
{{- $token := .Values.console.tokenSecret }}
{{- if and .Values.console.enabled (include "wasserwatch.control" .) }}
{{- $args := ternary (list "console" "--host=0.0.0.0") (list "console") (ne $token "") }}
{{- $pods = append $pods (dict "component" "console" "args" $args "resources" .Values.console.resources) }}
{{- end }}
{{- $args := list }}
{{- range .Values.alertmanager.urls }}{{ $args = append $args (printf "--alertmanager=%s" .) }}{{ end }}
{{- if $args }}
{{- with .Values.console.url }}{{ $args = append $args (printf "--console-url=%s" .) }}{{ end }}
{{- $pods = append $pods (dict "component" "forwarder" "args" (prepend $args "alerts") "resources" .Values.alertmanager.resources) }}
{{- end }}
{{- $args = list }}
{{- range .Values.notify.slack }}{{ $args = append $args (printf "--slack=%s" .) }}{{ end }}
{{- range .Values.notify.webhooks }}{{ $args = append $args (printf "--webhook=%s" .) }}{{ end }}
{{- if $args }}
{{- with .Values.console.url }}{{ $args = append $args (printf "--console-url=%s" .) }}{{ end }}
{{- range .Values.notify.labels }}{{ $args = append $args (printf "--label=%s" .) }}{{ end }}
{{- $pods = append $pods (dict "component" "notifier" "args" (prepend $args "alerts") "resources" .Values.notify.resources) }}
{{- end }}
{{- range $pods }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "wasserwatch.name" $ }}-{{ .component }}
  labels:
    {{- include "wasserwatch.labels" $ | nindent 4 }}
spec:
  replicas: 1
  {{- if eq .component "notifier" }}
  # Two notifiers would send each message twice.
  strategy:
    type: Recreate
  {{- end }}
  selector:
    matchLabels:
      {{- include "wasserwatch.labels" $ | nindent 6 }}
      app.kubernetes.io/component: {{ .component }}
  template:
    metadata:
      {{- include "wasserwatch.podMetadata" (dict "root" $ "component" .component) | nindent 6 }}
        restart-nonce: {{ int64 $.Values.restartNonce | quote }}
    spec:
      serviceAccountName: {{ include "wasserwatch.companionAccount" $ }}
      automountServiceAccountToken: false
      {{- include "wasserwatch.podSpec" $ | nindent 6 }}
      containers:
        - name: {{ .component }}
          image: {{ include "wasserwatch.image" $ }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          command: [wasserwatch]
          args:
            {{- range append .args "--config=/etc/wasserwatch/options.yaml" }}
            - {{ quote . }}
            {{- end }}
          {{- $needsToken := and $token (eq .component "console") }}
          {{- if or $needsToken $.Values.javaOptions }}
          env:
          {{- end }}
          {{- with $.Values.javaOptions }}
            - name: JAVA_OPTS
              value: {{ quote . }}
          {{- end }}
          {{- if $needsToken }}
            - name: WASSERWATCH_CONSOLE_TOKEN
              valueFrom:
                secretKeyRef:
                  name: {{ quote $token }}
                  key: token
          {{- end }}
          resources:
            {{- toYaml .resources | nindent 12 }}
          {{- include "wasserwatch.container" $ | nindent 10 }}
{{- if and $token (eq .component "console") }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ include "wasserwatch.name" $ }}-console
  labels:
    {{- include "wasserwatch.labels" $ | nindent 4 }}
spec:
  selector:
    {{- include "wasserwatch.labels" $ | nindent 4 }}
    app.kubernetes.io/component: console
  ports:
    - name: http
      port: 8470
{{- end }}
{{- end }}
