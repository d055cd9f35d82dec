# A demo on one machine. The token opens the console, and is the password of Grafana's user admin:
#   export WASSERWATCH_CONSOLE_TOKEN=$(openssl rand -hex 16)
#   docker compose -f deploy/compose.yaml up --build
name: wasserwatch

x-token: &token ${WASSERWATCH_CONSOLE_TOKEN:?set it to a secret of yours, such as the output of openssl rand -hex 16}

x-wasserwatch: &wasserwatch
  image: wasserwatch:0.3.0
  pull_policy: never
  restart: unless-stopped

x-flink: &flink
  <<: *wasserwatch
  volumes:
    - state:/var/lib/wasserwatch
    - ./resume.sh:/etc/wasserwatch/resume.sh:ro
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      parallelism.default: 2
      taskmanager.numberOfTaskSlots: 2
      state.backend.type: rocksdb
      state.backend.rocksdb.compression.per.level: NO_COMPRESSION
      state.backend.rocksdb.timer-service.factory: HEAP
      state.backend.rocksdb.use-bloom-filter: true
      execution.checkpointing.incremental: true
      execution.checkpointing.dir: file:///var/lib/wasserwatch/checkpoints
      execution.checkpointing.savepoint-dir: file:///var/lib/wasserwatch/savepoints
      execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
      metrics.reporter.prometheus.port: 9249
      web.submit.enable: false
      classloader.resolve-order: parent-first

services:
  kafka:
    image: apache/kafka:4.2.0
    # The job's state holds offsets, so the topics must last as long as it does.
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_NUM_PARTITIONS: 3
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 20s
      retries: 10

  # The job and the forwarder refuse to read a topic that does not exist.
  topics:
    image: apache/kafka:4.2.0
    depends_on:
      kafka:
        condition: service_healthy
    command:
      - sh
      - -ec
      - |
        for topic in wasserwatch.demo wasserwatch.alerts; do
          /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --create --if-not-exists --topic $$topic
        done

  jobmanager:
    <<: *flink
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    depends_on: &topics
      topics:
        condition: service_completed_successfully
    entrypoint: [sh, /etc/wasserwatch/resume.sh, /var/lib/wasserwatch, /docker-entrypoint.sh]
    command:
      - standalone-job
      - --job-classname
      - io.wasserwatch.job.WasserwatchJob
      - --
      - --kafka=kafka:19092
      - --topic=wasserwatch.demo
      - --detect=drift,near-duplicate,silent,outlier,joint
      - --control

  taskmanager:
    <<: *flink
    depends_on: [jobmanager]
    command: [taskmanager]

  feed:
    <<: *wasserwatch
    depends_on: *topics
    entrypoint: [wasserwatch]
    command: [demo, "--kafka=kafka:19092"]

  console:
    <<: *wasserwatch
    depends_on: [jobmanager]
    entrypoint: [wasserwatch]
    command: [console, "--kafka=kafka:19092", "--host=0.0.0.0"]
    environment:
      WASSERWATCH_CONSOLE_TOKEN: *token
    networks: [default, published]
    ports:
      - 127.0.0.1:8470:8470

  forwarder:
    <<: *wasserwatch
    depends_on: *topics
    entrypoint: [wasserwatch]
    command: [alerts, "--kafka=kafka:19092", "--alertmanager=http://alertmanager:9093"]

  alertmanager:
    image: prom/alertmanager:v0.28.1
    command: [--config.file=/etc/alertmanager/alertmanager.yml, --storage.path=/alertmanager, --cluster.listen-address=]
    volumes:
      - ./prometheus/alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus:/etc/prometheus:ro

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: *token
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/dashboards/wasserwatch.json
    volumes:
      - ./grafana/datasources.yml:/etc/grafana/provisioning/datasources/wasserwatch.yml:ro
      - ./grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/wasserwatch.yml:ro
      - ./grafana/wasserwatch.json:/etc/dashboards/wasserwatch.json:ro
    networks: [default, published]
    ports:
      - 127.0.0.1:3000:3000

networks:
  # Kafka, Flink, Prometheus and Alertmanager ask for no login. On Linux any user could reach them by
  # their containers' addresses, unless the host has no address on their network.
  default:
    internal: true
    driver_opts:
      com.docker.network.bridge.inhibit_ipv4: "true"
  published:

volumes:
  kafka:
  state:
