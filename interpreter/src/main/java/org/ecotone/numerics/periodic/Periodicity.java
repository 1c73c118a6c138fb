package org.ecotone.numerics.periodic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** Checks that a declared season is a period of the formulas, before a question relies on it. */
public final class Periodicity {
  /** A period given to seven digits, such as 6.283185, still counts. */
  private static final double ALIKE = 1e-6;

  /** A slow trend shows only after many seasons. */
  private static final int MANY = 1000;

  private static final int SAMPLES = 24;

  /**
   * Times next to a jump keep this share of a season from it, so that rounding does not decide
   * their side.
   */
  private static final double ASIDE = 1e-5;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private Periodicity() {}

  /** Throws unless the problem repeats after {@code season}. */
  public static void require(Problem problem, OptionalDouble season) {
    for (Equation equation : problem.equations()) {
      for (Term term : equation.terms()) {
        if (term.mentions(symbol -> symbol == Axis.T)) {
          String name = equation.unknown().owner();
          if (season.isEmpty()) {
            throw Failure.noAnswer(
                null,
                "`" + name + "` depends on `t`, so it has no settled state.",
                "Ask about one time `with t = …`, or declare the period with `season`.");
          }
          Shape shape =
              (equation instanceof Equation.Field field ? field.site() : Site.WHOLE).shape();
          OptionalDouble differs =
              firstDifference(
                  Cellwise.unwrap(term), shape.bounds().orElseThrow(), season.getAsDouble());
          if (differs.isPresent()) {
            throw Failure.noAnswer(
                null,
                "The season's length is "
                    + Digits.brief(season.getAsDouble())
                    + ", but the formulas of `"
                    + name
                    + "` do not repeat after it: they differ near t = "
                    + Digits.significant(differs.getAsDouble(), 3)
                    + ".",
                "A wave with the period T is `sin(2*pi*t/T)`. For a model with no period, ask about one time `with t = …`.");
          }
        }
      }
    }
  }

  /**
   * Each part that holds all of some use of time is compared alone, so that no other factor can
   * hide it.
   */
  private static OptionalDouble firstDifference(Term term, Shape.Box box, double season) {
    if (!term.mentions(symbol -> symbol == Axis.T)) {
      return OptionalDouble.empty();
    }
    if (term instanceof Term.Node node
        && (node.op() == Op.IF
            || node.op() == Op.MULTIPLY
            || node.op() == Op.ADD
            || node.op() == Op.SUBTRACT)
        && node.mentions(symbol -> !(symbol instanceof Axis))) {
      Optional<OptionalDouble> inPart =
          node.args().stream()
              .map(arg -> firstDifference(arg, box, season))
              .filter(OptionalDouble::isPresent)
              .findFirst();
      // Parts that do not repeat may still combine into a whole that does, as in t*u - floor(t)*u.
      if (inPart.isEmpty()
          || term.mentions(PiecewiseConstant.class::isInstance)
          || node.op() == Op.IF) {
        return inPart.orElse(OptionalDouble.empty());
      }
      OptionalDouble whole = compared(term, box, season);
      return whole.isPresent()
              || node.args().stream()
                      .filter(arg -> arg.mentions(symbol -> symbol == Axis.T))
                      .count()
                  > 1
          ? whole
          : inPart.get();
    }
    return compared(term, box, season);
  }

  private static OptionalDouble compared(Term term, Shape.Box box, double season) {
    List<Double> times = new ArrayList<>();
    IntStream.rangeClosed(1, SAMPLES).forEach(k -> times.add(season * (k * GOLDEN % 1 + k % 3)));
    // An event that happens once has its time where some linear part passes through zero.
    term.visit(
        part -> {
          Term gap =
              part instanceof Term.Node node && node.op().isStep() && node.args().size() == 2
                  ? node.arg(0).minus(node.arg(1))
                  : part;
          if (gap.symbols().equals(Set.of(Axis.T))
              && Calculus.derivative(gap, Axis.T) instanceof Term.Const slope
              && !slope.isZero()) {
            double zero = -gap.evaluate(symbol -> 0) / slope.value();
            DoubleStream.of(zero - ASIDE * season, zero + ASIDE * season)
                .filter(time -> time > 0)
                .forEach(times::add);
          }
        });
    double[][] values = new double[times.size()][];
    double scale = 0;
    for (int k = 0; k < values.length; k++) {
      int sample = k;
      DoubleUnaryOperator at =
          time ->
              term.evaluate(
                  symbol ->
                      symbol == Axis.T
                          ? time
                          : symbol instanceof Axis axis && axis.index() < box.dimension()
                              ? box.low().get(axis.index())
                                  + box.length(axis.index())
                                      * ((sample + 1) * GOLDEN * (axis.index() + Math.PI) % 1)
                              : GOLDEN);
      double time = times.get(k);
      values[k] =
          new double[] {
            at.applyAsDouble(time),
            at.applyAsDouble(time + season),
            at.applyAsDouble(
                k < SAMPLES && Breakpoints.steps(term).isEmpty() ? time + MANY * season : time)
          };
      scale = Double.isFinite(values[k][0]) ? Math.max(scale, Math.abs(values[k][0])) : scale;
    }
    for (int k = 0; k < values.length; k++) {
      if (Math.abs(values[k][1] - values[k][0]) > ALIKE * scale
          || Math.abs(values[k][2] - values[k][0]) > MANY * ALIKE * scale) {
        return OptionalDouble.of(times.get(k));
      }
    }
    return OptionalDouble.empty();
  }
}
