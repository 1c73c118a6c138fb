package org.ecotone.numerics.continuation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ecotone.problem.Problem;
import org.ecotone.problem.symbolic.Range;

/**
 * A problem as a function of one parameter. Positions along the range are shares from 0 to 1, so
 * that step lengths do not depend on units. The scale is logarithmic if the range is wide, and is
 * stretched around each narrow feature of the formulas, where a branch would turn too sharply to
 * follow.
 */
public final class ParameterRange {
  /** Landmarks this close, as a share of the range, mark a narrow feature. */
  private static final double NARROW = 2e-3;

  /** Each such feature gets this much length, beside the range's own 1. */
  private static final double STRETCH = 0.3;

  private static final int MAX_STRETCHES = 6;

  /**
   * A feature is about this many times as wide as its closest landmarks are apart, and this many
   * widths away counts as another.
   */
  private static final double BREADTH = 6;

  private record Stretch(double centre, double width) {}

  private final DoubleFunction<Problem> problems;
  private final String parameter;
  private final Range range;
  private final NavigableSet<Double> landmarks;
  private final List<Stretch> stretches = new ArrayList<>();

  /** Between two {@code landmarks} the formulas do nothing sudden. */
  public ParameterRange(
      DoubleFunction<Problem> problems,
      String parameter,
      Range range,
      NavigableSet<Double> landmarks) {
    this.problems = problems;
    this.parameter = parameter;
    this.range = range;
    this.landmarks = landmarks;
    double[] marks = landmarks.stream().mapToDouble(this::plainShare).toArray();
    IntStream.range(1, marks.length)
        .mapToObj(i -> new Stretch(marks[i], marks[i] - marks[i - 1]))
        .filter(gap -> gap.width() < NARROW)
        .sorted(Comparator.comparingDouble(Stretch::width))
        .forEachOrdered(
            gap -> {
              if (stretches.size() < MAX_STRETCHES
                  && stretches.stream()
                      .allMatch(
                          other ->
                              Math.abs(other.centre() - gap.centre())
                                  > BREADTH * Math.max(other.width(), gap.width()))) {
                stretches.add(new Stretch(gap.centre(), BREADTH * gap.width()));
              }
            });
  }

  public DoubleFunction<Problem> problems() {
    return problems;
  }

  public String parameter() {
    return parameter;
  }

  public double from() {
    return range.low();
  }

  public double to() {
    return range.high();
  }

  public NavigableSet<Double> landmarks() {
    return landmarks;
  }

  private boolean isWide() {
    return from() > 0 && to() > 15 * from();
  }

  private double plainShare(double value) {
    return isWide()
        ? Math.log(value / from()) / Math.log(to() / from())
        : (value - from()) / range.width();
  }

  private double length(double plain) {
    return plain
        + stretches.stream()
            .mapToDouble(
                stretch ->
                    STRETCH
                        / Math.PI
                        * (Math.atan((plain - stretch.centre()) / stretch.width())
                            + Math.atan(stretch.centre() / stretch.width())))
            .sum();
  }

  public double value(double share) {
    double plain =
        stretches.isEmpty() || !(Math.abs(share) < 2)
            ? share
            : new BrentSolver(Math.ulp(1.0), Double.MIN_NORMAL, 0)
                .solve(1000, at -> length(at) / length(1) - share, -10, 10);
    return isWide() ? from() * Math.pow(to() / from(), plain) : range.along(plain);
  }

  double share(double value) {
    return length(plainShare(value)) / length(1);
  }

  /**
   * How far the share may move from here, in a direction, before it would step over a stretch
   * between two landmarks.
   */
  double room(double share, double direction) {
    NavigableSet<Double> ahead =
        direction > 0
            ? landmarks.tailSet(value(share), false)
            : landmarks.headSet(value(share), false).descendingSet();
    return ahead.stream()
        .skip(1)
        .findFirst()
        .map(second -> Math.abs(share(second) - share))
        .orElse(Double.POSITIVE_INFINITY);
  }
}
