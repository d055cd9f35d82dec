# The least that the chart needs. manifests.yaml is rendered from it.
storage: s3://my-bucket/flink
options:
  kafka: my-cluster-kafka-bootstrap:9092
  topic: readings
