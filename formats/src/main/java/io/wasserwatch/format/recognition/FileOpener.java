package io.wasserwatch.format.recognition;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.binary.BinaryTables;
import io.wasserwatch.format.decode.FieldHistory;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin.Fallback;
import io.wasserwatch.format.decode.FileOrigin.Naming;
import io.wasserwatch.format.json.JsonDocumentFile;
import io.wasserwatch.format.json.JsonLinesFile;
import io.wasserwatch.format.table.AmbiguousDatesException;
import io.wasserwatch.format.table.TableFile;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.ts.TsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the format of each of several files, and gives their streams names that tell them
 * apart.
 */
final class FileOpener {
  private final InputSettings settings;
  private final long now = System.currentTimeMillis();
  private final List<String> leftOut = new ArrayList<>();
  private final Set<DateOrder> shownOrders = EnumSet.noneOf(DateOrder.class);

  FileOpener(InputSettings settings) {
    this.settings = settings;
  }

  List<InputFile> open(List<Path> filesOrFolders, Set<Path> copies) {
    List<FileListing.Item> items = FileListing.of(filesOrFolders);
    Map<FileListing.Item, Recognized> recognized = new HashMap<>();
    List<FileListing.Item> doubtful = new ArrayList<>();
    for (FileListing.Item item : items) {
      try {
        recognize(item, settings.dateOrder()).ifPresent(file -> recognized.put(item, file));
      } catch (AmbiguousDatesException later) {
        doubtful.add(item);
      }
    }
    // A logger's short file takes the order of day and month from its longer ones.
    DateOrder shown = shownOrders.size() == 1 ? shownOrders.iterator().next() : null;
    for (FileListing.Item item : doubtful) {
      try {
        recognize(item, shown).ifPresent(file -> recognized.put(item, file));
      } catch (AmbiguousDatesException still) {
        throw new RunException(item.path() + ": " + still.getMessage(), still);
      }
    }
    List<Recognized> files = items.stream().map(recognized::get).filter(Objects::nonNull).toList();
    if (files.isEmpty()) {
      String given =
          filesOrFolders.stream().limit(3).map(Path::toString).collect(Collectors.joining(", "));
      throw new RunException(
          "no usable file in "
              + given
              + (leftOut.isEmpty() ? "; check the path" : ". " + leftOut.get(0)));
    }

    return named(files, copies);
  }

  private Optional<Recognized> recognize(FileListing.Item item, @Nullable DateOrder dateOrder) {
    if (item.isDocument()) {
      return Optional.empty();
    }
    try {
      Notes notes = new Notes();
      FileDecoder content = FileRecognizer.of(item.path(), settings, dateOrder, notes);
      Naming naming = tried(content, item, notes);
      Set<String> metadata =
          content instanceof JsonDocumentFile || content instanceof JsonLinesFile
              ? trial(content, naming).metadata()
              : Set.of();
      if (!metadata.isEmpty()) {
        notes.warn(
            "Left out as metadata, with one value each: "
                + Quote.list(List.copyOf(metadata))
                + ".");
        content = new WithoutMetadata(content);
      }
      if (content instanceof TableFile table && table.schema().inferredDateOrder()) {
        shownOrders.add(table.schema().timing().order());
      }
      return Optional.of(
          new Recognized(item.path(), Files.size(item.path()), content, naming, notes));
    } catch (IOException unreadable) {
      String why =
          Files.isReadable(item.path())
              ? "damaged, or cut short; copy or export it again"
              : "cannot be read; check its permissions";
      return refuse(item, why);
    } catch (RunException unusable) {
      return refuse(item, requireNonNull(unusable.getMessage()));
    }
  }

  private Optional<Recognized> refuse(FileListing.Item item, String why) {
    if (item.named()) {
      throw new RunException(item.path() + ": " + why);
    }
    leftOut.add("Left out " + Quote.plain(item.path().toString(), 300) + ": " + why + ".");
    return Optional.empty();
  }

