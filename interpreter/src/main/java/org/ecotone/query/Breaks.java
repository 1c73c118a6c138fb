package org.ecotone.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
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
 * where its conditions on time or density change, and around its narrow features.
 */
final class Breaks {
  /** Even a plain expression is taken in this many stretches. */
  private static final int FEWEST = 6;

  /**
   * The densities are read this often, which no swing of a cycle falls between unless it is a
   * sudden one.
   */
  private static final int READINGS = 96;

  private static final int MOST = 20_000;

  /** Each reading at one time; NaN where it has no single value. */
  interface Reader {
    double at(Expr reading, double time);
  }

  private final Reader reader;
  private final double shortest;
  private final NavigableSet<Double> times = new TreeSet<>();
  private final Map<List<Object>, Double> known = new HashMap<>();

  private Breaks(Reader reader, Range period) {
    this.reader = reader;
    this.shortest = 10 * Breakpoints.RESOLUTION * period.width() + 8 * Math.ulp(period.high());
  }

  /** Ascending, with both ends. */
  static double[] of(Set<Term> formulas, Range period, Reader reader) {
    Breaks breaks = new Breaks(reader, period);
    IntStream.range(1, FEWEST).forEach(i -> breaks.times.add(period.along((double) i / FEWEST)));
    List<Term> ofTime = new ArrayList<>();
    formulas.forEach(formula -> Sampling.sort(formula, ofTime, new ArrayList<>()));
    breaks.times.addAll(SamplingPoints.of(ofTime, Dependence.VARIABLE, period, MOST));
    Arrays.stream(
            Breakpoints.along(
                Dependence.VARIABLE,
                ofTime.stream().flatMap(term -> Breakpoints.steps(term).stream()).toList(),
                period.low(),
                period.high()))
        .forEach(breaks.times::add);
    for (Feature response : Feature.ofResponses(formulas, Dependence.Reading.class::isInstance)) {
      for (int i = 0; i < READINGS; i++) {
        breaks.search(
            response, period.along((double) i / READINGS), period.along((i + 1.0) / READINGS));
      }
    }
    return Breakpoints.merged(breaks.times, period.low(), period.high());
  }

  private double[] point(Feature feature, double time) {
    return feature.symbols().stream()
        .mapToDouble(
            symbol ->
                symbol instanceof Dependence.Reading reading
                    ? known.computeIfAbsent(
                        List.of(reading, time), unused -> reader.at(reading.expr(), time))
                    : time)
        .toArray();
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
    boolean steep = seen.width() > 0.3 * extent;
    if (!Double.isFinite(seen.width()) || known.size() > MOST) {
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
