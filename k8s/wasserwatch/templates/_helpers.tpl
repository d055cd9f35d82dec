{{/* The alerting rules and the dashboard know a job by this prefix. */}}
{{- define "wasserwatch.name" -}}
{{- $name := ternary .Release.Name (printf "wasserwatch-%s" .Release.Name) (hasPrefix "wasserwatch" .Release.Name) -}}
{{- if not (regexMatch "^[-a-z0-9]{1,45}$" $name) -}}
{{- fail (printf "the operator cannot name a job %s; choose a release name of at most 33 letters, digits and dashes" $name) -}}
{{- end -}}
{{- $name -}}
{{- end }}

{{- define "wasserwatch.labels" -}}
app.kubernetes.io/name: wasserwatch
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "wasserwatch.image" -}}
{{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
{{- end }}

{{- define "wasserwatch.serviceAccount" -}}
{{ .Values.serviceAccount.name | default (include "wasserwatch.name" .) | quote }}
{{- end }}

{{/* An upgrade with --reuse-values has no default for a value that the earlier chart lacked. */}}
{{- define "wasserwatch.companionAccount" -}}
{{- $fallback := ternary (printf "%s-companions" (include "wasserwatch.name" .)) "default" .Values.serviceAccount.create -}}
{{ dig "companions" "name" "" .Values.serviceAccount | default $fallback | quote }}
{{- end }}

{{/* The job's --config file. */}}
{{- define "wasserwatch.options" -}}
{{- $options := .Values.options -}}
{{- if not $options.kafka -}}
{{- fail "set options.kafka to the brokers' HOST:PORT" -}}
{{- end -}}
{{- if eq (hasKey $options "topic") (hasKey $options "topic-pattern") -}}
{{- fail "set either options.topic or options.topic-pattern" -}}
{{- end -}}
{{- if hasKey $options "parallelism" -}}
{{- fail "move options.parallelism to parallelism, where the operator sees it" -}}
{{- end -}}
{{- if hasKey $options "until-end" -}}
{{- fail "remove options.until-end: the chart runs a live job" -}}
{{- end -}}
{{- /* The output topics are named after the job, or after the release if no topic can have that name. */ -}}
{{- $name := include "wasserwatch.name" . -}}
{{- $prefix := regexFind "^[-._a-zA-Z0-9]{1,200}$" (toString ($options.name | default "")) | default $name -}}
{{- $defaults := dict "name" $name "alerts-topic" (printf "%s.alerts" $prefix) "dead-letter-topic" (printf "%s.dead-letters" $prefix) -}}
{{- toYaml (merge (deepCopy $options) $defaults) -}}
{{- end }}

{{/* Not empty if the job takes commands. It reads a switch's value as a word. */}}
{{- define "wasserwatch.control" -}}
{{ regexFind "^(?i:true|yes|on)$" (toString .Values.options.control) }}
{{- end }}

{{/* What all pods have in common. Takes the root and a component. */}}
{{- define "wasserwatch.podMetadata" -}}
labels:
  {{- include "wasserwatch.labels" .root | nindent 2 }}
  app.kubernetes.io/component: {{ .component }}
  {{- with .root.Values.podLabels }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
annotations:
  {{- /* Options are read at the start, so a change to them must change the pod. */}}
  checksum/options: {{ include "wasserwatch.options" .root | sha256sum | quote }}
  {{- with .root.Values.podAnnotations }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{- define "wasserwatch.podSpec" -}}
securityContext:
  {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- range $key := list "nodeSelector" "tolerations" "affinity" }}
{{- with get $.Values $key }}
{{ $key }}:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
volumes:
  - name: options
    configMap:
      name: {{ include "wasserwatch.name" . }}-options
  - name: tmp
    emptyDir: {}
  - name: log
    emptyDir: {}
  {{- range $index, $secret := .Values.secrets.files }}
  - name: secret-{{ $index }}
    secret:
      secretName: {{ quote $secret }}
  {{- end }}
{{- end }}

{{- define "wasserwatch.container" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
{{- with .Values.secrets.env }}
envFrom:
  {{- range . }}
  - secretRef:
      name: {{ quote . }}
  {{- end }}
{{- end }}
volumeMounts:
  - name: options
    mountPath: /etc/wasserwatch
    readOnly: true
  - name: tmp
    mountPath: /tmp
  - name: log
    mountPath: /opt/flink/log
  {{- range $index, $secret := .Values.secrets.files }}
  - name: secret-{{ $index }}
    mountPath: {{ printf "/etc/secrets/%s" $secret | quote }}
    readOnly: true
  {{- end }}
{{- end }}
