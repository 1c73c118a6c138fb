package org.ecotone.language.data.vector;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;

/** The features of a file, numbered from 0. Their contents are read only when asked for. */
sealed interface Layer permits GeoJson, Shapefile, GeoPackage {
  /** As many as a list may hold, so that each column is one. */
  int MAX_FEATURES = 2_000_000;

  /** An outline of so many vertices takes about a gigabyte while it is checked and placed. */
  int MAX_VERTICES = 5_000_000;

  int size();

  /** The names of the attributes. */
  List<String> header();

  /** An attribute of each feature: a number, a text or a gap. */
  List<Optional<Value>> column(int index);

  /** Gives the features with these numbers, which rise, one by one. */
  void read(List<Integer> rows, Consumer<Feature> reader);

  /** About the memory that it holds. */
  long bytes();

  static void requireFewFeatures(String name, long count) {
    if (count > MAX_FEATURES) {
      throw Failure.limit(
          null,
          "`" + name + "` has more than the limit of " + MAX_FEATURES + " features.",
          "Export the ones that you need from a GIS.");
    }
  }

  static void requireFewVertices(String name, long count) {
    if (count > MAX_VERTICES) {
      throw tooManyVertices(name);
    }
  }

  static Failure tooManyVertices(String name) {
    return Failure.limit(
        null,
        "The outline in `" + name + "` has more than the limit of " + MAX_VERTICES + " vertices.",
        "Pick fewer features, or simplify them in a GIS.");
  }
}
