# On top of example-values.yaml: a Strimzi cluster with SCRAM over TLS, and monitoring.
options:
  kafka: my-cluster-kafka-bootstrap:9093
  kafka-property:
    security.protocol: SASL_SSL
    sasl.mechanism: SCRAM-SHA-512
    # Strimzi writes this key into the Secret of a KafkaUser, here one named wasserwatch.
    sasl.jaas.config: ${directory:/etc/secrets/wasserwatch:sasl.jaas.config}
    ssl.truststore.type: PEM
    ssl.truststore.location: /etc/secrets/my-cluster-cluster-ca-cert/ca.crt
secrets:
  files: [wasserwatch, my-cluster-cluster-ca-cert]
  # It holds AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.
  env: [bucket-credentials]
jobManager:
  replicas: 2
strimzi:
  cluster: my-cluster
podMonitor:
  enabled: true
alertmanager:
  # Each replica by its pod's name. The Service's name would reach only one.
  urls:
    - http://alertmanager-main-0.alertmanager-operated.monitoring:9093
    - http://alertmanager-main-1.alertmanager-operated.monitoring:9093
