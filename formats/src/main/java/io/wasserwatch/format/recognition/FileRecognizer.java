package io.wasserwatch.format.recognition;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.avro.AvroFile;
import io.wasserwatch.format.binary.BinaryTables;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.influx.LineProtocol;
import io.wasserwatch.format.influx.LineProtocolFile;
import io.wasserwatch.format.json.Json;
import io.wasserwatch.format.json.JsonDocumentFile;
import io.wasserwatch.format.json.JsonLinesFile;
import io.wasserwatch.format.otlp.Otlp;
import io.wasserwatch.format.otlp.OtlpFile;
import io.wasserwatch.format.prometheus.PrometheusFile;
import io.wasserwatch.format.prometheus.PrometheusText;
import io.wasserwatch.format.senml.Senml;
import io.wasserwatch.format.table.SchemaInference;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.RecordBytes;
import io.wasserwatch.format.text.TextFile;
import io.wasserwatch.format.ts.TsFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises a file's format by its content. */
record FileRecognizer(
    TextFile file, InputSettings settings, @Nullable DateOrder dateOrder, Notes notes) {
  private static final Map<String, String> FOREIGN =
      Map.of(
          "ÐÏ\21à",
          "an old Excel workbook",
          "\211HDF",
          "an HDF5 file",
          "SQLite format",
          "an SQLite database",
          "%PDF",
          "a PDF file");

  /** Throws {@link RunException}, without the file's name, if it has no format that can be read. */
  FileDecoder content() throws IOException {
    Format given = settings.format();
    byte[] start = file.start();
    if (AvroFile.resembles(start)) {
      notes.add("An Avro container.");
      return new AvroFile(file);
    } else if (given == Format.AVRO) {
      throw new RunException("no Avro container; leave out --format");
    }
    if (BinaryTables.resembles(start)) {
      return BinaryTables.open(file, settings, dateOrder, notes);
    }
    for (Map.Entry<String, String> foreign : FOREIGN.entrySet()) {
      if (new String(start, StandardCharsets.ISO_8859_1).startsWith(foreign.getKey())) {
        throw new RunException(foreign.getValue() + " cannot be read; save its data as CSV");
      }
    }
    boolean binary = !file.charset().matches("UTF-(16|32).*") && RecordBytes.isBinary(start);
    boolean framed = start.length > 4 && start[0] == 0 && start[4] == Otlp.FIRST_BYTE;
    if (binary && (framed || start[0] == Otlp.FIRST_BYTE)) {
      notes.add("OTLP metrics in protobuf.");
      return new OtlpFile(file, framed);
    }
    List<String> head = file.head();
    if (head.isEmpty()) {
      return new JsonLinesFile(file, Format.JSON);
    } else if (binary && given == Format.AUTO && !isJson(head)) {
      throw new RunException(
          "binary data in no known format; save it as CSV or JSON Lines, or if it is UTF-16, give --encoding UTF-16LE");
    } else if (settings.encoding() == null && !file.isUtf8() && !file.charset().startsWith("UTF")) {
      notes.warn(
          "The text is read as " + file.charset() + "; if names look wrong, give --encoding.");
    } else if (!file.isUtf8()) {
      notes.add("The text is in " + file.charset() + ".");
    }
    return text(head, given);
  }

  private FileDecoder text(List<String> head, Format given) throws IOException {
    boolean auto = given == Format.AUTO;
    List<String> bare = head.stream().filter(line -> !isComment(line)).toList();
    if (given.isJson()
        || given == Format.OTLP
        || (auto && isJson(bare) && !PrometheusText.resembles(bare.get(0)))) {
      return bare.isEmpty() ? new JsonLinesFile(file, given) : json(bare, given);
    } else if (given == Format.PROMETHEUS
        || (auto
            && (head.get(0).startsWith("# ")
                ? head.stream().limit(3).anyMatch(PrometheusText::resembles)
                : mostly(head, PrometheusText::resembles)))) {
      notes.add(Format.PROMETHEUS.title + ".");
      return new PrometheusFile(file);
    } else if (given == Format.INFLUX || (auto && mostly(head, LineProtocol::resembles))) {
      notes.add(Format.INFLUX.title + ".");
      return new LineProtocolFile(file);
    } else if (given == Format.TS || (auto && TsFile.resembles(head))) {
      return TsFile.of(file, head, notes);
    }
    return SchemaInference.of(file, settings.delimiter(), Set.of(), settings, dateOrder, notes);
  }

  private static boolean isComment(String line) {
    byte[] bytes = line.stripLeading().getBytes(UTF_8);
    return Json.opensComment(bytes, 0, bytes.length);
  }

  private static boolean isJson(List<String> head) {
    String opening = String.join("", head.subList(0, Math.min(3, head.size()))).stripLeading();
    return Pattern.compile("(\\[\\s*)*\\{\\s*[\"}]|\\[\\s*]\\s*$")
            .matcher(Quote.plain(opening, 200))
            .lookingAt()
        || mostly(
            head,
            line -> line.stripLeading().startsWith("{") && line.stripTrailing().endsWith("}"));
  }

  /** Whether a good share of the lines fit, comments aside. */
  private static boolean mostly(List<String> head, Predicate<String> fits) {
    List<String> lines = head.stream().filter(line -> !line.startsWith("#")).toList();
    return 3 * lines.stream().filter(fits).count() > lines.size();
  }

  private FileDecoder json(List<String> head, Format given) {
    long whole =
        head.stream().filter(line -> line.stripTrailing().matches("(?s)\\{.*}|\\[.*]")).count();
    boolean opens = head.get(0).strip().matches("(?s)\\[\\s*(\\{.*[^]])?|\\{|\\{\\s*\".*[,\\[{]");
    // A first line that is longer than the head may be a whole document, or one record of many.
    boolean longObject = head.get(0).length() > 1_000_000 && head.get(0).startsWith("{");
    boolean lines =
        longObject || (head.size() > 1 && whole > 0 && !(opens && 2 * whole <= head.size()));
    JsonNode first = firstRecord(head);
    Format dialect =
        given != Format.AUTO
            ? given
            : Senml.opensPack(first) && head.get(0).stripLeading().startsWith("[")
                ? Format.SENML
                : JsonDialects.dialectOf(first);
    notes.add(dialect.title + (lines ? ", one record to a line." : "."));
    return lines
        ? new JsonLinesFile(file, given)
        : new JsonDocumentFile(file, given, dialect != Format.SENML);
  }

  /** The first object, also within a list, as far as the file's beginning holds it. */
  private static JsonNode firstRecord(List<String> head) {
    String text = String.join("\n", head);
    ObjectNode first = JsonNodeFactory.instance.objectNode();
    try (JsonParser parser =
        Json.FACTORY.createParser(text.substring(0, Math.min(text.length(), Lines.EXCERPT)))) {
      if (parser.nextToken() == JsonToken.START_ARRAY) {
        parser.nextToken();
      }
      for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
        first.putNull(field);
        parser.nextToken();
        first.set(field, Json.tree(parser));
      }
    } catch (IOException cutOff) {
      // What was read so far must do.
    }
    return first;
  }
}
