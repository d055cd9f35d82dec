package io.wasserwatch.format.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns and fields in which a historian or an OPC server says whether a value is good. */
public final class Quality {
  private static final Pattern NAME =
      Pattern.compile("(?i)(?:(.*?)[-_. ]?)(?:quality|validity|valid)");
  private static final Pattern BAD = Pattern.compile("(?i)(?:bad|invalid|.*\\bStatusBad).*|false");

  /** OPC Classic's code for a good value. Its codes below 64 are bad, where OPC UA's 0 is good. */
  public static final String OPC_GOOD = "192";

  /** The field in which Telegraf's OPC UA input says it. */
  public static final String TELEGRAF_FIELD = "Quality";

  private Quality() {}

  /**
   * The name of the value that a field such as {@code flow_quality} is about; empty if it is about
   * all values, and null if it is no such field.
   */
  public static @Nullable String subjectOf(String name) {
    Matcher parts = NAME.matcher(name.length() > 200 ? "" : name);
    return !parts.matches()
        ? null
        : parts.group(1).matches("(?i)opc|data|is") ? "" : parts.group(1);
  }

  /** Whether the field's text says bad. A number does so only where its scale is known. */
  public static boolean saysBad(String name, String text, boolean opcCodes) {
    double code = Numbers.parse(text);
    return Double.isNaN(code)
        ? BAD.matcher(text).matches()
        : opcCodes ? code < 64 : code == 0 && !name.endsWith("uality") && !name.endsWith("UALITY");
  }
}
