package io.wasserwatch.format.ts;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.decode.SampleBuffer;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.TextFile;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Curves in the {@code .ts} format of sktime and aeon: one case to a line, with colons between its
 * dimensions and before its label.
 */
public record TsFile(TextFile file, boolean labelled) implements FileDecoder {
  public static boolean resembles(List<String> head) {
    return head.stream().anyMatch(line -> line.strip().equalsIgnoreCase("@data"))
        && head.stream().noneMatch(line -> says(line, "@attribute"));
  }

  public static TsFile of(TextFile file, List<String> head, Notes notes) {
    if (head.stream().anyMatch(line -> says(line, "@timestamps true"))) {
      throw new RunException("a .ts file with time stamps cannot be read; save it without them");
    }
    boolean labelled =
        head.stream()
            .anyMatch(line -> says(line, "@classlabel true") || says(line, "@targetlabel true"));
    notes.add(
        "Curves in the .ts format, one to a line"
            + (labelled ? ", whose labels are left out." : "."));
    notes.warn("No times: row order is time, one second apart from 1970.");
    return new TsFile(file, labelled);
  }

  private static boolean says(String line, String start) {
    return line.regionMatches(true, 0, start, 0, start.length());
  }

  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    ObservationCollector collector = origin.collector();
    origin.eachLine(
        file,
        receiver,
        line -> {
          String text = line.text(Lines.MAX_BYTES).strip();
          if (!text.isEmpty() && "#@%".indexOf(text.charAt(0)) < 0) {
            origin.atLine(line.number());
            collector.part(() -> curves(text, origin, collector));
            collector.finish(receiver, origin, line::copy);
          }
        });
  }

  private void curves(String line, FileOrigin origin, ObservationCollector collector) {
    String[] parts = line.split(":", Limits.COLUMNS);
    int dimensions = parts.length - (labelled ? 1 : 0);
    if (dimensions == 0) {
      throw new Rejection(DeadLetter.Cause.SYNTAX, "the line has no label after its curve");
    }
    for (int i = 0; i < dimensions; i++) {
      SampleBuffer y = new SampleBuffer();
      Pattern.compile(",")
          .splitAsStream(parts[i])
          .forEach(cell -> y.add(collector.literals().number(cell)));
      String stream = origin.label() + (dimensions == 1 ? "" : "/" + (i + 1));
      collector.curve(stream, "", origin.rowTime(), null, y.toArray());
    }
  }
}
