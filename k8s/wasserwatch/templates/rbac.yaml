{{- if .Values.serviceAccount.create -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "wasserwatch.serviceAccount" . }}
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
  {{- with .Values.serviceAccount.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- if ne (include "wasserwatch.companionAccount" .) (include "wasserwatch.serviceAccount" .) }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "wasserwatch.companionAccount" . }}
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
  {{- with dig "companions" "annotations" dict .Values.serviceAccount }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
---
# The JobManager starts the TaskManagers' pods, and keeps its leader and checkpoints in ConfigMaps.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: {{ include "wasserwatch.name" . }}
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
rules:
  - apiGroups: [""]
    resources: [pods, configmaps]
    verbs: [get, list, watch, create, update, patch, delete]
  - apiGroups: [apps]
    resources: [deployments, deployments/finalizers]
    resourceNames: [{{ include "wasserwatch.name" . }}]
    verbs: [get, update, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: {{ include "wasserwatch.name" . }}
  labels:
    {{- include "wasserwatch.labels" . | nindent 4 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: {{ include "wasserwatch.name" . }}
subjects:
  - kind: ServiceAccount
    name: {{ include "wasserwatch.serviceAccount" . }}
{{- end }}
