# From the repository's root: docker build -f deploy/Dockerfile -t wasserwatch:0.3.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip -pl deploy -am package

FROM flink:2.2.1-java17
USER root
# Object stores are enabled here, since the entry point cannot do it on a read-only file system.
RUN set -eu; \
    for store in s3-fs-presto gs-fs-hadoop azure-fs-hadoop; do \
      mkdir "plugins/$store"; \
      ln -s "$(ls /opt/flink/opt/flink-$store-*.jar)" "plugins/$store/"; \
    done; \
    install -d -o flink -g flink /var/lib/wasserwatch; \
    ln -s /opt/wasserwatch/bin/wasserwatch /usr/local/bin/wasserwatch

# The commands, for the demo feed and the forwarder. They are not on Flink's class path.
COPY --from=build /src/cli/target/lib /opt/wasserwatch/lib
COPY --from=build /src/cli/target/wasserwatch.jar /opt/wasserwatch/wasserwatch.jar
COPY --from=build /src/wasserwatch /opt/wasserwatch/bin/wasserwatch
ENV WASSERWATCH_CLASSPATH=/opt/wasserwatch/jars/*
COPY --from=build /src/deploy/target/wasserwatch-job.jar /opt/flink/usrlib/wasserwatch-job.jar
# Kafka's OAuth login works in only one class loader of a process, and usrlib gets several.
RUN ln -s /opt/flink/usrlib/wasserwatch-job.jar /opt/flink/lib/

# Flink's user, by number so that Kubernetes can see that it is not root.
USER 9999:9999
