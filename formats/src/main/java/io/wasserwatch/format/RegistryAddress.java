package io.wasserwatch.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.error.UsageException;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A schema registry's address, with its login set apart so that no message can show it.
 *
 * @param login as it was written
 */
public record RegistryAddress(String base, @Nullable String login, SecretResolver secrets)
    implements Serializable {
  /** A login ends at the last {@code @}, since a password or a reference may hold any character. */
  private static final Pattern PARTS = Pattern.compile("(https?://)(?:(.*)@)?([^@?#]+?)/*");

  /** Looks up references to secrets, on the machine that needs them. */
  public interface SecretResolver extends Serializable {
    /** The text with its references replaced. */
    String resolve(String text);
  }

  public static RegistryAddress parse(String text, SecretResolver secrets) {
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches() || !hasHost(parts.group(1) + parts.group(3))) {
      // The usual complaint quotes the text, which may hold a password.
      throw new UsageException(
          "--schema-registry takes a URL such as http://localhost:8081 or https://USER:${env:NAME}@HOST, with no '_' in the host's name");
    }
    return new RegistryAddress(parts.group(1) + parts.group(3), parts.group(2), secrets);
  }

  private static boolean hasHost(String url) {
    try {
      URI parsed = new URI(url);
      return parsed.getHost() != null && parsed.getPort() <= 65_535;
    } catch (URISyntaxException broken) {
      return false;
    }
  }

  public URI resolve(String path) {
    return URI.create(base + path);
  }

  /** The HTTP header's value, with references resolved on this machine; null without a login. */
  public @Nullable String authorization() {
    if (login == null) {
      return null;
    }
    String plain = secrets.resolve(login).replaceAll("[\r\n]", "");
    return "Basic " + Base64.getEncoder().encodeToString(plain.getBytes(UTF_8));
  }

  /** The address without the login. */
  @Override
  public String toString() {
    return base;
  }
}
