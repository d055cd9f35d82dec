package io.wasserwatch.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.error.RunException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A Kafka broker of one node. It creates topics on first use, with three partitions. */
public final class LocalBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final KafkaRaftServer server;
  private final int port;

  /**
   * Starts a broker, and returns once it serves.
   *
   * @param port 0 for any that is free
   * @param folder holds the topics; one that an earlier broker left is opened again
   * @param overrides broker properties
   */
  public LocalBroker(int port, Path folder, Map<String, String> overrides) throws Exception {
    if (folder.toString().contains(",")) {
      throw new RunException(
          "Kafka would take " + folder + " for two folders; choose a path without a comma");
    }
    this.port = free(port);
    String controller = HOST + ":" + free(0);
    Properties properties = new Properties();
    properties.putAll(
        Map.ofEntries(
            Map.entry("node.id", "1"),
            Map.entry("process.roles", "broker,controller"),
            Map.entry("listeners", "CLIENT://" + address() + ",CONTROLLER://" + controller),
            Map.entry("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT"),
            Map.entry("inter.broker.listener.name", "CLIENT"),
            Map.entry("controller.listener.names", "CONTROLLER"),
            Map.entry("controller.quorum.voters", "1@" + controller),
            Map.entry("log.dirs", folder.toString()),
            Map.entry("num.partitions", "3"),
            Map.entry("message.max.bytes", Integer.toString(96 << 20)),
            Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(4 << 20)),
            Map.entry("group.initial.rebalance.delay.ms", "0"),
            Map.entry("offsets.topic.num.partitions", "1"),
            Map.entry("offsets.topic.replication.factor", "1"),
            Map.entry("transaction.state.log.num.partitions", "1"),
            Map.entry("transaction.state.log.replication.factor", "1"),
            Map.entry("transaction.state.log.min.isr", "1")));
    properties.putAll(overrides);
    if (!Files.exists(folder.resolve("meta.properties"))) {
      format(Files.createDirectories(folder));
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
    server.startup();
  }

  private static void format(Path folder) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(folder.toString())
        .setMetadataLogDirectory(folder.toString())
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .run();
  }

  /** The given port if it is free, and for 0 any free one. */
  public static int free(int port) {
    // A socket that does not listen, or a client that waits for the broker would be fooled.
    try (Socket probe = new Socket()) {
      probe.setReuseAddress(true);
      probe.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      return probe.getLocalPort();
    } catch (IOException taken) {
      throw new RunException(
          "port " + port + " is in use or not allowed; choose another with --port", taken);
    }
  }

  /** As {@code --kafka} takes it. */
  public String address() {
    return HOST + ":" + port;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
