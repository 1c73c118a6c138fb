package org.ecotone.numerics.reduction;

import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Recognises an equation with at most one positive steady state, which attracts every positive
 * start: a linear flux, a specific rate f(u)/u that never rises with u, and specific losses at the
 * boundary that never fall (Cantrell and Cosner 2003, section 3.2). Its history is then of no
 * account. The hypotheses are checked on the formulas by interval arithmetic, not on samples.
 */
public final class Uniqueness {
  /** A node whose weight is below this share of the largest has none, but for rounding. */
  private static final double WEIGHTLESS = 1e-12;

  /** Levels are tried this factor apart, from which Newton's method needs only a few steps. */
  private static final double LEVEL_RATIO = 3;

  /**
   * They go this many steps down from 1 and up from it, which covers the usual choices of units.
   */
  private static final int STEPS_DOWN = 30;

  private static final int STEPS_UP = 40;

  /** Stands for a map's scale, whose sign interval arithmetic would lose over a large region. */
  private enum Scale implements Symbol {
    OF_MAP
  }

  private Uniqueness() {}

  /** Whether a problem is a single equation for which it holds. */
  public static boolean holdsFor(Problem problem) {
    return problem.equations().size() == 1 && holds(problem.equations().get(0));
  }

  /** Whether the start of a problem for which it holds is plainly positive. */
  public static boolean startsPositive(Problem single) {
    return single.fields().get(0).initial() instanceof Term.Const start && start.value() > 0;
  }

  public static boolean holds(Equation equation) {
    if (!(equation instanceof Equation.Field field)
        || !field.unknown().isPrimary()
        || Calculus.quotient(field.storage(), field.unknown()).isEmpty()) {
      return false;
    }
    Unknown self = field.unknown();
    Predicate<Symbol> own = symbol -> self.equals(Unknown.behind(symbol));
    for (Term term : field.terms()) {
      if (term.mentions(symbol -> symbol == Axis.T)
          || Breakpoints.steps(term).stream().anyMatch(step -> step.mentions(own))) {
        return false;
      }
    }
    for (Term flux : field.flux()) {
      if (flux.symbols().stream()
          .anyMatch(
              symbol -> own.test(symbol) && Calculus.derivative(flux, symbol).mentions(own))) {
        return false;
      }
    }
    for (Equation.EdgeRule rule : field.edge()) {
      Optional<Range> slope = specificSlope(rule.term(), field);
      if (slope
          .filter(
              range ->
                  switch (rule.kind()) {
                    case DIRICHLET -> !(range.low() < 0 || range.high() > 0);
                    case FLUX -> !(range.low() < 0);
                  })
          .isEmpty()) {
        return false;
      }
    }
    return field.vanishes(Problem.clearing(Set.of(self)))
        && specificSlope(field.source(), field)
            .filter(range -> range.high() <= 0 && range.low() < 0)
            .isPresent();
  }

  /** Whether an immobile field has one outcome at each place, whatever the others are there. */
  public static boolean holdsPointwise(Equation.Field field) {
    Term slope = Calculus.derivative(field.source(), field.unknown());
    return Breakpoints.steps(field.source()).stream()
            .noneMatch(step -> step.mentions(field.unknown()::equals))
        && (specificSlope(field.source(), field).filter(range -> range.high() <= 0).isPresent()
            || range(Calculus.derivative(slope, field.unknown()), field).high() <= 0);
  }

  /** The range of the slope of term/u, if u divides the term. */
  private static Optional<Range> specificSlope(Term term, Equation.Field field) {
    return Calculus.quotient(term, field.unknown())
        .map(specific -> range(Calculus.derivative(specific, field.unknown()), field));
  }

  /** The range of a term over a field's site and all values of the unknowns. */
  static Range range(Term term, Equation.Field field) {
    Shape.Box box = field.site().shape().bounds().orElseThrow();
    Metric metric = field.site().metric();
    return Range.of(
        metric.withScale(term, Scale.OF_MAP.term()),
        symbol -> {
          if (symbol == Scale.OF_MAP) {
            return metric.range(box);
          } else if (symbol instanceof Axis axis && axis.index() < box.dimension()) {
            return new Range(box.low().get(axis.index()), box.high().get(axis.index()));
          }
          return symbol instanceof PiecewiseConstant step
              ? step.range()
              : symbol instanceof Unknown unknown && unknown.isPrimary()
                  ? Range.NON_NEGATIVE
                  : Range.ALL;
        });
  }

  /**
   * A constant state that can only fall, from which Newton's method comes down on the positive
   * solution; empty if no level that is tried is one.
   */
  public static Optional<double[]> upperSolution(DiscreteSystem system) {
    // Pinned nodes have no weight, and nor may a triangle's corners; neither says anything.
    double[] weights = system.mass(system.uniform(1));
    double least = WEIGHTLESS * Vectors.peak(weights);
    DoublePredicate falls =
        level -> {
          double[] change = system.residual(system.uniform(level), 0, false);
          return IntStream.range(0, change.length)
              .allMatch(i -> weights[i] <= least || change[i] <= 0);
        };
    double level = 1;
    if (falls.test(level)) {
      for (int i = 0; i < STEPS_DOWN && falls.test(level / LEVEL_RATIO); i++) {
        level /= LEVEL_RATIO;
      }
      return Optional.of(system.uniform(level));
    }
    for (int i = 0; i < STEPS_UP; i++) {
      level *= LEVEL_RATIO;
      if (falls.test(level)) {
        return Optional.of(system.uniform(level));
      }
    }
    return Optional.empty();
  }
}
