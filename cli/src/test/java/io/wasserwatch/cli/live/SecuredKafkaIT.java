package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.console.ConsoleServer;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.WasserwatchJob;
import io.wasserwatch.job.kafka.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** SASL/SCRAM over TLS, with ACLs. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
class SecuredKafkaIT {
  private static final String SECRET = "Zq7kettleXw";
  private static final String MODULE = "org.apache.kafka.common.security.scram.ScramLoginModule";

  @TempDir static Path keys;
  private static Broker broker;
  private static String secured;

  @TempDir Path folder;

  @BeforeAll
  static void startBroker() throws Exception {
    String store = keys.resolve("broker.p12").toString();
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "SAN=ip:127.0.0.1",
                "-keystore",
                store,
                "-storepass",
                "of-the-store")
            .redirectErrorStream(true)
            .redirectOutput(keys.resolve("keytool.log").toFile())
            .start();
    assertThat(keytool.waitFor()).isZero();
    secured = "127.0.0.1:" + LocalBroker.free(0);
    broker =
        new Broker(
            keys.resolve("broker"),
            LocalBroker.free(0),
            Map.of(
                "listeners",
                "SECURED://" + secured,
                "listener.security.protocol.map",
                "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT,SECURED:SASL_SSL",
                "sasl.enabled.mechanisms",
                "SCRAM-SHA-512",
                "listener.name.secured.scram-sha-512.sasl.jaas.config",
                MODULE + " required;",
                "authorizer.class.name",
                StandardAuthorizer.class.getName(),
                "super.users",
                "User:ANONYMOUS;User:watch",
                "ssl.keystore.location",
                store,
                "ssl.keystore.password",
                "of-the-store"));
    addUser("watch");
  }

  private static void addUser(String name) throws Exception {
    ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
    broker
        .admin()
        .alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(name, scram, SECRET)))
        .all()
        .get();
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private static String login(String password) {
    return MODULE + " required username=\"watch\" password=\"" + password + "\";";
  }

  /** The flags that lead to the secured listener, with the login in a properties file. */
  private List<String> flags(String login, String... more) throws IOException {
    Properties properties = new Properties();
    properties.putAll(
        Map.of(
            "security.protocol", "SASL_SSL",
            "sasl.mechanism", "SCRAM-SHA-512",
            "sasl.jaas.config", login,
            "ssl.truststore.location", keys.resolve("broker.p12").toString(),
            "ssl.truststore.password", "of-the-store",
            "default.api.timeout.ms", "60000",
            "request.timeout.ms", "30000"));
    Path file = Files.createTempFile(keys, "client", ".properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    return Stream.concat(
            Stream.of("--kafka", secured, "--kafka-properties", file.toString()),
            Arrays.stream(more))
        .toList();
  }

  @Test
  void sendRunAndAlertsLogInAndShowTheSecretNowhere() throws Exception {
    Site site = new Site(broker, "secured", folder, 3);
    Path input =
        Files.write(
            folder.resolve("in.jsonl"), Site.USUAL.all().stream().map(Feed.Entry::json).toList());
    List<String> fromEnvironment =
        flags(
            login("${env:KAFKA_PASSWORD}"), input.toString(), "--topic", site.topic(), "--verbose");
    try (Product send =
        new Product(folder, Map.of("KAFKA_PASSWORD", SECRET), "send", fromEnvironment)) {
      assertThat(send.exit()).as(send.printed()).isZero();
    }

    try (Product run =
        new Product(
            folder,
            Map.of(),
            "run",
            site.flags(flags(login(SECRET), "--verbose", "--web-ui").toArray()))) {
      run.until(() -> site.assertAlerts(Site.usualAlerts()));
      run.assertListensOnLoopbackOnly();
      String address =
          Pattern.compile("dashboard is at (\\S+)")
              .matcher(run.printed())
              .results()
              .findFirst()
              .orElseThrow()
              .group(1);
      Rest rest = new Rest(URI.create(address));
      assertThat(rest.page("/")).contains("Apache Flink Web Dashboard");
      for (String path : pagesOf(rest)) {
        assertThat(rest.page(path)).as(path).doesNotContain(SECRET).doesNotStartWith("{\"errors\"");
      }
      assertSecretIsInNoFile();
      assertThat(run.ctrlC()).isZero();
      assertThat(run.printed()).contains("sasl.jaas.config = [hidden]");
    }
    assertSecretIsInNoFile();

    Files.writeString(keys.resolve("password"), SECRET);
    Outcome alerts =
        outcome(
            "alerts",
            flags(
                login("${directory:" + keys + ":password}"),
                "--alerts-topic",
                "secured.alerts",
                "--until-end"));
    assertThat(Outcome.essence(alerts.json())).isEqualTo(Outcome.essence(Site.usualAlerts()));
  }

  @Test
  void everyCommandWorksWithJustTheRightsThatTheManualLists() throws Exception {
    Site site = new Site(broker, "guarded", folder, 1);
    Object[] options = {"--control", "--scores-topic", "guarded.scores", "--detect", "drift"};
    Topics.prepare(site.settings(options));
    Map<String, List<String>> logins = usersOfTheManual(site);
    Path names =
        Files.writeString(
            folder.resolve("job.yaml"), "{name: guarded, alerts-topic: guarded.alerts}");
    Set<String> unused = new HashSet<>(logins.keySet());
    Commands ask =
        line -> {
          List<String> words = new ArrayList<>(List.of(line.split(" ")));
          String command = words.remove(0);
          unused.remove(command);
          words.addAll(logins.get(command));
          words.add("--config=" + names);
          Outcome outcome = outcome(command, words);
          assertThat(outcome.err()).as(line).doesNotContain("permission", "authoriz");
          return outcome.json();
        };
    Feed feed =
        new Feed().add("pump", 0, 30, Feed.raised(0, 20, 30)).add("fan", 0, 30, second -> 50);
    List<String> lines = feed.all().stream().map(Feed.Entry::json).toList();
    ask.run("send --topic=guarded.readings " + Files.write(folder.resolve("in.jsonl"), lines));
    site.sendToOnePartition(List.of(new Feed.Entry(0, "junk", "no record")));
    Object[] asTheJob = Stream.concat(logins.get("run").stream(), Stream.of(options)).toArray();

    try (Run run = site.start(asTheJob)) {
      run.until(() -> assertThat(ask.run("status")).hasSize(1));
      run.stop();
    }
    AtomicInteger posts = new AtomicInteger();
    Terminal quiet =
        new Terminal(InputStream.nullInputStream(), Writer.nullWriter(), Writer.nullWriter());
    Session asTheConsole =
        new Session(quiet, site.settings(logins.get("console").toArray()), true, folder);
    try (Run run = site.start(asTheJob);
        ConsoleServer console = new ConsoleServer(asTheConsole, "127.0.0.1", 0, "sesame");
        WebServer hook =
            new WebServer(
                "127.0.0.1",
                0,
                exchange -> {
                  posts.incrementAndGet();
                  WebServer.reply(exchange, 200, "text/plain", "");
                })) {
      String id = ask.run("alerts --until-end").get(0).get("id").asText();
      for (String target : List.of("--webhook=", "--webhook=", "--alertmanager=")) {
        ask.run("alerts --until-end " + target + hook.address());
      }
      assertThat(posts).as("the notifier has kept its place").hasValue(2);
      assertThat(ask.run("status --stream=*")).hasSize(2);
      assertThat(ask.run("similar pump")).isNotEmpty();
      run.until(
          () ->
              assertThat(post(console, "overview", "{}").body())
                  .contains("pump", "fan", "\"trouble\":null"));
      assertThat(post(console, "stream", "{\"stream\":\"pump\"}").statusCode()).isEqualTo(200);
      assertThat(post(console, "fault", "{\"id\":\"" + id + "\",\"name\":\"seal\"}").statusCode())
          .isEqualTo(200);
      ask.run("feedback --normal " + id);
      ask.run("silence fan --for=1h");
      assertThat(ask.run("silence")).hasSize(1);
      ask.run("relearn fan");
      ask.run("configure " + Files.writeString(folder.resolve("new.yaml"), "sensitivity: low"));
      assertThat(ask.run("status --changes")).hasSize(5);
      // Flink commits offsets in the background, and does not wait for that when it stops.
      run.until(
          () ->
              assertThat(
                      broker
                          .admin()
                          .listConsumerGroupOffsets("guarded")
                          .partitionsToOffsetAndMetadata()
                          .get())
                  .isNotEmpty());
      run.stop();
      assertThat(run.said()).doesNotContain("create the compacted topic", "authoriz", "restarting");
    }
    assertThat(unused).containsExactlyInAnyOrder("run", "console");
    assertThat(site.deadLetters()).hasSize(1);
    assertThat(broker.committed("guarded.scores")).isNotEmpty();

    List<String> beyondItsRights = new ArrayList<>(logins.get("status"));
    beyondItsRights.addAll(List.of("--name=guarded", "fan"));
    assertThat(outcome("relearn", beyondItsRights).exit()).isEqualTo(1);
  }

  /** Runs a command line that must succeed, and returns its results. */
  private interface Commands {
    List<JsonNode> run(String line);
  }

  /** Makes a user of each row of the manual's table of rights, and returns the flags by command. */
  private Map<String, List<String>> usersOfTheManual(Site site) throws Exception {
    List<ResourceType> types =
        List.of(
            ResourceType.TOPIC,
            ResourceType.TOPIC,
            ResourceType.GROUP,
            ResourceType.TRANSACTIONAL_ID);
    Map<String, List<String>> logins = new HashMap<>();
    List<AclBinding> rights = new ArrayList<>();
    String manual = Files.readString(Path.of("../docs/security.md"));
    for (String row :
        manual
            .substring(manual.indexOf("| command | reads"))
            .lines()
            .takeWhile(line -> line.startsWith("|"))
            .skip(2)
            .toList()) {
      String[] cells = row.split("\\|", -1);
      String user = quotedIn(cells[1]).get(0);
      addUser(user);
      for (String command : quotedIn(cells[1])) {
        logins.put(command, flags(login(SECRET).replace("watch", user)));
      }
      for (int column = 0; column < types.size(); column++) {
        AclOperation operation = column % 2 == 0 ? AclOperation.READ : AclOperation.WRITE;
        for (String listed : quotedIn(cells[column + 2])) {
          String name =
              listed
                  .replace("INPUT", "NAME.readings")
                  .replace("ALERTS", "NAME.alerts")
                  .replace("DEAD-LETTERS", "NAME.dead")
                  .replace("SCORES", "NAME.scores")
                  .replace("NAME", site.name);
          rights.add(
              new AclBinding(
                  new ResourcePattern(
                      types.get(column),
                      name.replace("*", ""),
                      name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL),
                  new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW)));
        }
      }
    }
    broker.admin().createAcls(rights).all().get();
    Patiently.until(
        () ->
            assertThat(broker.admin().describeAcls(AclBindingFilter.ANY).values().get())
                .containsAll(rights));
    return logins;
  }

  private static List<String> quotedIn(String cell) {
    return Pattern.compile("`(.+?)`").matcher(cell).results().map(one -> one.group(1)).toList();
  }

  private static HttpResponse<String> post(ConsoleServer console, String path, String body)
      throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(console.link() + path))
            .header("Authorization", "Bearer sesame")
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }

  private static List<String> pagesOf(Rest rest) throws Exception {
    String job = rest.job();
    String worker = "/taskmanagers/" + rest.json("/taskmanagers").at("/taskmanagers/0/id").asText();
    List<String> pages =
        new ArrayList<>(
            List.of("/config", "/overview", "/jobs/overview", worker, worker + "/thread-dump"));
    Stream.of("config", "environment", "metrics", "thread-dump")
        .forEach(page -> pages.add("/jobmanager/" + page));
    Stream.of(
            "",
            "/config",
            "/plan",
            "/exceptions",
            "/accumulators",
            "/checkpoints",
            "/checkpoints/config",
            "/jobmanager/config",
            "/jobmanager/environment")
        .forEach(page -> pages.add(job + page));
    for (JsonNode vertex : rest.json(job).get("vertices")) {
      Stream.of("", "/metrics")
          .forEach(page -> pages.add(job + "/vertices/" + vertex.get("id").asText() + page));
    }
    return pages;
  }

  /** Logs, checkpoints, savepoints, and the job as Flink stores it. */
  private void assertSecretIsInNoFile() throws IOException {
    Files.walkFileTree(
        folder,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes facts) {
            if (facts.isSymbolicLink()) {
              return FileVisitResult.CONTINUE; // To Flink's working folder, which is walked too.
            }
            try {
              assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains(SECRET))
                  .as("%s", file)
                  .isFalse();
              return FileVisitResult.CONTINUE;
            } catch (IOException failed) {
              return visitFileFailed(file, failed);
            }
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failed) {
            assertThat(failed)
                .as("only a discarded checkpoint may be unreadable")
                .isInstanceOf(NoSuchFileException.class);
            return FileVisitResult.CONTINUE;
          }
        });
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        Arguments.of(login(SECRET + "-wrong"), "cannot log in"),
        Arguments.of(login("${env:NOT_SET_ANYWHERE}"), "${env:NOT_SET_ANYWHERE}, which is not set"),
        Arguments.of(login("a\"" + SECRET), "malformed"),
        Arguments.of(login(SECRET + "\n"), "malformed"),
        Arguments.of(MODULE + " " + SECRET + ";", "malformed"),
        Arguments.of(SECRET + " required;", "malformed"),
        Arguments.of(SECRET, "malformed"));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource("mistakes")
  void aMistakeIsNamedWithoutTheSecret(String login, String cause) throws Exception {
    List<String> flags = flags(login, "--topic", "readings");
    for (String command : List.of("run", "alerts")) {
      Outcome outcome = outcome(command, flags);
      assertThat(outcome.exit()).isEqualTo(1);
      assertThat(outcome.err()).hasLineCount(1).contains(cause).doesNotContain(SECRET);
    }
    // A cluster logs the whole trace.
    assertThatThrownBy(() -> WasserwatchJob.main(flags.toArray(String[]::new)))
        .satisfies(
            failure ->
                assertThat(ExceptionUtils.stringifyException(failure))
                    .contains(cause)
                    .doesNotContain(SECRET));
  }

  @Test
  void aWrongOrMalformedSecretIsNotInTheVerboseLog() throws Exception {
    for (String password : List.of(SECRET + "-wrong", "a\"" + SECRET)) {
      List<String> flags = flags(login("${env:PASSWORD}"), "--topic", "readings", "--verbose");
      try (Product run = new Product(folder, Map.of("PASSWORD", password), "run", flags)) {
        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.printed()).contains("[hidden]").doesNotContain(SECRET);
      }
    }
  }

  @Test
  void aSecretInAMistypedFlagIsNotEchoed() {
    for (String words : List.of(SECRET, "sasl.jaas.config=" + login(SECRET))) {
      Outcome outcome =
          outcome(
              "alerts",
              List.of(("--kafka " + secured + " --kafka-property " + words).split(" ", -1)));
      assertThat(outcome.exit()).isEqualTo(2);
      assertThat(outcome.err()).doesNotContain(SECRET);
    }
  }

  private static Outcome outcome(String command, List<String> flags) {
    return Outcome.of(Stream.concat(Stream.of(command), flags.stream()).toArray());
  }
}
