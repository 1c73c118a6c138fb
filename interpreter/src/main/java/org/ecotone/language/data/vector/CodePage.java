package org.ecotone.language.data.vector;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ecotone.runtime.Failure;

/** The encoding that a .cpg file names, in any of the ways in which ArcGIS and GDAL write it. */
final class CodePage {
  /** What a Shapefile without a .cpg is taken to use. */
  static final Charset DEFAULT = Charset.forName("windows-1252");

  private static final Pattern ISO = Pattern.compile("(?:ISO)?8859(\\d+)");
  private static final Pattern NUMBERED = Pattern.compile("(?:ANSI|OEM|CP|WINDOWS)?(\\d+)");

  private CodePage() {}

  static Charset of(String name, String text) {
    String code = text.toUpperCase(Locale.ROOT).replaceAll("[\\s_-]", "");
    Matcher iso = ISO.matcher(code);
    Matcher numbered = NUMBERED.matcher(code);
    List<String> names;
    if (code.equals("UTF8") || code.endsWith("65001")) {
      return StandardCharsets.UTF_8;
    } else if (List.of("", "ANSI", "SYSTEM", "LDID/87").contains(code)) {
      return DEFAULT;
    } else if (iso.matches()) {
      names = List.of("ISO-8859-" + iso.group(1));
    } else if (numbered.matches()) {
      names = List.of("windows-" + numbered.group(1), "cp" + numbered.group(1));
    } else {
      names = List.of(text.strip());
    }
    return names.stream()
        .filter(known -> known.matches("[A-Za-z0-9][\\w-]*") && Charset.isSupported(known))
        .map(Charset::forName)
        .findFirst()
        .orElseThrow(
            () ->
                Failure.invalid(
                    null,
                    "`" + name + "` names an encoding that is not known.",
                    "It should hold one word, such as UTF-8 or 1252."));
  }
}
