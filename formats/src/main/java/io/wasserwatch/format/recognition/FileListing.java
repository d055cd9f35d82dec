package io.wasserwatch.format.recognition;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.error.RunException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Finds the files that were meant, and gives each a short name that no other has. */
final class FileListing {
  private static final Pattern NO_DATA =
      Pattern.compile(
          "(?i)(readme|licen[cs]e|copying|notice).*|.*\\.(md|rst|html?|pdf|png|jpe?g|svg|py|ipynb|r|sh|ya?ml|toml|avsc)");

  private FileListing() {}

  /**
   * A file to read.
   *
   * @param named whether it was named itself, and not found in a folder
   */
  record Item(Path path, boolean named) {
    /** Whether its name shows that it is one of the documents that lie beside data. */
    boolean isDocument() {
      return !named && NO_DATA.matcher(path.getFileName().toString()).matches();
    }
  }

  /** In the order given, folders in the order of their names, and each file once. */
  static List<Item> of(List<Path> filesOrFolders) {
    Map<Path, Item> items = new LinkedHashMap<>();
    for (Path given : filesOrFolders) {
      if (!Files.exists(given)) {
        throw new RunException(given + ": no such file or folder; check the path");
      } else if (!Files.isDirectory(given) && !Files.isRegularFile(given)) {
        throw new RunException(
            given + ": a pipe or a device can be read only once; pipe it in and give '-'");
      }
      try (Stream<Path> inside = Files.walk(given, FileVisitOption.FOLLOW_LINKS)) {
        inside
            .filter(path -> Files.isRegularFile(path) && !isHidden(given.relativize(path)))
            .sorted(Comparator.comparing(FileListing::naturalKey).thenComparing(Path::toString))
            .forEach(path -> items.putIfAbsent(absolute(path), new Item(path, path.equals(given))));
      } catch (IOException | UncheckedIOException unreadable) {
        throw new RunException(
            given + ": cannot be listed; check its permissions and links", unreadable);
      }
    }
    return List.copyOf(items.values());
  }

  private static boolean isHidden(Path relative) {
    return StreamSupport.stream(relative.spliterator(), false)
        .anyMatch(part -> part.toString().startsWith("."));
  }

  /** Puts 2.csv before 10.csv. */
  private static String naturalKey(Path path) {
    return Pattern.compile("\\d+")
        .matcher(path.toString())
        .replaceAll(
            digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group());
  }

  /** The paths that names go by. A copy's own folder is temporary, so it lies beside the rest. */
  static List<Path> placed(List<Path> paths, Set<Path> copies) {
    List<Path> others =
        paths.stream().filter(path -> !copies.contains(path)).map(FileListing::absolute).toList();
    if (others.isEmpty()) {
      return paths;
    }
    Path folder = sharedFolder(others);
    Set<Path> taken = new HashSet<>(others);
    List<Path> placed = new ArrayList<>();
    for (Path path : paths) {
      Path place = path;
      if (copies.contains(path)) {
        place = folder.resolve(path.getFileName());
        while (!taken.add(place)) {
          place = place.resolveSibling("_" + place.getFileName());
        }
      }
      placed.add(place);
    }
    return placed;
  }

  /** Each path from the folder that all share, without its ending unless that tells it apart. */
  static List<String> labels(List<Path> paths) {
    Path shared = sharedFolder(paths);
    List<String> full =
        paths.stream()
            .map(
                path ->
                    shared.relativize(absolute(path)).toString().replace(File.separatorChar, '/'))
            .toList();
    Map<String, Long> uses =
        full.stream().collect(Collectors.groupingBy(FileListing::stem, Collectors.counting()));
    return full.stream()
        .map(name -> uses.getOrDefault(stem(name), 0L) == 1 ? stem(name) : name)
        .toList();
  }

  static Path sharedFolder(List<Path> paths) {
    Path shared = requireNonNull(absolute(paths.get(0)).getParent());
    for (Path path : paths) {
      while (!absolute(path).startsWith(shared) && shared.getParent() != null) {
        shared = shared.getParent();
      }
    }
    return shared;
  }

  private static String stem(String name) {
    return name.replaceFirst("(?i)(?<=[^/])(\\.[a-z]\\w{0,5})?(\\.gz)?$", "");
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
