package org.ecotone.language.data.crs;

import java.util.Locale;
import org.ecotone.runtime.Failure;

/** How the names in a coordinate system are compared and quoted. */
final class Names {
  /** A name from a file is cut to this length in a message. */
  private static final int LONGEST = 80;

  private Names() {}

  /** Without letter case, punctuation or the "D_" that ESRI puts before a datum. */
  static String key(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    StringBuilder key = new StringBuilder();
    for (int i = lower.startsWith("d_") ? 2 : 0; i < lower.length(); i++) {
      char letter = lower.charAt(i);
      if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9')) {
        key.append(letter);
      } else if (letter == '+') {
        key.append("plus");
      }
    }
    return key.toString();
  }

  static String brief(String name) {
    String line = name.strip().replaceAll("[\\s\\p{Cntrl}]+", " ");
    return line.length() > LONGEST ? line.substring(0, LONGEST) + "…" : line;
  }

  /** {@code reason} completes "The coordinate system NAME". */
  static Failure unusable(String name, String reason) {
    return Failure.invalid(
        null,
        "The coordinate system `" + brief(name) + "` " + reason + ".",
        "Save the file from a GIS in another system, such as WGS 84 or a UTM zone.");
  }

  static Failure unknown(String name) {
    return unusable(name, "is unknown");
  }

  static Failure unsupported(String name, String method) {
    return unusable(name, "uses the projection `" + brief(method) + "`, which is not supported");
  }
}
