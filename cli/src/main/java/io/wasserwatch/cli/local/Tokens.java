package io.wasserwatch.cli.local;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Makes the secrets that guard this process's ports. */
public final class Tokens {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Tokens() {}

  /** 128 random bits, as 32 hexadecimal digits. */
  public static String random() {
    byte[] bits = new byte[16];
    RANDOM.nextBytes(bits);
    return HexFormat.of().formatHex(bits);
  }
}
