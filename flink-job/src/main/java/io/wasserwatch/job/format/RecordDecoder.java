package io.wasserwatch.job.format;

import com.fasterxml.jackson.core.JsonParser;
import io.wasserwatch.job.format.text.Utf8;
import io.wasserwatch.job.option.Settings;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.LongSupplier;

/** Decodes one record that stands by itself: a line of a file, or the value of a Kafka record. */
final class RecordDecoder {
  private final Intake intake;
  private final ReadingScanner scanner;

  RecordDecoder(Settings settings, LongSupplier clock) {
    intake = new Intake(settings, clock);
    scanner = new ReadingScanner(intake);
  }

  void decode(byte[] bytes, int from, int to, Origin origin, Receiver receiver) {
    int start = Utf8.skipBlank(bytes, from, to);
    if (start == to || scanner.read(bytes, start, to, origin, receiver)) {
      return;
    }
    try (JsonParser parser = Json.FACTORY.createParser(bytes, start, to - start)) {
      NativeJson.read(parser, origin, intake);
    } catch (IOException broken) {
      intake.rejectAll(Json.explain(broken));
    } catch (Rejection unusable) {
      intake.rejectAll(unusable);
    }
    Rejection fault = intake.finish(receiver);
    if (fault != null) {
      receiver.deadLetter(fault.letter(origin.source(), Arrays.copyOfRange(bytes, from, to)));
    }
  }
}
