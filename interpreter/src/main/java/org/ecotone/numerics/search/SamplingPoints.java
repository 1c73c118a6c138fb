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
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;

/**
 * The values of a variable between which no part of some formulas does anything sudden. A search
 * that samples them all cannot step over a narrow niche, however it is spelt.
 */
public final class SamplingPoints {
  private static final int MAX_ROUNDS = 40;

  /**
   * A stretch is plain once no part leaves its chord by more than this share of its whole range.
   */
  private static final double BENT = 0.1;

  /**
   * A formula may be singular at an end of the range, so mere steepness is followed only this close
   * to one.
   */
  private static final double NEAR_END = 0.02;

  /** Beside a jump, samples lie this share of the way to the next. */
  private static final double BESIDE = 0.02;

  private SamplingPoints() {}

  /** Ascending, and strictly within the range. Fails if there are more than {@code most}. */
  public static NavigableSet<Double> of(
      Collection<Term> formulas, Axis variable, Range range, int most) {
    TreeSet<Double> marks = new TreeSet<>();
    for (Feature feature : Feature.of(formulas, variable::equals)) {
      marks.addAll(resolving(feature, range, most));
    }
    Set<Term.Node> steps = new LinkedHashSet<>();
    formulas.forEach(formula -> steps.addAll(Breakpoints.steps(formula)));
    double[] cuts = Breakpoints.along(variable, steps, range.low(), range.high());
    for (int i = 0; cuts.length > 2 && i + 1 < cuts.length; i++) {
      Range piece = new Range(cuts[i], cuts[i + 1]);
      DoubleStream.of(BESIDE, 0.5, 1 - BESIDE).map(piece::along).forEach(marks::add);
    }
    return marks.subSet(range.low(), false, range.high(), false);
  }

  private static List<Double> resolving(Feature feature, Range range, int most) {
    List<Range> plain = new ArrayList<>();
    List<Range> open = List.of(range);
    Range whole = feature.sampled(new Range[] {range});
    for (int round = 0; round < MAX_ROUNDS && !open.isEmpty(); round++) {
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
          // An uneven cut keeps a periodic formula from looking straight.
          halves.addAll(
              List.of(
                  new Range(piece.low(), piece.along(0.49)),
                  new Range(piece.along(0.49), piece.high())));
        } else {
          plain.add(piece);
        }
      }
      if (plain.size() + halves.size() > most) {
        throw SampledFunction.tooRestless(most);
      }
      open = halves;
    }
    return Stream.concat(plain.stream(), open.stream()).map(Range::low).toList();
  }
}
