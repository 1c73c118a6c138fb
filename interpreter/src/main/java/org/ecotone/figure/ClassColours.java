package org.ecotone.figure;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleToIntFunction;

/** The classes of a figure's maps, numbered so that one class has one colour in all of them. */
final class ClassColours {
  private final Map<String, Integer> numbers = new LinkedHashMap<>();

  ClassColours(Figure figure) {
    Map<String, SortedMap<Double, String>> byLabel = new LinkedHashMap<>();
    for (Figure.Pixels pixels : figure.all(Figure.Pixels.class)) {
      if (pixels.shading() != Figure.Shading.RAMP) {
        SortedMap<Double, String> names =
            byLabel.computeIfAbsent(pixels.label(), label -> new TreeMap<>());
        for (double[] row : pixels.values()) {
          for (int i = 0; i < row.length; i++) {
            if (!Double.isNaN(row[i]) && (i == 0 || row[i] != row[i - 1])) {
              names.computeIfAbsent(row[i], pixels::name);
            }
          }
        }
      }
    }
    byLabel.values().stream()
        .flatMap(names -> names.values().stream())
        .forEach(name -> numbers.putIfAbsent(name, numbers.size()));
  }

  /** By name, in the order of the legend. */
  Map<String, Integer> numbers() {
    return numbers;
  }

  /** The number of each code of one layer. It is for one thread. */
  DoubleToIntFunction of(Figure.Pixels pixels) {
    Map<Double, Integer> known = new HashMap<>();
    return code -> known.computeIfAbsent(code, key -> numbers.get(pixels.name(key)));
  }
}
