package io.wasserwatch.job.option.parser;

import io.wasserwatch.error.UsageException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.text.similarity.LevenshteinDistance;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Offers options as the flags of a command, with {@code --config} for a file of them. */
public final class Flags {
  private static final String CONFIG = "--config";

  private final CommandSpec command;
  private final List<Section> offered;
  private final List<Section> known;

  /**
   * Adds the flags to a command.
   *
   * @param known what the file may hold, so that one file serves every command
   */
  public Flags(CommandSpec command, List<Section> offered, List<Section> known) {
    this.command = command;
    this.offered = offered.stream().filter(Section::hasFlags).toList();
    this.known = known;
    command.addOption(
        OptionSpec.builder(CONFIG)
            .paramLabel("FILE")
            .type(Path.class)
            .description("A YAML file with any of these options as keys. Flags win over it.")
            .build());
    for (Section section : this.offered) {
      ArgGroupSpec.Builder group =
          ArgGroupSpec.builder().heading("%n" + section.title() + ":%n").validate(false);
      section.options().forEach(option -> group.addArg(flag(option)));
      command.addArgGroup(group.build());
    }
  }

  /** Reads a command line that holds nothing but flags. */
  public static Settings parse(List<Section> sections, String... args) {
    CommandSpec command = CommandSpec.create().name("wasserwatch run");
    Flags flags = new Flags(command, sections, sections);
    try {
      new CommandLine(command)
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .parseArgs(args);
    } catch (ParameterException wrong) {
      throw new UsageException(explain(wrong));
    }
    return flags.settings();
  }

  private static OptionSpec flag(Option<?> option) {
    String help =
        option.help()
            + (option.repeatable() ? " May be repeated." : "")
            + (option.fallback() == null || option.isSwitch()
                ? ""
                : " Default: " + option.fallback() + ".");
    OptionSpec.Builder flag =
        OptionSpec.builder(option.flag())
            .description(help.replace("%", "%%").replace("`", "").replace("${", "$${"));
    if (option.isSwitch()) {
      return flag.type(boolean.class).build();
    }
    flag.paramLabel(option.label());
    return option.repeatable()
        ? flag.type(List.class).auxiliaryTypes(String.class).build()
        : flag.type(String.class).build();
  }

  /** What the parsed command was given. Each value has been checked. */
  public Settings settings() {
    Map<String, List<String>> given = new HashMap<>();
    for (Section section : offered) {
      for (Option<?> option : section.options()) {
        List<String> texts = command.findOption(option.flag()).originalStringValues();
        if (!texts.isEmpty()) {
          texts.forEach(option::parse);
          given.put(option.key(), List.copyOf(texts));
        }
      }
    }
    Path file = command.findOption(CONFIG).getValue();
    return (file == null ? Settings.DEFAULTS : ConfigFile.read(file, known)).with(given);
  }

  /** The parser's complaint as one line, with the nearest flag or command to a misspelt one. */
  public static String explain(ParameterException wrong) {
    CommandSpec command = wrong.getCommandLine().getCommandSpec();
    String cure = "; see '" + command.qualifiedName() + " --help'";
    if (wrong instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
      boolean isFlag = word.startsWith("-");
      Set<String> names = (isFlag ? command.optionsMap() : command.subcommands()).keySet();
      if (!names.isEmpty()) {
        return "unknown %s '%s'".formatted(isFlag ? "option" : "command", word)
            + meantBy(word, names).map(name -> "; did you mean '" + name + "'?").orElse(cure);
      }
      // The parser would quote all the words, and those of an unquoted login hold its password.
      return "unexpected argument '" + word + "'; put quotes around a value with spaces" + cure;
    }
    // Where a value is missing, the parser quotes the next flag whole, which may hold a password.
    String complaint = String.valueOf(wrong.getMessage()).lines().findFirst().orElse("");
    return complaint.replaceFirst("(but found '--[\\w-]+)=.*", "$1'") + cure;
  }

  /** The name that a word misspells by two letters or a third, or else one that it cuts short. */
  private static Optional<String> meantBy(String word, Set<String> names) {
    String lower = word.toLowerCase(Locale.ROOT);
    String nearest = ConfigFile.nearest(word, names);
    int slips = LevenshteinDistance.getDefaultInstance().apply(lower, nearest);
    return slips <= Math.max(2, nearest.length() / 3)
        ? Optional.of(nearest)
        : names.stream().filter(name -> name.startsWith(lower)).findFirst();
  }
}
