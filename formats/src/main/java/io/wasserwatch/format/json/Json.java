package io.wasserwatch.format.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.Quote;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;

/** The JSON parser, set to the limits, and its complaints in a user's words. */
public final class Json {
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxStringLength(Lines.MAX_BYTES)
                  .maxTokenCount(Limits.VALUES)
                  .build())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  private Json() {}

  public static JsonNode tree(byte[] bytes, int from, int to) throws IOException {
    try (JsonParser parser = FACTORY.createParser(bytes, from, to - from)) {
      JsonNode tree = tree(parser);
      requireEnd(parser);
      return tree;
    }
  }

  public static JsonNode tree(JsonParser parser) throws IOException {
    JsonNode tree = Trees.READER.readTree(parser);
    return tree == null ? MissingNode.getInstance() : tree;
  }

  /** Loaded on first use, which native records never make. */
  private static final class Trees {
    static final ObjectReader READER = new ObjectMapper().readerFor(JsonNode.class);
  }

  public static JsonNode timeNode(long millis) {
    return TextNode.valueOf(Instant.ofEpochMilli(millis).toString());
  }

  /** A decimal from its unscaled value in two's complement, as Avro and Kafka Connect write it. */
  public static JsonNode decimalNode(byte[] unscaled, int scale) {
    return DoubleNode.valueOf(Double.parseDouble(new BigInteger(unscaled) + "e" + -(long) scale));
  }

  /** Whether text between a file's records opens a comment or is Markdown's fence around code. */
  public static boolean opensComment(byte[] bytes, int from, int to) {
    return to > from
        && (bytes[from] == '#'
            || (to - from > 1
                && (bytes[from] == '/' || bytes[from] == '`')
                && bytes[from + 1] == bytes[from]));
  }

  static void requireEnd(JsonParser parser) throws IOException {
    if (parser.nextToken() != null) {
      throw new Rejection(Cause.SYNTAX, "more follows the JSON value; write one record to a line");
    }
  }

  public static Rejection explain(IOException broken) {
    String message =
        String.valueOf(
            broken instanceof JsonProcessingException json
                ? json.getOriginalMessage()
                : broken.getMessage());
    if (broken instanceof StreamConstraintsException) {
      return message.contains("nesting")
          ? Limits.passed(Limits.NESTING, "levels of nesting")
          : message.contains("Token count")
              ? Limits.passed(Limits.VALUES, "values in one record")
              : new Rejection(Cause.LIMIT, message.replaceFirst(", from `.*", ")"));
    }
    // The rest of the parser's message lists what it expected, and its own switches.
    String cause =
        Quote.plain(message, 300)
            .replaceFirst(
                "(: was expecting|: expected|: enable| \\(for | \\(start marker|: maybe).*", "");
    return new Rejection(Cause.SYNTAX, "broken JSON: " + cause);
  }
}
