package org.ecotone.language.data.vector;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ecotone.syntax.Spelling;

/** Matches the names of layers, columns and features, and lists them in messages. */
final class Names {
  /** A message lists at most this many, to stay readable. */
  private static final int LISTED = 30;

  /** A shorter text is part of too many names to point to any. */
  private static final int LEAST_PART = 3;

  private Names() {}

  /** The place of the name that is spelt so, or else so but for its letter case. */
  static OptionalInt indexOf(String wanted, List<String> names) {
    String tidy = Cells.tidy(wanted);
    return IntStream.concat(
            IntStream.range(0, names.size()).filter(i -> Cells.tidy(names.get(i)).equals(tidy)),
            IntStream.range(0, names.size())
                .filter(i -> Cells.tidy(names.get(i)).equalsIgnoreCase(tidy)))
        .findFirst();
  }

  static String listed(List<String> names) {
    return names.size() <= LISTED
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, LISTED)) + " and " + (names.size() - LISTED) + " more";
  }

  /** The names that may have been meant, or else all of them after {@code preface}. */
  static String hint(String wanted, List<String> names, String preface) {
    String bare = bare(wanted);
    List<String> holding =
        names.stream()
            .filter(name -> bare.length() >= LEAST_PART && bare(name).contains(bare))
            .toList();
    if (holding.isEmpty()) {
      return Spelling.hint(wanted, names, preface + listed(names) + ".");
    }
    return holding.size() == 1
        ? "Did you mean `" + holding.get(0) + "`?"
        : "Did you mean one of " + listed(holding) + "?";
  }

  /** In lower case, with only its letters and digits, and no accents. */
  private static String bare(String name) {
    StringBuilder bare = new StringBuilder();
    Normalizer.normalize(name.toLowerCase(Locale.ROOT), Normalizer.Form.NFD)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(bare::appendCodePoint);
    return bare.toString();
  }
}
