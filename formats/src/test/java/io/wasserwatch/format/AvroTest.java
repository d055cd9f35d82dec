package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.fromTopic;
import static io.wasserwatch.format.Taken.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.TextNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.avro.SchemaRegistry;
import io.wasserwatch.format.recognition.MessageDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AvroTest {
  static final String SCHEMA =
      json(
          "{'type':'record','name':'R','fields':[{'name':'sensor','type':'string'},"
              + "{'name':'time','type':{'type':'long','logicalType':'timestamp-micros'}},"
              + "{'name':'bar','type':['null','float']},{'name':'wave','type':{'type':'array','items':'double'}},"
              + "{'name':'price','type':{'type':'bytes','logicalType':'decimal','precision':4,'scale':2}}]}");
  private static final Schema PARSED = new Schema.Parser().parse(SCHEMA);
  private static final List<String> EXPECTED =
      List.of(
          "p/bar 2026-01-01T00:00:00Z [4.2]",
          "p/wave 2026-01-01T00:00:00Z batch [1.0, 2.0]",
          "p/price 2026-01-01T00:00:00Z [2.56]");

  private final AtomicInteger requests = new AtomicInteger();
  private final AtomicInteger failures = new AtomicInteger();
  private volatile String authorization;
  private HttpServer registry;

  private static GenericRecord sample() {
    return new GenericRecordBuilder(PARSED)
        .set("sensor", "p")
        .set("time", 1_767_225_600_000_000L)
        .set("bar", 4.2f)
        .set("wave", List.of(1.0, 2.0))
        .set("price", ByteBuffer.wrap(new byte[] {1, 0}))
        .build();
  }

  static byte[] encoded(int... prefix) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    IntStream.of(prefix).forEach(bytes::write);
    new GenericDatumWriter<GenericRecord>(PARSED)
        .write(sample(), EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  @BeforeEach
  void startRegistry() throws IOException {
    registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    registry.createContext("/", this::answer);
    registry.start();
  }

  @AfterEach
  void stopRegistry() {
    registry.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    requests.incrementAndGet();
    authorization = exchange.getRequestHeaders().getFirst("Authorization");
    String schema = "{\"schema\":" + TextNode.valueOf(SCHEMA) + "}";
    String body =
        switch (exchange.getRequestURI().toString().replaceFirst("(?<!/5)\\?subject=.*", "")) {
          case "/schemas/ids/1",
              "/schemas/ids/5?subject=topic-value",
              "/subjects/r/versions/3?deleted=true",
              "/schemas/guids/00000000-0000-0001-0000-000000000002" ->
              schema;
          case "/schemas/ids/21" ->
              json(
                  "{'schema':'[\\'R\\']','references':[{'name':'R','subject':'gone','version':1}]}");
          case "/subjects/gone/versions/1?deleted=true" -> json("{'error_code':40401}");
          case "/schemas/ids/22" ->
              "{\"schema\":"
                  + TextNode.valueOf(
                      json(
                          "{'type':'record','name':'r','namespace':'my-plant','fields':[{'name':'heat','type':'int','default':null}]}"))
                  + "}";
          case "/schemas/ids/2" -> json("{'schemaType':'JSON','schema':'{}'}");
          case "/schemas/ids/3" ->
              json("{'schema':'[\\'R\\']','references':[{'name':'R','subject':'r','version':3}]}");
          case "/schemas/ids/4" -> json("{'error_code':40403}");
          default -> "<html>error</html>";
        };
    exchange.sendResponseHeaders(
        failures.getAndDecrement() > 0 ? 503 : body.contains("error") ? 404 : 200, 0);
    exchange.getResponseBody().write(body.getBytes(UTF_8));
    exchange.close();
  }

  private String url(String user) {
    return "http://" + user + "localhost:" + registry.getAddress().getPort();
  }

  private MessageDecoder decoder() {
    return new MessageDecoder(Taken.settings("schema-registry=" + url("")));
  }

  @Test
  void aSchemaIsFetchedOnceAndAnOutageIsWaitedOut() throws IOException {
    failures.set(2);
    MessageDecoder decoder = decoder();
    for (int i = 0; i < 3; i++) {
      assertThat(fromTopic(encoded(0, 0, 0, 0, 1), decoder).lines()).isEqualTo(EXPECTED);
    }
    assertThat(requests).hasValue(3);
  }

  @Test
  void aSchemaIsAskedForInTheContextOfItsTopic() throws IOException {
    assertThat(fromTopic(encoded(0, 0, 0, 0, 5), decoder()).lines()).isEqualTo(EXPECTED);
  }

  @Test
  void referencesAreFollowedAndJsonMayCarryThePrefix() throws IOException {
    assertThat(fromTopic(encoded(0, 0, 0, 0, 3, 0), decoder()).lines()).isEqualTo(EXPECTED);
    byte[] prefixed = json("\0\0\0\0\2{'stream':'a','value':1}").getBytes(UTF_8);
    assertThat(fromTopic(prefixed, decoder()).streams()).containsExactly("a");
    assertThat(fromTopic(prefixed, new MessageDecoder(Taken.settings())).streams())
        .containsExactly("a");
  }

  @Test
  void onlyTheRegistrysOwnRefusalMakesADeadLetter() throws IOException {
    assertThat(fromTopic(encoded(0, 0, 0, 0, 4), decoder()).lines())
        .containsExactly("the registry knows no schema with id 4");
    SchemaRegistry wrongPath =
        new SchemaRegistry(
            RegistryAddress.parse(url("me:secret@") + "/elsewhere", login -> login),
            Duration.ofMillis(50));
    assertThatThrownBy(() -> wrongPath.find(1, ""))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("404")
        .hasMessageNotContaining("secret");
    assertThat(authorization).isEqualTo("Basic bWU6c2VjcmV0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"deflate", "snappy", "bzip2", "zstandard"})
  void aContainerMayBeCompressed(String codec, @TempDir Path folder) throws IOException {
    Path file = Files.write(folder.resolve("dump"), container(CodecFactory.fromString(codec)));

    assertThat(Taken.fromFile(file).lines()).isEqualTo(EXPECTED);
  }

  @Test
  void aContainerWithACompressionThatIsNotShippedIsRefusedByName(@TempDir Path folder)
      throws IOException {
    // The header names the codec, after its length.
    String marked =
        new String(container(), StandardCharsets.ISO_8859_1).replace("codec\bnull", "codec\4xz");
    Path file = Files.writeString(folder.resolve("dump"), marked, StandardCharsets.ISO_8859_1);

    assertThatThrownBy(() -> Taken.fromFile(file))
        .isInstanceOf(RunException.class)
        .hasMessageContainingAll("dump", "deflate");
  }

  @Test
  void aSchemaFileReadsRecordsWithOrWithoutAPrefix(@TempDir Path folder) throws IOException {
    MessageDecoder decoder =
        new MessageDecoder(
            Taken.settings("avro-schema=" + Files.writeString(folder.resolve("r.avsc"), SCHEMA)));
    assertThat(fromTopic(encoded(), decoder).lines()).isEqualTo(EXPECTED);
    assertThat(fromTopic(encoded(0, 0, 0, 0, 9), decoder).lines()).isEqualTo(EXPECTED);
  }

  @Test
  void withoutASchemaTheDeadLetterNamesTheOptions() throws IOException {
    assertThat(fromTopic(encoded(0, 0, 0, 0, 1), new MessageDecoder(Taken.settings())).lines())
        .singleElement()
        .asString()
        .contains("--schema-registry");
  }

  @Test
  void aContainerFileCarriesItsSchema(@TempDir Path folder) throws IOException {
    assertThat(Taken.fromFile(Files.write(folder.resolve("dump"), container())).lines())
        .isEqualTo(EXPECTED);
  }

  static byte[] container() throws IOException {
    return container(CodecFactory.nullCodec());
  }

  private static byte[] container(CodecFactory codec) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<>(new GenericDatumWriter<GenericRecord>(PARSED))) {
      writer.setCodec(codec).create(PARSED, bytes, new byte[16]).append(sample());
    }
    return bytes.toByteArray();
  }

  @Test
  void aGuidAMissingReferenceAndAnInvalidNameAreAllAnswers() throws IOException {
    assertThat(
            fromTopic(encoded(1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 2), decoder())
                .lines())
        .isEqualTo(EXPECTED);
    assertThat(fromTopic(encoded(0, 0, 0, 0, 21), decoder()).lines())
        .singleElement()
        .asString()
        .contains("which the registry does not know");
    assertThat(fromTopic(new byte[] {0, 0, 0, 0, 22, 8}, decoder()).lines())
        .singleElement()
        .asString()
        .endsWith("[4.0]");
  }
}
