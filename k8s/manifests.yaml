---
# Source: wasserwatch/templates/networkpolicy.yaml
# Flink's REST, RPC, blob and data ports ask for no login.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: wasserwatch
  labels:
    app.kubernetes.io/name: wasserwatch
    app.kubernetes.io/instance: "wasserwatch"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: wasserwatch
      app.kubernetes.io/instance: "wasserwatch"
      app.kubernetes.io/component: flink
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: wasserwatch
              app.kubernetes.io/instance: "wasserwatch"
              app.kubernetes.io/component: flink
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: flink-kubernetes-operator
          namespaceSelector: {}
      ports:
        - port: 8081
    - ports:
        - port: metrics
---
# Source: wasserwatch/templates/rbac.yaml
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "wasserwatch"
  labels:
    app.kubernetes.io/name: wasserwatch
    app.kubernetes.io/instance: "wasserwatch"
---
# Source: wasserwatch/templates/rbac.yaml
apiVersion: v1
kind: ServiceAccount
metadata:
  name: "wasserwatch-companions"
  labels:
    app.kubernetes.io/name: wasserwatch
    app.kubernetes.io/instance: "wasserwatch"
---
# Source: wasserwatch/templates/options.yaml
apiVersion: v1
kind: ConfigMap
metadata:
  name: wasserwatch-options
  labels:
    app.kubernetes.io/name: wasserwatch
    app.kubernetes.io/instance: "wasserwatch"
data:
  options.yaml: |
    alerts-topic: wasserwatch.alerts
    control: true
    dead-letter-topic: wasserwatch.dead-letters
    kafka: my-cluster-kafka-bootstrap:9092
    name: wasserwatch
    topic: readings
---
# Source: wasserwatch/templates/rbac.yaml
# The JobManager starts the TaskManagers' pods, and keeps its leader and checkpoints in ConfigMaps.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: wasserwatch
  labels:
    app.kubernetes.io/name: wasserwatch
    app.kubernetes.io/instance: "wasserwatch"
rules:
  - apiGroups: [""]
    resources: [pods, configmaps]
    verbs: [get, list, watch, create, update, patch, delete]
  - apiGroups: [apps]
    resources: [deployments, deployments/finalizers]
    resourceNames: [wasserwatch]
    verbs: [get, update, patch, delete]
---
# Source: wasserwatch/templates/rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: wasserwatch
  labels:
    app.kubernetes.io/name: wasserwatch
    app.kubernetes.io/instance: "wasserwatch"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: wasserwatch
subjects:
  - kind: ServiceAccount
    name: "wasserwatch"
---
# Source: wasserwatch/templates/companions.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: wasserwatch-console
  labels:
    app.kubernetes.io/name: wasserwatch
    app.kubernetes.io/instance: "wasserwatch"
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: wasserwatch
      app.kubernetes.io/instance: "wasserwatch"
      app.kubernetes.io/component: console
  template:
    metadata:
      labels:
        app.kubernetes.io/name: wasserwatch
        app.kubernetes.io/instance: "wasserwatch"
        app.kubernetes.io/component: console
      annotations:
        checksum/options: "654740c214dc925f2cb79b4f2823915bcbbdcd08852f4e71d457915525c192f8"
        restart-nonce: "0"
    spec:
      serviceAccountName: "wasserwatch-companions"
      automountServiceAccountToken: false
      securityContext:
        fsGroup: 9999
        runAsGroup: 9999
        runAsNonRoot: true
        runAsUser: 9999
        seccompProfile:
          type: RuntimeDefault
      volumes:
        - name: options
          configMap:
            name: wasserwatch-options
        - name: tmp
          emptyDir: {}
        - name: log
          emptyDir: {}
      containers:
        - name: console
          image: "wasserwatch:0.3.0"
          imagePullPolicy: IfNotPresent
          command: [wasserwatch]
          args:
            - "console"
            - "--config=/etc/wasserwatch/options.yaml"
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 50m
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: options
              mountPath: /etc/wasserwatch
              readOnly: true
            - name: tmp
              mountPath: /tmp
            - name: log
              mountPath: /opt/flink/log
