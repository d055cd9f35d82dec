package io.wasserwatch.job.option.parser;

import java.util.List;

/** The generated part of docs/options.md. It is in this package to see all of a declaration. */
public final class OptionTables {
  private OptionTables() {}

  public static String of(List<Section> sections) {
    StringBuilder page = new StringBuilder();
    for (Section section : sections) {
      page.append("\n## ").append(section.title()).append("\n\n");
      page.append(
          section.isPerStream() ? "Groups and stream patterns can override these.\n\n" : "");
      page.append("| option | default | meaning |\n| --- | --- | --- |\n");
      for (Option<?> option : section.options()) {
        page.append(
            String.format(
                "| `%s` | %s | %s%s |\n",
                ((section.hasFlags() ? option.flag() : option.key() + ":") + " " + option.label())
                    .strip()
                    .replace("|", "\\|"),
                option.fallback() == null || option.isSwitch() ? "" : "`" + option.fallback() + "`",
                option.help().replace("|", "\\|"),
                option.repeatable() && section.hasFlags() ? " May be repeated." : ""));
      }
    }
    return page.toString();
  }
}
