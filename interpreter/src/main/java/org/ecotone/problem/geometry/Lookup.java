package org.ecotone.problem.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/** A formula of grids, reclassified to a number for each of its codes. */
final class Lookup implements Gridded {
  private final Term key;
  private final ClassCodes codes;
  private final double[] values;
  private final int hash;

  /** {@code values} are by class, and must not be changed afterwards. */
  Lookup(Term key, ClassCodes codes, double[] values) {
    this.key = key;
    this.codes = codes;
    this.values = values;
    hash = Objects.hash(key, codes, Arrays.hashCode(values));
  }

  Term key() {
    return key;
  }

  Lookup withKey(Term other) {
    return new Lookup(other, codes, values);
  }

  @Override
  public double valueIfAny(double[] point) {
    double code = Cellwise.valueIfAny(key, point);
    int found = Double.isNaN(code) ? ClassCodes.UNLISTED : codes.classOf(code);
    return found == ClassCodes.UNLISTED ? Double.NaN : values[found];
  }

  @Override
  public double at(double[] point) {
    double code = Cellwise.valueAt(key, point);
    if (Double.isNaN(code)) {
      return code;
    }
    int found = codes.classOf(code);
    if (found == ClassCodes.UNLISTED) {
      List<String> names = rasters().stream().map(grid -> grid.header().name()).distinct().toList();
      throw codes.unlisted(
          code,
          (names.size() == 1 ? ", read from `" + names.get(0) + "` at " : ", read at ")
              + Boxes.describe(point)
              + ",");
    }
    return values[found];
  }

  /** Those of its grids, whatever the values, so that a mesh does not change with them. */
  @Override
  public List<Border> borders(Shape.Box window) {
    return grids().flatMap(grid -> grid.borders(window).stream()).toList();
  }

  private Stream<Gridded> grids() {
    return key.symbols().stream().map(Gridded.class::cast);
  }

  @Override
  public Range range() {
    return new Range(
        Arrays.stream(values).min().orElseThrow(), Arrays.stream(values).max().orElseThrow());
  }

  @Override
  public List<Raster> rasters() {
    return grids().flatMap(grid -> grid.rasters().stream()).distinct().toList();
  }

  @Override
  public Lookup within(Shape.Box window) {
    return withKey(GridFormulas.within(key, window));
  }

  @Override
  public Lookup on(Shape patch) {
    return withKey(Cellwise.on(key, patch));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Lookup that
            && hash == that.hash
            && key.equals(that.key)
            && codes.equals(that.codes)
            && Arrays.equals(values, that.values));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return "lookup("
        + Notation.write(key)
        + ", "
        + list(codes.codes().stream())
        + ", "
        + list(Arrays.stream(values).boxed())
        + ")";
  }

  private static String list(Stream<Double> numbers) {
    return numbers.map(Digits::full).collect(Collectors.joining(", ", "[", "]"));
  }
}
