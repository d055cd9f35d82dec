package io.wasserwatch.cli.run;

import io.wasserwatch.cli.file.Inputs;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.window.AutoWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.StreamExtent;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.recognition.InputFile;
import io.wasserwatch.job.option.DriftOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Measures the streams of each file, so that {@link AutoWindow} can shorten the windows of one that
 * would end before much is judged. Files that share a stream count as one.
 */
final class FileWindows {
  private static final int CHECK_EVERY = 5_000;

  private final List<InputFile> files;
  private final Map<String, WindowSpec> byStream = new HashMap<>();
  private final SortedSet<Integer> shortFiles = new TreeSet<>();

  /** For each file, an earlier one that it shares a stream with, or itself. */
  private final int[] linked;

  /** A stream, and the first file that has it. */
  private record FileStream(String name, int file, StreamExtent extent) {}

  /**
   * Reads the files, or the beginning of a long table, unless options fix every window, or a
   * history holds the warm-up.
   */
  FileWindows(Inputs inputs, Settings settings) throws IOException {
    Rules rules = new Rules(settings);
    files = inputs.files();
    linked = IntStream.range(0, files.size()).toArray();
    if (!rules.any(StreamRules::hasAutoWindow) || settings.has(DriftOptions.LEARN_FROM)) {
      return;
    }
    Map<String, FileStream> streams = new HashMap<>();
    Map<Integer, Set<FileStream>> ofFile = new HashMap<>();
    long[] asked = {0};
    inputs.read(
        (file, one) -> {
          StreamRules own = rules.of(one.stream(), one.group());
          if (one.kind().isSingle() && one.numbers().length > 0 && own.hasAutoWindow()) {
            FileStream stream =
                streams.computeIfAbsent(
                    one.stream(), name -> new FileStream(name, file, extentFor(one, own)));
            stream.extent().add(one.time());
            if (stream.extent().count() == 1 || stream.file() != file) {
              ofFile.computeIfAbsent(file, none -> new HashSet<>()).add(stream);
            }
            link(file, stream.file());
          }
        },
        reportedByTheJob -> {},
        file ->
            ++asked[0] % CHECK_EVERY == 0
                && files.get(file).hasColumnsOfReadings()
                && isLong(ofFile.getOrDefault(file, Set.of())));
    streams.values().stream()
        .collect(Collectors.groupingBy(stream -> root(stream.file())))
        .values()
        .forEach(this::choose);
  }

  /** Whether the rest of a file cannot make it too short. */
  private static boolean isLong(Set<FileStream> soFar) {
    return !soFar.isEmpty() && soFar.stream().allMatch(stream -> stream.extent().isLong());
  }

  private static StreamExtent extentFor(Observation first, StreamRules own) {
    Series series = new Series(first.stream(), first.group(), WindowSpec.AUTO);
    return new StreamExtent(own.drift(series).warmUpWindows());
  }

  private void choose(List<FileStream> ofFile) {
    byStream.putAll(
        AutoWindow.shortened(
            ofFile.stream().collect(Collectors.toMap(FileStream::name, FileStream::extent))));
    ofFile.stream()
        .filter(stream -> byStream.containsKey(stream.name()))
        .forEach(stream -> shortFiles.add(stream.file()));
  }

  private void link(int file, int other) {
    if (file != other) {
      int first = Math.min(root(file), root(other));
      linked[root(file)] = first;
      linked[root(other)] = first;
    }
  }

  private int root(int file) {
    return linked[file] == file ? file : root(linked[file]);
  }

  /** The windows of the streams that do not get {@link WindowSpec#AUTO}. */
  Map<String, WindowSpec> byStream() {
    return byStream;
  }

  /** Names the files that got shorter windows, for the summary. */
  Optional<String> describe() {
    List<String> names =
        shortFiles.stream()
            .map(file -> Path.of(files.get(file).name()).getFileName().toString())
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Windows are shorter than on a topic, so that some are left after the warm-up, for "
                + Words.some(names, 3)
                + "; --window sets others.");
  }
}