  /** Where no record has a name or a time, the file's name and the order of rows stand in. */
  private Naming tried(FileDecoder content, FileListing.Item item, Notes notes) throws IOException {
    Naming naming = new Naming(item.path().toString(), "file", "", 0, Set.of(), new FieldHistory());
    TrialRead trial = trial(content, naming);
    // In a folder, JSON without names or times is more likely labels or settings than data.
    if (!trial.foundRecords() && !item.named()) {
      throw new RunException(trial.complaint());
    }
    if (trial.failedOn(Cause.STREAM) || trial.failedOn(Cause.TIME)) {
      Naming nameless = naming.with(Fallback.FILE_AS_STREAM);
      for (Naming lenient :
          List.of(
              nameless,
              naming.with(Fallback.ORDER_AS_TIME),
              nameless.with(Fallback.ORDER_AS_TIME))) {
        if (!trial.foundRecords()) {
          trial = trial(content, lenient);
          naming = trial.foundRecords() ? lenient : naming;
        }
      }
    }
    if (naming.has(Fallback.ORDER_AS_TIME)) {
      notes.warn(
          "No times: record order is time, one second apart from 1970; if there are some, give --time-field.");
    }
    TrialRead byId =
        content instanceof TableFile ? trial : trial(content, naming.with(Fallback.ID_AS_SOURCE));
    if (byId.hasLastingStreamsUnlike(trial)) {
      notes.add("The field 'id' repeats, and so names streams.");
      return naming.with(Fallback.ID_AS_SOURCE).knowing(byId.fields());
    }
    return naming.knowing(trial.fields());
  }

  private TrialRead trial(FileDecoder content, Naming naming) throws IOException {
    return TrialRead.of(content, InputFile.origin(naming, settings, now));
  }

  private List<InputFile> named(List<Recognized> files, Set<Path> copies) {
    List<Path> paths = FileListing.placed(files.stream().map(Recognized::path).toList(), copies);
    List<String> labels = FileListing.labels(paths);
    boolean joined =
        files.size() > 1 && (settings.joinFiles() || settings.shape() == TableShape.SNAPSHOTS);
    String folder = Objects.toString(FileListing.sharedFolder(paths).getFileName(), "files");
    List<String> names =
        joined
            ? labels
            : DailyFiles.labels(
                labels, i -> span(files.get(i)), (i, note) -> files.get(i).notes().warn(note));
    boolean one = joined || Set.copyOf(names).size() == 1;
    List<InputFile> opened = new ArrayList<>();
    long rows = 0;
    for (int i = 0; i < files.size(); i++) {
      Recognized file = files.get(i);
      String label = joined || names.get(i).isEmpty() ? folder : names.get(i);
      Naming naming =
          new Naming(
              file.path().toString(),
              label,
              one ? "" : label,
              rows,
              file.naming().fallbacks(),
              file.naming().fields());
      opened.add(
          new InputFile(
              file.size(),
              file.content(),
              naming,
              file.notes(),
              i == 0 ? leftOut : List.of(),
              settings,
              now));
      rows += joined && goesByRows(file) ? extentOf(file).records() : 0;
    }
    return opened;
  }

  private static boolean goesByRows(Recognized file) {
    return file.content() instanceof TableFile table
        ? !table.schema().timing().isDated()
        : file.naming().has(Fallback.ORDER_AS_TIME) || file.content() instanceof TsFile;
  }

  /** Null if the file has no dates, or its streams have names of their own. */
  private @Nullable Extent span(Recognized file) {
    boolean namedByFile =
        file.content() instanceof TableFile table
            ? table.schema().roles().keys().isEmpty()
            : file.content() instanceof BinaryTables
                || file.naming().has(Fallback.FILE_AS_STREAM)
                || file.naming().fields().lacksSources();
    return namedByFile && !goesByRows(file) ? extentOf(file) : null;
  }

  private Extent extentOf(Recognized file) {
    Extent extent = new Extent();
    try {
      file.content().read(InputFile.origin(file.naming(), settings, now), extent);
    } catch (IOException unreadable) {
      throw new RunException(file.path() + ": cannot be read; check its permissions", unreadable);
    }
    if (file.content() instanceof TableFile table) {
      extent.setColumns(table.schema().roles().known());
    }
    return extent;
  }

  private record Recognized(
      Path path, long size, FileDecoder content, Naming naming, Notes notes) {}
}
