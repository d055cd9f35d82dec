package io.wasserwatch.job.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.job.format.text.Lines;
import io.wasserwatch.job.format.text.Times;
import io.wasserwatch.job.format.text.Utf8;
import io.wasserwatch.job.option.RunException;
import io.wasserwatch.job.option.Settings;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A file whose format is settled. */
public final class InputFile implements Serializable {
  private final String path;
  private final long size;
  private final String prefix;
  private final Settings settings;
  private final long opened = System.currentTimeMillis();

  private InputFile(Path path, String prefix, Settings settings) throws IOException {
    this.path = path.toString();
    this.size = Files.size(path);
    this.prefix = prefix;
    this.settings = settings;
  }

  /** The files, and those in the folders, in a stable order. */
  public static List<InputFile> open(List<Path> filesOrFolders, Settings settings) {
    List<Path> paths = new ArrayList<>();
    List<InputFile> files = new ArrayList<>();
    try {
      for (Path given : filesOrFolders) {
        if (!Files.isReadable(given)) {
          throw new RunException(given + ": no such file, or it cannot be read; check the path");
        }
        try (Stream<Path> inside = Files.walk(given)) {
          inside.filter(Files::isRegularFile).sorted().forEach(paths::add);
        }
      }
      for (Path path : paths) {
        String label = path.getFileName().toString().replaceFirst("\\.\\w+$", "") + "/";
        files.add(new InputFile(path, paths.size() == 1 ? "" : label, settings));
      }
    } catch (IOException unreadable) {
      throw new RunException("cannot read " + unreadable.getMessage(), unreadable);
    }
    return files;
  }

  public String name() {
    return path;
  }

  /** Bytes on disk. */
  public long size() {
    return size;
  }

  /** What was decided or left out, in short sentences. */
  public List<String> notes() {
    return List.of();
  }

  /** The notes that a run's summary must show too. */
  public List<String> warnings() {
    return List.of();
  }

  /** Streams the file. Each call gives the same. */
  public void read(Receiver receiver) throws IOException {
    RecordDecoder decoder = new RecordDecoder(settings, () -> opened);
    Intake intake = new Intake(settings, () -> opened);
    try (Lines lines = new Lines(Files.newInputStream(Path.of(path)))) {
      Origin origin = new InFile(path, lines);
      List<String> header = null;
      while (lines.advance()) {
        int start = Utf8.skipBlank(lines.buffer(), lines.start(), lines.end());
        if (lines.isTooLong()) {
          receiver.deadLetter(Limits.tooLong().letter(origin.source(), lines.copy()));
        } else if (start < lines.end() && lines.number() == 1 && lines.buffer()[start] != '{') {
          header = cells(lines);
        } else if (header == null) {
          decoder.decode(lines.buffer(), lines.start(), lines.end(), origin, receiver);
        } else if (start < lines.end()) {
          row(header, cells(lines), intake);
          Rejection fault = intake.finish(receiver);
          if (fault != null) {
            receiver.deadLetter(fault.letter(origin.source(), lines.copy()));
          }
        }
      }
    }
  }

  private static List<String> cells(Lines lines) {
    return List.of(new String(lines.copy(), UTF_8).split("[,;]", -1));
  }

  private void row(List<String> header, List<String> cells, Intake intake) {
    try {
      if (cells.size() != header.size()) {
        throw new Rejection(DeadLetter.Cause.SYNTAX, "the row has other columns than the header");
      }
      int stream = header.indexOf("stream");
      int time = Math.max(0, header.indexOf("time"));
      long at = intake.time(cells.get(time));
      for (int i = 0; i < cells.size(); i++) {
        if (i != time && i != stream) {
          String name = stream < 0 ? prefix + header.get(i) : cells.get(stream);
          intake.reading(name, "", at, intake.number(cells.get(i)));
        }
      }
    } catch (Rejection unusable) {
      intake.rejectAll(unusable);
    }
  }

  private record InFile(String name, Lines lines) implements Origin {
    @Override
    public long time() {
      return Times.NONE;
    }

    @Override
    public String stream() {
      return "";
    }

    @Override
    public String source() {
      return name + ", line " + lines.number();
    }
  }
}
