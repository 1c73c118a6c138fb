package org.ecotone.query;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ecotone.numerics.search.SamplingPoints;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Expr;

/**
 * The times that part a period into stretches over which an expression is smooth and hides nothing:
 * where its conditions on time or density change, and around its narrow features. The rule is our
 * own.
 */
final class PeriodPartition {
  /** Even a plain expression gets this many stretches, so that no one rule spans a whole cycle. */
  private static final int FEWEST = 6;

  /** The densities are read this often, so that only a sudden peak of a cycle can fall between. */
  private static final int READINGS = 96;

  /** The most sampling points, and the most readings: each is an evaluation on the attractor. */
  private static final int BUDGET = 20_000;

  /** A response is halved where it covers this share of all its values, as a steep switch does. */
  private static final double STEEP = 0.3;

  /** No stretch is halved below this many times the distance at which breakpoints merge. */
  private static final int SHORTEST_IN_RESOLUTIONS = 10;

  /** Nor below this many doubles, which matters at late times. */
  private static final int SHORTEST_IN_ULPS = 8;

  /** Each reading at one time, if it has a single value. */
  interface Reader {
    OptionalDouble at(Expr reading, double time);
  }

  private final Reader reader;
  private final double shortest;
  private final NavigableSet<Double> times = new TreeSet<>();
  private final Map<Dependence.Reading, Map<Double, Double>> known = new HashMap<>();
  private int readings;

  private PeriodPartition(Reader reader, Range period) {
    this.reader = reader;
    this.shortest =
        SHORTEST_IN_RESOLUTIONS * Breakpoints.RESOLUTION * period.width()
            + SHORTEST_IN_ULPS * Math.ulp(period.high());
  }

  /** Ascending, with both ends. */
  static double[] of(Set<Term> formulas, Range period, Reader reader) {
    PeriodPartition partition = new PeriodPartition(reader, period);
    IntStream.range(1, FEWEST).forEach(i -> partition.times.add(period.along((double) i / FEWEST)));
    List<Term> ofTime = SeparatedTerms.of(formulas).fixed();
    partition.times.addAll(SamplingPoints.of(ofTime, Dependence.VARIABLE, period, BUDGET));
    Arrays.stream(
            Breakpoints.along(
                Dependence.VARIABLE,
                ofTime.stream().flatMap(term -> Breakpoints.steps(term).stream()).toList(),
                period.low(),
                period.high()))
        .forEach(partition.times::add);
    for (Feature response : Feature.ofResponses(formulas, Dependence.Reading.class::isInstance)) {
      for (int i = 0; i < READINGS; i++) {
        partition.search(
            response, period.along((double) i / READINGS), period.along((i + 1.0) / READINGS));
      }
    }
    return Breakpoints.merged(partition.times, period.low(), period.high());
  }

  private double[] point(Feature feature, double time) {
    return feature.symbols().stream()
        .mapToDouble(
            symbol -> symbol instanceof Dependence.Reading reading ? read(reading, time) : time)
        .toArray();
  }

  /**
   * A missing value goes into a response's formula as NaN; a response that is not finite is left
   * alone.
   */
  private double read(Dependence.Reading reading, double time) {
    return known
        .computeIfAbsent(reading, unused -> new HashMap<>())
        .computeIfAbsent(
            time,
            unused -> {
              readings++;
              return reader.at(reading.expr(), time).orElse(Double.NaN);
            });
  }

  private void search(Feature feature, double from, double to) {
    double middle = (from + to) / 2;
    double[][] points = {point(feature, from), point(feature, middle), point(feature, to)};
    Range[] box = new Range[points[0].length];
    for (int d = 0; d < box.length; d++) {
      // A crest between the three readings stands out by less than their bend.
      double bend = Math.abs(points[0][d] - 2 * points[1][d] + points[2][d]) / 4;
      Range taken =
          Range.at(points[0][d]).hull(Range.at(points[1][d])).hull(Range.at(points[2][d]));
      box[d] = new Range(taken.low() - bend, taken.high() + bend);
    }
    Range seen =
        Arrays.stream(points)
            .map(point -> Range.at(feature.at(point)))
            .reduce(Feature.NOTHING, Range::hull);
    boolean jumps = feature.term().op().isStep() && seen.width() > 0;
    double extent = feature.bound(feature.box(symbol -> Range.ALL)).width();
    boolean steep = seen.width() > STEEP * extent;
    if (!Double.isFinite(seen.width()) || readings > BUDGET) {
      return;
    } else if (to - from > shortest
        && (jumps
            || steep
            || feature.hides(
                box, seen, Double.isFinite(extent) ? Feature.NEGLIGIBLE * extent : 0))) {
      if (!feature.term().op().isStep()) {
        times.addAll(List.of(from, middle, to));
      }
      search(feature, from, middle);
      search(feature, middle, to);
    } else if (jumps) {
      times.add(middle);
    }
  }
}
