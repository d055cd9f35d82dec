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
import io.wasserwatch.format.text.TextFile;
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
    Map<FileListing.Item, InputFile> recognized = new HashMap<>();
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
    List<InputFile> files = items.stream().map(recognized::get).filter(Objects::nonNull).toList();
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

  private Optional<InputFile> recognize(FileListing.Item item, @Nullable DateOrder dateOrder) {
    if (item.isDocument()) {
      return Optional.empty();
    }
    try {
      Notes notes = new Notes();
      TextFile text = TextFile.of(item.path(), settings.encoding());
      FileDecoder content = new FileRecognizer(text, settings, dateOrder, notes).content();
      Naming naming =
          new Naming(item.path().toString(), "file", "", 0, Set.of(), new FieldHistory());
      InputFile file =
          new InputFile(content, naming, Files.size(item.path()), notes, List.of(), settings, now);
      file = file.with(tried(file, item.named()));
      if (content instanceof TableFile table && table.inferredDateOrder()) {
        shownOrders.add(table.timing().order());
      }
      boolean isJson = content instanceof JsonDocumentFile || content instanceof JsonLinesFile;
      Set<String> metadata = isJson ? new TrialRead(file, false).metadata() : Set.of();
      if (!metadata.isEmpty()) {
        notes.warn("Left out as metadata, with one value each: " + Quote.list(metadata) + ".");
        file = file.with(new WithoutMetadata(content), List.of());
      }
      return Optional.of(file);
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

  private Optional<InputFile> refuse(FileListing.Item item, String why) {
    if (item.named()) {
      throw new RunException(item.path() + ": " + why);
    }
    leftOut.add("Left out " + Quote.plain(item.path().toString(), 300) + ": " + why + ".");
    return Optional.empty();
  }

  /** Where no record has a name or a time, the file's name and the order of rows stand in. */
  private static Naming tried(InputFile file, boolean isNamed) throws IOException {
    Naming naming = file.naming();
    TrialRead trial = new TrialRead(file, false);
    // In a folder, JSON without names or times is more likely labels or settings than data.
    if (!trial.foundRecords() && !isNamed) {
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
          trial = new TrialRead(file.with(lenient), false);
          naming = trial.foundRecords() ? lenient : naming;
        }
      }
    }
    if (naming.has(Fallback.ORDER_AS_TIME)) {
      file.decided()
          .warn(
              "No times: record order is time, one second apart from 1970; if there are some, give --time-field.");
    }
    Naming withId = naming.with(Fallback.ID_AS_SOURCE);
    TrialRead byId =
        file.content() instanceof TableFile ? trial : new TrialRead(file.with(withId), false);
    if (byId.hasLastingStreamsUnlike(trial)) {
      file.decided().add("The field 'id' repeats, and so names streams.");
      return withId.knowing(byId.fields());
    }
    return naming.knowing(trial.fields());
  }

  private List<InputFile> named(List<InputFile> files, Set<Path> copies) {
    List<Path> paths =
        FileListing.placed(files.stream().map(file -> Path.of(file.name())).toList(), copies);
    List<String> labels = FileListing.labels(paths);
    boolean joined =
        files.size() > 1 && (settings.joinFiles() || settings.shape() == TableShape.SNAPSHOTS);
    String folder = Objects.toString(FileListing.sharedFolder(paths).getFileName(), "files");
    List<String> names =
        joined
            ? labels
            : DailyFiles.labels(
                labels, i -> span(files.get(i)), (i, note) -> files.get(i).decided().warn(note));
    boolean one = joined || Set.copyOf(names).size() == 1;
    List<InputFile> opened = new ArrayList<>();
    long rows = 0;
    for (int i = 0; i < files.size(); i++) {
      InputFile file = files.get(i);
      String label = joined || names.get(i).isEmpty() ? folder : names.get(i);
      InputFile own = file.with(file.naming().as(file.name(), label, one ? "" : label, rows));
      opened.add(i == 0 ? own.with(own.content(), leftOut) : own);
      rows += joined && goesByRows(file) ? whole(file).rows() : 0;
    }
    return opened;
  }

  private static boolean goesByRows(InputFile file) {
    return file.content() instanceof TableFile table
        ? !table.timing().isDated()
        : file.naming().has(Fallback.ORDER_AS_TIME) || file.content() instanceof TsFile;
  }

  /** None if the file has no dates, or its streams have names of their own. */
  private static Optional<DailyFiles.Extent> span(InputFile file) {
    boolean namedByFile =
        file.content() instanceof TableFile table
            ? table.roles().keys().isEmpty()
            : file.content() instanceof BinaryTables
                || file.naming().has(Fallback.FILE_AS_STREAM)
                || file.naming().fields().lacksSources();
    return namedByFile && !goesByRows(file)
        ? Optional.of(whole(file).extent(file.content()))
        : Optional.empty();
  }

  private static TrialRead whole(InputFile file) {
    try {
      return new TrialRead(file, true);
    } catch (IOException unreadable) {
      throw new RunException(file.name() + ": cannot be read; check its permissions", unreadable);
    }
  }
}
