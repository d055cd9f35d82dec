package io.wasserwatch.job.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.wasserwatch.job.format.DeadLetter.Cause;
import io.wasserwatch.job.format.text.Lines;
import io.wasserwatch.job.format.text.Quote;
import java.io.IOException;

/** The JSON parser, set to the limits, and its complaints in a user's words. */
final class Json {
  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxStringLength(Lines.MAX_BYTES)
                  .build())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  private Json() {}

  static void requireEnd(JsonParser parser) throws IOException {
    if (parser.nextToken() != null) {
      throw new Rejection(Cause.SYNTAX, "more follows the JSON value; write one record to a line");
    }
  }

  static Rejection explain(IOException broken) {
    String message =
        String.valueOf(
            broken instanceof JsonProcessingException json
                ? json.getOriginalMessage()
                : broken.getMessage());
    if (broken instanceof StreamConstraintsException) {
      return message.contains("nesting")
          ? Limits.passed(Limits.NESTING, "levels of nesting")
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