---
# Source: wasserwatch/templates/flinkdeployment.yaml
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: wasserwatch
  labels:
    app.kubernetes.io/name: wasserwatch
    app.kubernetes.io/instance: "wasserwatch"
spec:
  image: "wasserwatch:0.3.0"
  imagePullPolicy: IfNotPresent
  flinkVersion: v2_2
  mode: native
  serviceAccount: "wasserwatch"
  restartNonce: 0
  flinkConfiguration:
    classloader.resolve-order: "parent-first"
    env.java.opts.all: "--add-exports=java.base/sun.net.util=ALL-UNNAMED --add-exports=java.security.jgss/sun.security.krb5=ALL-UNNAMED --add-opens=java.base/java.io=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED --add-opens=java.base/java.lang.reflect=ALL-UNNAMED --add-opens=java.base/java.net=ALL-UNNAMED --add-opens=java.base/java.nio=ALL-UNNAMED --add-opens=java.base/java.text=ALL-UNNAMED --add-opens=java.base/java.time=ALL-UNNAMED --add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/java.util.concurrent=ALL-UNNAMED --add-opens=java.base/java.util.concurrent.atomic=ALL-UNNAMED --add-opens=java.base/java.util.concurrent.locks=ALL-UNNAMED --add-opens=java.base/sun.nio.ch=ALL-UNNAMED"
    execution.checkpointing.dir: "s3://my-bucket/flink/wasserwatch/checkpoints"
    execution.checkpointing.externalized-checkpoint-retention: "RETAIN_ON_CANCELLATION"
    execution.checkpointing.incremental: "true"
    execution.checkpointing.num-retained: "2"
    execution.checkpointing.savepoint-dir: "s3://my-bucket/flink/wasserwatch/savepoints"
    execution.checkpointing.timeout: "4 min"
    execution.checkpointing.tolerable-failed-checkpoints: "1"
    high-availability.storageDir: "s3://my-bucket/flink/wasserwatch/ha"
    high-availability.type: "kubernetes"
    kubernetes.operator.job.restart.failed: "true"
    metrics.reporter.prometheus.factory.class: "org.apache.flink.metrics.prometheus.PrometheusReporterFactory"
    metrics.reporter.prometheus.port: "9249"
    state.backend.rocksdb.compression.per.level: "NO_COMPRESSION"
    state.backend.rocksdb.timer-service.factory: "HEAP"
    state.backend.rocksdb.use-bloom-filter: "true"
    state.backend.type: "rocksdb"
    taskmanager.numberOfTaskSlots: "2"
    user.artifacts.base-dir: "/tmp/artifacts"
    web.submit.enable: "false"
  job:
    jarURI: local:///opt/flink/usrlib/wasserwatch-job.jar
    entryClass: io.wasserwatch.job.WasserwatchJob
    args: [--config, /etc/wasserwatch/options.yaml]
    parallelism: 2
    state: running
    upgradeMode: savepoint
  jobManager:
    replicas: 1
    resource:
      cpu: 0.5
      memory: 1536m
  taskManager:
    resource:
      cpu: 2
      memory: 4096m
  podTemplate:
    metadata:
      labels:
        app.kubernetes.io/name: wasserwatch
        app.kubernetes.io/instance: "wasserwatch"
        app.kubernetes.io/component: flink
      annotations:
        checksum/options: "654740c214dc925f2cb79b4f2823915bcbbdcd08852f4e71d457915525c192f8"
    spec:
      securityContext:
        fsGroup: 9999
        runAsGroup: 9999
        runAsNonRoot: true
        runAsUser: 9999
        seccompProfile:
          type: RuntimeDefault
      volumes:
        - name: options
          configMap:
            name: wasserwatch-options
        - name: tmp
          emptyDir: {}
        - name: log
          emptyDir: {}
      containers:
        - name: flink-main-container
          ports:
            - name: metrics
              containerPort: 9249
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: options
              mountPath: /etc/wasserwatch
              readOnly: true
            - name: tmp
              mountPath: /tmp
            - name: log
              mountPath: /opt/flink/log
