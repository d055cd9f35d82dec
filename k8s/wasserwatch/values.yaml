image:
  # Built from deploy/Dockerfile and pushed to a registry of yours.
  repository: wasserwatch
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

# The job's --config file: any option of `wasserwatch run --kafka`, by its name.
# It needs `kafka`, and `topic` or `topic-pattern`. It becomes a ConfigMap, so the job refuses a password in it.
# `name` defaults to the release's, and the output topics to NAME.alerts and NAME.dead-letters.
# Helm sorts the patterns under `streams` and `groups`, so of two that fit a stream, the later in ASCII order wins.
options:
  # Commands and the console. It needs four more topics, which the job creates if it may.
  control: true

# Required. Where checkpoints, savepoints and the data for high availability go,
# in a folder named after the release: s3://BUCKET/PATH, gs://BUCKET/PATH or abfss://...
storage: ""

parallelism: 2

# `suspended` stops the job with a savepoint, and `running` resumes from it.
state: running
# How a changed job gets its state: from a new `savepoint`, or from the last checkpoint with `last-state`.
upgradeMode: savepoint
# The savepoint that a new release starts from.
initialSavepoint: ""
# Another number restarts the job with its state, for instance after a Secret has changed.
restartNonce: 0
# Another number deploys the job anew from initialSavepoint, as a failed `last-state` upgrade needs.
savepointRedeployNonce: 0

jobManager:
  # A second one stands by, and takes over sooner than a new pod would.
  replicas: 1
  cpu: 0.5
  memory: 1536m
taskManager:
  slots: 2
  cpu: 2
  memory: 4096m

# More of Flink's or the operator's settings, with flat keys. They win over the chart's.
flinkConfiguration: {}

# Options for Java in every pod, such as the system property that allows an OAuth token endpoint.
javaOptions: ""

secrets:
  # Names of Secrets whose keys become environment variables.
  env: []
  # Names of Secrets whose keys become the files /etc/secrets/NAME/KEY.
  files: []

serviceAccount:
  # With false, an account of this name must exist, with the rights in templates/rbac.yaml.
  create: true
  # Default: the job's name.
  name: ""
  # For instance the cloud role that may write to the storage and log in to Kafka.
  annotations: {}
  # The account of the console, the notifier and the forwarder. It needs no rights in Kubernetes.
  companions:
    # Default: NAME-companions, or with `create: false` the namespace's default account.
    name: ""
    # For instance the cloud role that may log in to Kafka.
    annotations: {}

# For every pod.
podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
affinity: {}
# 9999 is the image's user. Set the three ids to null where the platform assigns them.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 9999
  runAsGroup: 9999
  fsGroup: 9999
  seccompProfile:
    type: RuntimeDefault

# Flink's ports ask for no login. This leaves them to the job's own pods, and the REST port to the operator too.
networkPolicy:
  enabled: true
  # Where the operator runs. Default: a pod with the operator's label is let in from any namespace.
  operatorNamespace: ""
  # Further peers that may reach the REST port, written as in a NetworkPolicy's `from`.
  restFrom: []
  # The peers that may read the metrics. Default: all.
  metricsFrom: []

# Every Flink pod serves Prometheus metrics on port 9249.
podMonitor:
  # Needs the Prometheus Operator.
  enabled: false
  labels: {}

console:
  # Where people reach the console. Notifications then link to their incident.
  url: ""
  enabled: true
  # The name of a Secret with the key `token`. With one, the console gets a Service. Without, it makes a token,
  # logs a link with it, and listens on its pod's loopback: `kubectl port-forward deploy/NAME-console 8470`.
  tokenSecret: ""
  resources:
    requests:
      cpu: 50m
      memory: 1Gi
    limits:
      memory: 1Gi

notify:
  # URLs. With any, a pod sends notifications. Write ${env:NAME} for a key of a Secret in secrets.env.
  slack: []
  webhooks: []
  # Notify only of incidents with these labels, such as team=pumps.
  labels: []
  resources:
    requests:
      cpu: 50m
      memory: 512Mi
    limits:
      memory: 512Mi

alertmanager:
  # With any, a pod forwards the alerts topic. Name every member of a cluster, not its load balancer.
  urls: []
  resources:
    requests:
      cpu: 50m
      memory: 512Mi
    limits:
      memory: 512Mi

strimzi:
  # The name of a Strimzi Kafka cluster. With one, all topics but the input are declared as KafkaTopics.
  cluster: ""
  # The namespace that its Topic Operator watches. Default: the release's.
  namespace: ""
  # kafka.strimzi.io/v1beta2 before Strimzi 0.49.
  apiVersion: kafka.strimzi.io/v1
  partitions: 3
  replicas: 3
  # Alerts are kept for good, as a history.
  alertsConfig:
    retention.ms: -1
  deadLettersConfig:
    retention.ms: 1209600000
