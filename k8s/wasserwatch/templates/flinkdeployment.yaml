{{- $flink := include "wasserwatch.flink" . | fromYaml -}}
{{- range $key, $value := .Values.flinkConfiguration }}
{{- $_ := set $flink $key $value }}
{{- end }}
{{- with .Values.javaOptions }}
{{- $_ := set $flink "env.java.opts.all" (print (get $flink "env.java.opts.all") " " .) }}
{{- end -}}
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: {{ include "wasserwatch.name" . }}
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
spec:
  image: {{ include "wasserwatch.image" . }}
  imagePullPolicy: {{ .Values.image.pullPolicy }}
  flinkVersion: v2_2
  mode: native
  serviceAccount: {{ include "wasserwatch.serviceAccount" . }}
  restartNonce: {{ int64 .Values.restartNonce }}
  flinkConfiguration:
    {{- range $key, $value := $flink }}
    {{- /* Helm would print a large number as 1e+06. */}}
    {{ $key }}: {{ ternary $value (toJson $value) (kindIs "string" $value) | quote }}
    {{- end }}
  job:
    jarURI: local:///opt/flink/usrlib/wasserwatch-job.jar
    entryClass: io.wasserwatch.job.WasserwatchJob
    args: [--config, /etc/wasserwatch/options.yaml]
    parallelism: {{ .Values.parallelism }}
    state: {{ .Values.state }}
    upgradeMode: {{ .Values.upgradeMode }}
    {{- with .Values.savepointRedeployNonce }}
    savepointRedeployNonce: {{ int64 . }}
    {{- end }}
    {{- with .Values.initialSavepoint }}
    initialSavepointPath: {{ quote . }}
    {{- end }}
  jobManager:
    replicas: {{ .Values.jobManager.replicas }}
    resource:
      cpu: {{ .Values.jobManager.cpu }}
      memory: {{ .Values.jobManager.memory }}
  taskManager:
    resource:
      cpu: {{ .Values.taskManager.cpu }}
      memory: {{ .Values.taskManager.memory }}
  podTemplate:
    metadata:
      {{- include "wasserwatch.podMetadata" (dict "root" . "component" "flink") | nindent 6 }}
    spec:
      {{- include "wasserwatch.podSpec" . | nindent 6 }}
      containers:
        - name: flink-main-container
          ports:
            - name: metrics
              containerPort: {{ get $flink "metrics.reporter.prometheus.port" | int }}
          {{- include "wasserwatch.container" . | nindent 10 }}
