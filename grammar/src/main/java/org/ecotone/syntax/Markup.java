package org.ecotone.syntax;

/** Makes a model's text safe inside HTML and SVG. */
public final class Markup {
  private Markup() {}

  /** Text that stays text in XML and HTML. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF&&[^\n\t]]", "\uFFFD");
  }
}
