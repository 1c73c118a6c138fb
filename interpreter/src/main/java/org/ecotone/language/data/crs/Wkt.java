package org.ecotone.language.data.crs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.runtime.Failure;

/**
 * A node of well-known text: a keyword in capitals, with its quoted or bare words, its numbers and
 * the nodes inside it, each in order.
 */
record Wkt(String keyword, List<String> words, List<Double> numbers, List<Wkt> nodes) {
  /** Real systems nest seven or eight deep. */
  private static final int MAX_DEPTH = 20;

  /** Whether a text starts with a keyword and a bracket. */
  static boolean isOne(String text) {
    Scanner scanner = new Scanner(text);
    return !scanner.word().isEmpty() && scanner.take("[(");
  }

  /** The first node of a text. ESRI puts the system of heights after it. */
  static Wkt parse(String text) {
    Scanner scanner = new Scanner(text);
    String keyword = scanner.word();
    scanner.take("[(");
    return scanner.node(keyword, 0);
  }

  String name() {
    return words.isEmpty() ? "" : words.get(0);
  }

  boolean is(String... keywords) {
    return List.of(keywords).contains(keyword);
  }

  Stream<Wkt> all(String... keywords) {
    return nodes.stream().filter(node -> node.is(keywords));
  }

  Optional<Wkt> first(String... keywords) {
    return all(keywords).findFirst();
  }

  /** The EPSG code that it gives itself. */
  Optional<Integer> code() {
    return all("AUTHORITY", "ID")
        .filter(id -> id.name().equalsIgnoreCase("EPSG"))
        .flatMap(
            id ->
                Stream.concat(
                    id.words.stream()
                        .filter(word -> word.matches("\\d{1,9}"))
                        .map(Integer::valueOf),
                    id.numbers.stream().map(Double::intValue)))
        .findFirst();
  }

  private static final class Scanner {
    private final String text;
    private int at;

    Scanner(String text) {
      this.text = text;
    }

    /** Passes spaces, and then one of these characters if it is next. */
    boolean take(String characters) {
      while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
        at++;
      }
      boolean next = at < text.length() && characters.indexOf(text.charAt(at)) >= 0;
      at += next ? 1 : 0;
      return next;
    }

    String word() {
      take("");
      int start = at;
      while (at < text.length()
          && (Character.isLetterOrDigit(text.charAt(at))
              || "_+-.:".indexOf(text.charAt(at)) >= 0)) {
        at++;
      }
      return text.substring(start, at);
    }

    /** A doubled quote stands for one. */
    private String quoted() {
      StringBuilder all = new StringBuilder();
      while (true) {
        int end = text.indexOf('"', at);
        if (end < 0) {
          at = text.length();
          throw malformed();
        }
        all.append(text, at, end);
        at = end + 1;
        if (!text.startsWith("\"", at)) {
          return all.toString();
        }
        all.append('"');
        at++;
      }
    }

    Wkt node(String keyword, int depth) {
      List<String> words = new ArrayList<>();
      List<Double> numbers = new ArrayList<>();
      List<Wkt> nodes = new ArrayList<>();
      do {
        if (take("\"")) {
          words.add(quoted());
          continue;
        }
        String word = word();
        if (word.isEmpty() || depth > MAX_DEPTH) {
          throw malformed();
        } else if (take("[(")) {
          nodes.add(node(word, depth + 1));
        } else if (word.matches("[-+]?(\\d++\\.?\\d*+|\\.\\d+)([eE][-+]?\\d{1,2})?")
            && Double.isFinite(Double.parseDouble(word))) {
          numbers.add(Double.valueOf(word));
        } else {
          words.add(word);
        }
      } while (take(","));
      if (!take("])")) {
        throw malformed();
      }
      return new Wkt(keyword.toUpperCase(Locale.ROOT), words, numbers, nodes);
    }

    private Failure malformed() {
      return Failure.invalid(
          null,
          "The text of the coordinate system "
              + (at >= text.length() ? "is cut off" : "is not WKT at character " + (at + 1))
              + ".",
          "Save the file again from a GIS.");
    }
  }
}
