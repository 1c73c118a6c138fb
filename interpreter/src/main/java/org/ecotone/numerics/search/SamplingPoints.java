package org.ecotone.numerics.search;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ecotone.problem.failure.SearchFailure;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;

/**
 * The values of a variable between which no subterm of some formulas does anything sudden. A search
 * that samples them all does not step over a narrow peak or window, however it is spelt, unless
 * {@link Feature} misses it. Interval bounds find the features; the rule for cutting is our own.
 */
public final class SamplingPoints {
  /** This many cuts leave about 1e-12 of the range, the resolution of {@link Breakpoints}. */
  private static final int MAX_DEPTH = 40;

  /** An interval is resolved once no subterm leaves its chord by this share of its whole range. */
  private static final double BENT = 0.1;

  /**
   * A formula may be singular at an end of the range, so mere steepness is followed only this close
   * to one.
   */
  private static final double NEAR_END = 0.02;

  /** Beside a jump, samples lie this share of the way to the next, to be clearly on one side. */
  private static final double BESIDE = 0.02;

  /** Intervals are cut off centre, which keeps a periodic formula from looking straight. */
  private static final double CUT = 0.49;

  private SamplingPoints() {}

  /**
   * Ascending, and strictly within the range. Fails if a feature needs more than {@code budget}.
   */
  public static NavigableSet<Double> of(
      Collection<Term> formulas, Axis variable, Range range, int budget) {
    TreeSet<Double> points = new TreeSet<>();
    for (Feature feature : Feature.of(formulas, variable::equals)) {
      points.addAll(resolving(feature, range, budget));
    }
    Set<Term.Node> steps = new LinkedHashSet<>();
    formulas.forEach(formula -> steps.addAll(Breakpoints.steps(formula)));
    double[] cuts = Breakpoints.along(variable, steps, range.low(), range.high());
    // The two ends are always among the cuts.
    boolean jumps = cuts.length > 2;
    for (int i = 0; jumps && i + 1 < cuts.length; i++) {
      Range piece = new Range(cuts[i], cuts[i + 1]);
      DoubleStream.of(BESIDE, 0.5, 1 - BESIDE).map(piece::along).forEach(points::add);
    }
    return points.subSet(range.low(), false, range.high(), false);
  }

  private static List<Double> resolving(Feature feature, Range range, int budget) {
    List<Range> resolved = new ArrayList<>();
    List<Range> open = List.of(range);
    Range whole = feature.sampled(new Range[] {range});
    for (int depth = 0; depth < MAX_DEPTH && !open.isEmpty(); depth++) {
      List<Range> seen = open.stream().map(piece -> feature.sampled(new Range[] {piece})).toList();
      whole = seen.stream().reduce(whole, Range::hull);
      double extent = Double.isFinite(whole.width()) ? whole.width() : 0;
      List<Range> halves = new ArrayList<>();
      for (int i = 0; i < open.size(); i++) {
        Range piece = open.get(i);
        Range[] box = {piece};
        boolean atEnd =
            piece.width() < NEAR_END * range.width()
                && (piece.low() == range.low() || piece.high() == range.high());
        if ((!atEnd && feature.bend(piece) > BENT * extent)
            || feature.hides(box, seen.get(i), Feature.NEGLIGIBLE * extent)) {
          halves.add(new Range(piece.low(), piece.along(CUT)));
          halves.add(new Range(piece.along(CUT), piece.high()));
        } else {
          resolved.add(piece);
        }
      }
      if (resolved.size() + halves.size() > budget) {
        throw new SearchFailure.TooManySamples(budget).failure();
      }
      open = halves;
    }
    return Stream.concat(resolved.stream(), open.stream()).map(Range::low).toList();
  }
}
