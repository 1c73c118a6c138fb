package org.ecotone.api;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Damages a text as careless editing might. */
final class Mutations {
  private static final List<String> PIECES =
      List.of(
          "(",
          ")",
          "[",
          "]",
          "{",
          "}",
          ",",
          ";",
          "\n",
          "\"",
          ".",
          "..",
          "-",
          "^",
          "=",
          "==",
          "#",
          "\t",
          " ",
          "0",
          "1e999",
          "-1",
          "1e9",
          "0.5",
          " for ",
          " in ",
          " with ",
          " without ",
          " if ",
          " then ",
          " else ",
          " not ",
          " and ",
          " at ",
          " as ",
          " to ",
          " by ",
          " where ",
          "x",
          "t",
          "u",
          "true",
          "mean(",
          "let ",
          "param ",
          "null",
          "NA",
          ":",
          "é",
          "\u202E",
          "\uD83D\uDE00",
          "\\");

  private Mutations() {}

  /**
   * One source of chance for a try, or with -Dfuzz=N that many, which is how a long search is run.
   */
  static List<SplittableRandom> rounds(long seed) {
    return new SplittableRandom(seed)
        .splits(Integer.getInteger("fuzz", 1))
        .map(SplittableRandom.class::cast)
        .toList();
  }

  static String of(String text, SplittableRandom random) {
    List<String> parts = new ArrayList<>(List.of(text.split("(?<=\\W)|(?=\\W)", -1)));
    for (int edits = random.nextInt(1, 4); edits > 0 && !parts.isEmpty(); edits--) {
      int at = random.nextInt(parts.size());
      String other =
          random.nextBoolean()
              ? PIECES.get(random.nextInt(PIECES.size()))
              : parts.get(random.nextInt(parts.size()));
      switch (random.nextInt(5)) {
        case 0 -> parts.remove(at);
        case 1 -> parts.add(at, other);
        case 2 -> parts.subList(at, Math.min(parts.size(), at + random.nextInt(12))).clear();
        default -> parts.set(at, other);
      }
    }
    return String.join("", parts);
  }
}
