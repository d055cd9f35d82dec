package io.wasserwatch.job.option;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.Domain;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.RegistryAddress;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.avro.AvroMessages;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
import io.wasserwatch.format.text.Zones;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.nio.charset.Charset;
import java.time.ZoneId;

/** The options that say how input is read. */
public final class InputOptions {
  public static final Section SECTION = Section.of("Input");

  static final Option<Format> FORMAT =
      SECTION.value(
          "format",
          "FORMAT",
          "auto",
          InputOptions::format,
          "`json`, `csv`, `influx`, `telegraf`, `senml`, `connect`, `otlp`, `prometheus`, `avro` or `ts`; `auto` goes by content.");

  static final Option<String> STREAM_FIELD =
      fields("stream-field", "A column or field that names the stream, such as `device.id`.");

  static final Option<String> TIME_FIELD =
      fields("time-field", "The column or field with the time, or a part of it.");

  static final Option<String> VALUE_FIELD =
      fields("value-field", "A column or field to watch. Default: each numeric one.");

  static final Option<String> GROUP_FIELD =
      SECTION.optional(
          "group-field",
          "FIELD",
          Values::text,
          "The column, field or tag that groups streams for comparison.");

  static final Option<Glob> INCLUDE =
      patterns("include", "Read only these streams, such as `pump-*/pressure`.");

  static final Option<Glob> EXCLUDE = patterns("exclude", "Leave out these streams.");

  static final Option<Glob> RATE =
      patterns("rate", "Counters. Each is watched as its rise per second, named `NAME/rate`.");

  static final Option<Glob> ANGLE = patterns("angle", "Streams of degrees on a circle.");

  static final Option<Glob> ON_CHANGE =
      patterns("on-change", "Streams that report only changes. A value holds until the next.");

  static final Option<Glob> GAUGE =
      patterns(
          "gauge",
          "Streams to take as they are, without recognising totals, angles, readings on change or failed reads.");
  static final Option<Glob> IGNORE_TAG =
      SECTION.repeatable(
          "ignore-tag",
          "KEY",
          InputOptions::glob,
          "A tag, label or attribute to leave out of names, such as `k8s.pod.*`.");

  static final Option<String> MISSING =
      SECTION.repeatable(
          "missing",
          "MARKER",
          Values::text,
          "A further marker of a missing value, such as `-200`.");

  static final Option<ZoneId> TIME_ZONE =
      SECTION.value(
          "time-zone",
          "ZONE",
          "UTC",
          InputOptions::zone,
          "The zone of times that state none, such as `Europe/Berlin` or `+02:00`.");

  static final Option<DateOrder> DATE_ORDER =
      SECTION.optional(
          "date-order",
          "ORDER",
          Values.word(DateOrder.class),
          "`dmy`, `mdy` or `ymd`, for dates such as 01/02/24.");

  static final Option<Domain> DOMAIN =
      SECTION.optional(
          "domain",
          "FROM,TO",
          Domain::parse,
          "The range of x on which curves are compared. Default: each curve's own.");

  static final Option<TableShape> TABLE =
      SECTION.value(
          "table",
          "SHAPE",
          "auto",
          Values.word(TableShape.class),
          "What a table holds: `readings`; `curves` or `batches`, one to a row; or `snapshots`, where each column of each file is one batch.");

  static final Option<Boolean> JOIN_FILES =
      SECTION.toggle("join-files", "Like-named columns of all files are one stream.");

  static final Option<Integer> HEADER =
      SECTION.optional(
          "header",
          "LINE",
          text -> text.equalsIgnoreCase("none") ? 0 : Values.whole(1, 1_000).apply(text),
          "The number of the line that names a table's columns, or `none`.");

  static final Option<Character> DELIMITER =
      SECTION.optional(
          "delimiter",
          "CHAR",
          InputOptions::delimiter,
          "What stands between cells: a character, `tab` or `space`.");

  static final Option<DecimalMark> DECIMAL =
      SECTION.optional(
          "decimal",
          "MARK",
          Values.word(DecimalMark.class),
          "A table's decimal mark: `point` or `comma`.");

  static final Option<Charset> ENCODING =
      SECTION.optional(
          "encoding",
          "CHARSET",
          InputOptions::charset,
          "The encoding of files without a byte-order mark, such as `windows-1250`. Default: detected.");

  static final Option<String> AVRO_SCHEMA =
      SECTION.optional(
          "avro-schema",
          "FILE",
          Values::text,
          "The schema of Avro records on Kafka: a file, or the JSON itself.");

