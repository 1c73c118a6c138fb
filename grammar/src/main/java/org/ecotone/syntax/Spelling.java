package org.ecotone.syntax;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;

/** Suggests the name that a misspelt one was meant to be. */
public final class Spelling {
  /** A word this long may have two slips; in a shorter one, two edits lead to unrelated names. */
  private static final int LONG_WORD = 6;

  private Spelling() {}

  /** "Did you mean …?" for the nearest candidate, or {@code otherwise} if none is near. */
  public static String hint(String word, Collection<String> candidates, String otherwise) {
    return nearest(word, candidates).map(name -> "Did you mean `" + name + "`?").orElse(otherwise);
  }

  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String lower = word.toLowerCase(Locale.ROOT);
    int best = allowedEdits(word) + 1;
    String found = null;
    for (String candidate : new TreeSet<>(candidates)) {
      if (!candidate.equals(word) && Math.abs(candidate.length() - word.length()) < best) {
        int distance = distance(lower, candidate.toLowerCase(Locale.ROOT));
        if (distance < best) {
          best = distance;
          found = candidate;
        }
      }
    }
    return Optional.ofNullable(found);
  }

  /** One edit turns a single letter into any other, so it may differ only in case. */
  private static int allowedEdits(String word) {
    return word.length() <= 1 ? 0 : word.length() < LONG_WORD ? 1 : 2;
  }

  /**
   * The optimal string alignment distance: the edits needed, with a swap of two neighbours counted
   * as one (Damerau 1964), by dynamic programming (Wagner and Fischer 1974).
   */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
