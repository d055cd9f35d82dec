package io.wasserwatch.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.format.recognition.InputFile;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a reader handed over, as text that tests can compare. */
final class Taken implements Receiver {
  static final long NOW = 1_772_366_400_000L;

  final List<Observation> observations = new ArrayList<>();
  final List<DeadLetter> letters = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  int records;

  /** Settings from texts such as {@code missing=-200}; spaces part the values of one option. */
  static InputSettings settings(String... options) {
    Map<String, List<String>> given = new HashMap<>();
    for (String option : options) {
      String[] parts = option.split("=", 2);
      given.put(parts[0], List.of(parts[1].split(" ", -1)));
    }
    Function<String, List<String>> all = key -> given.getOrDefault(key, List.of());
    Function<String, List<Glob>> globs = key -> all.apply(key).stream().map(Glob::new).toList();
    Function<String, Optional<String>> one = key -> all.apply(key).stream().findFirst();
    Function<String, Optional<String>> word = one.andThen(text -> text.map(Taken::upper));
    return new InputSettings(
        Format.valueOf(word.apply("format").orElse("AUTO")),
        all.apply("stream-field"),
        all.apply("time-field"),
        all.apply("value-field"),
        one.apply("group-field").orElse(null),
        globs.apply("include"),
        globs.apply("exclude"),
        globs.apply("rate"),
        new Numbers(all.apply("missing")),
        ZoneId.of(one.apply("time-zone").orElse("Z")),
        word.apply("date-order").map(DateOrder::valueOf).orElse(null),
        one.apply("domain").map(Domain::parse).orElse(null),
        TableShape.valueOf(word.apply("table").orElse("AUTO")),
        given.containsKey("join-files"),
        one.apply("header")
            .map(line -> line.equals("none") ? 0 : Integer.parseInt(line))
            .orElse(null),
        one.apply("delimiter").map(text -> text.charAt(0)).orElse(null),
        word.apply("decimal").map(DecimalMark::valueOf).orElse(null),
        one.apply("encoding").orElse(null),
        one.apply("avro-schema").orElse(null),
        one.apply("schema-registry")
            .map(url -> RegistryAddress.parse(url, login -> login))
            .orElse(null),
        globs.apply("ignore-tag"));
  }

  private static String upper(String text) {
    return text.toUpperCase(Locale.ROOT);
  }

  /** A record with the key {@code key}, sent at 2026-03-01T12:00:00Z. */
  static Taken fromTopic(String value, String... options) {
    return fromTopic(value.getBytes(UTF_8), new MessageDecoder(settings(options)));
  }

  static Taken fromTopic(byte[] value, MessageDecoder decoder) {
    Taken taken = new Taken();
    decoder.decode(new KafkaMessage("topic", 2, 7, NOW, "key".getBytes(UTF_8), value), taken);
    return taken;
  }

  static Taken fromFile(Path path, String... options) throws IOException {
    Taken taken = new Taken();
    for (InputFile file : InputFile.open(List.of(path), Set.of(), settings(options))) {
      taken.notes.addAll(file.notes());
      taken.warnings.addAll(file.warnings());
      taken.warnings.addAll(file.leftOut());
      file.read(taken);
    }
    return taken;
  }

  /** JSON with single quotes, which are easier to read in a test. */
  static String json(String text) {
    return text.replace('\'', '"');
  }

  @Override
  public void record(List<Observation> found) {
    records++;
    observations.addAll(found);
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    letters.add(letter);
  }

  /** Such as {@code a 2026-03-01T12:00:00Z [4.2]}, then each dead letter's reason. */
  List<String> lines() {
    return Stream.concat(
            observations.stream().map(Taken::line), letters.stream().map(DeadLetter::reason))
        .toList();
  }

  List<String> streams() {
    return observations.stream().map(Observation::stream).distinct().toList();
  }

  static String line(Observation one) {
    return one.stream()
        + (one.group().isEmpty() ? "" : " in " + one.group())
        + " "
        + Instant.ofEpochMilli(one.time())
        + (one.kind() == Observation.Kind.READING
            ? ""
            : " " + one.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'))
        + " "
        + Arrays.toString(one.numbers())
        + (one.missing() == 0 ? "" : " missing " + one.missing());
  }

  /** So many lines, each made from its number. */
  static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  /** So many minutes after 2023-11-14T22:14:00Z. */
  static String at(int minute) {
    return Instant.ofEpochSecond(1_700_000_040L + 60L * minute).toString();
  }
}
