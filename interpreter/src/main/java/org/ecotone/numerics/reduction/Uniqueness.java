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
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Recognises an equation with at most one positive steady state, which attracts every positive
 * start: linear movement, growth per head that never rises with density, and edge losses per head
 * that never fall (Cantrell and Cosner 2003, section 3.2). Its history is then of no account.
 */
public final class Uniqueness {
  private Uniqueness() {}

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
      Optional<Range> crowding = crowding(rule.term(), field);
      if (crowding.isEmpty()
          || crowding.get().low() < 0
          || (rule.fixed() && crowding.get().high() > 0)) {
        return false;
      }
    }
    return field.vanishes(Problem.clearing(Set.of(self)))
        && crowding(field.source(), field)
            .filter(range -> range.high() <= 0 && range.low() < 0)
            .isPresent();
  }

  /** Whether an immobile field has one outcome at each place, whatever the others are there. */
  public static boolean holdsPointwise(Equation.Field field) {
    Term slope = Calculus.derivative(field.source(), field.unknown());
    return Breakpoints.steps(field.source()).stream()
            .noneMatch(step -> step.mentions(field.unknown()::equals))
        && (crowding(field.source(), field).filter(range -> range.high() <= 0).isPresent()
            || range(Calculus.derivative(slope, field.unknown()), field).high() <= 0);
  }

  /** The range of the slope of the term per head. */
  private static Optional<Range> crowding(Term term, Equation.Field field) {
    return Calculus.quotient(term, field.unknown())
        .map(perHead -> range(Calculus.derivative(perHead, field.unknown()), field));
  }

  /** The range of a term over a field's site and all densities. */
  static Range range(Term term, Equation.Field field) {
    Shape.Box box = field.site().shape().bounds().orElseThrow();
    return Range.of(
        term,
        symbol -> {
          if (symbol instanceof Axis axis && axis.index() < box.dimension()) {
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
   * solution.
   */
  public static Optional<double[]> ceiling(DiscreteSystem system) {
    // Pinned nodes have no weight, and nor may a triangle's corners; neither says anything.
    double[] weights = system.mass(system.uniform(1));
    double least = 1e-12 * Vectors.peak(weights);
    DoublePredicate falls =
        level -> {
          double[] change = system.residual(system.uniform(level), 0, false);
          return IntStream.range(0, change.length)
              .allMatch(i -> weights[i] <= least || change[i] <= 0);
        };
    double level = 1;
    if (falls.test(level)) {
      for (int i = 0; i < 30 && falls.test(level / 3); i++) {
        level /= 3;
      }
      return Optional.of(system.uniform(level));
    }
    for (int i = 0; i < 40; i++) {
      level *= 3;
      if (falls.test(level)) {
        return Optional.of(system.uniform(level));
      }
    }
    return Optional.empty();
  }
}