  static final Option<RegistryAddress> SCHEMA_REGISTRY =
      SECTION.optional(
          "schema-registry",
          "URL",
          InputOptions::registry,
          "The registry of Avro schemas. For a login, write `https://USER:${env:NAME}@HOST`, or another reference that `--kafka-property` takes.");

  private InputOptions() {}

  private static Option<String> fields(String key, String help) {
    return SECTION.repeatable(key, "FIELD", Values::text, help);
  }

  private static Option<Glob> patterns(String key, String help) {
    return SECTION.repeatable(key, "PATTERN", InputOptions::glob, help);
  }

  public static InputSettings of(Settings settings) {
    return new InputSettings(
        settings.get(FORMAT),
        settings.all(STREAM_FIELD),
        settings.all(TIME_FIELD),
        settings.all(VALUE_FIELD),
        settings.find(GROUP_FIELD).orElse(null),
        settings.all(INCLUDE),
        settings.all(EXCLUDE),
        settings.all(RATE),
        new Numbers(settings.all(MISSING)),
        settings.get(TIME_ZONE),
        settings.find(DATE_ORDER).orElse(null),
        settings.find(DOMAIN).orElse(null),
        settings.get(TABLE),
        settings.get(JOIN_FILES),
        settings.find(HEADER).orElse(null),
        settings.find(DELIMITER).orElse(null),
        settings.find(DECIMAL).orElse(null),
        settings.find(ENCODING).map(Charset::name).orElse(null),
        settings.find(AVRO_SCHEMA).orElse(null),
        settings.find(SCHEMA_REGISTRY).orElse(null),
        settings.all(IGNORE_TAG));
  }

  /** The settings for files that are read beside the input: in any format, and with every name. */
  public static InputSettings forSideFiles(Settings settings) {
    return of(settings.with(FORMAT).with(INCLUDE).with(EXCLUDE).with(RATE));
  }

  /** The settings for history: in any format, with the streams that the input would give. */
  public static InputSettings forHistory(Settings settings) {
    return of(settings.with(FORMAT));
  }

  /**
   * Checks that the options can work on Kafka, and replaces an Avro schema's file with its text,
   * since a cluster's workers may not have the file.
   */
  public static Settings forCluster(Settings settings) {
    Settings whole =
        settings
            .find(AVRO_SCHEMA)
            .map(given -> settings.with(AVRO_SCHEMA, AvroMessages.schemaText(given)))
            .orElse(settings);
    var unused = new MessageDecoder(of(whole));
    return whole;
  }

  /** A time that a flag gives, read as the times in the input are. */
  public static long time(String flag, String text, Settings settings) {
    try {
      return Times.parse(
          text.strip(), settings.find(DATE_ORDER).orElse(null), settings.get(TIME_ZONE));
    } catch (IllegalArgumentException unclear) {
      throw new UsageException(flag + " " + Quote.of(text) + " " + unclear.getMessage());
    }
  }

  private static Format format(String text) {
    if (text.equalsIgnoreCase("text")) {
      throw new IllegalArgumentException("it is the input's format; --output text prints text");
    }
    return Values.word(Format.class)
        .apply(text.replaceFirst("(?i)^(jsonl|ndjson)$", "json").replaceFirst("(?i)^tsv$", "csv"));
  }

  private static RegistryAddress registry(String text) {
    RegistryAddress address =
        RegistryAddress.parse(text, login -> Secrets.resolve("--schema-registry", login));
    if (address.login() != null && Secrets.isLoginWrittenOut(address.login())) {
      throw new UsageException(
          "--schema-registry holds a secret, which other users could read; put it in an environment variable and write 'https://USER:${env:NAME}@HOST'");
    }
    return address;
  }

  private static Glob glob(String text) {
    return new Glob(Values.text(text));
  }

  private static ZoneId zone(String text) {
    ZoneId zone = Zones.of(text);
    if (zone == null) {
      throw new IllegalArgumentException("write a zone such as Europe/Berlin, UTC or +02:00");
    }
    return zone.normalized();
  }

  private static Character delimiter(String text) {
    String spelt = text.replaceFirst("(?i)^(tab|\\\\t)$", "\t").replaceFirst("(?i)^space$", " ");
    if (!spelt.matches("[^\"\\r\\n]") || spelt.length() > 1) {
      throw new IllegalArgumentException("write one character, tab or space");
    }
    return spelt.charAt(0);
  }

  private static Charset charset(String text) {
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException unknown) {
      throw new IllegalArgumentException(
          "write a name such as UTF-8, windows-1251 or Shift_JIS", unknown);
    }
  }
}
