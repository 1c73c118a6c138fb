package org.ecotone.language.data.grid;

import java.util.Optional;

/**
 * The XML in which GDAL and ArcGIS keep what TIFF has no field for, inside a file or beside it. The
 * few elements that matter hold plain text, so they are found without the cost of a parser.
 */
record GdalNotes(String xml) {
  /** The text of the first element of this name whose start tag holds all these attributes. */
  Optional<String> text(String name, String... attributes) {
    return element(name, attributes)
        .map(
            inner ->
                inner
                    .xml
                    .replace("&quot;", "\"")
                    .replace("&apos;", "'")
                    .replace("&amp;", "&")
                    .strip());
  }

  Optional<GdalNotes> element(String name, String... attributes) {
    String start = "<" + name;
    for (int at = xml.indexOf(start); at >= 0; ) {
      int open = xml.indexOf('>', at);
      if (open < 0) {
        break;
      } else if (fits(xml.substring(at + start.length(), open), attributes)) {
        int close = xml.indexOf("</" + name + ">", open);
        return close < 0
            ? Optional.empty()
            : Optional.of(new GdalNotes(xml.substring(open + 1, close)));
      }
      at = xml.indexOf(start, open);
    }
    return Optional.empty();
  }

  private static boolean fits(String tag, String... attributes) {
    boolean fits = tag.isEmpty() || (Character.isWhitespace(tag.charAt(0)) && !tag.endsWith("/"));
    for (String attribute : attributes) {
      fits &= tag.contains(attribute);
    }
    return fits;
  }
}
