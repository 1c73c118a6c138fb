package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.failure.DiscretisationFailure.DrivenNegative;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;

/** Traces a state that is negative or undefined to the term of the model that makes it so. */
public final class FaultDiagnosis {
  /** An undershoot below this share of the peak is left by iteration, and has no cause to find. */
  private static final double NEGLIGIBLE_UNDERSHOOT = 1e-9;

  /** A downward push below this share of the largest may be the error of the quadrature. */
  private static final double NEGLIGIBLE_PUSH = 1e-6;

  private FaultDiagnosis() {}

  /** A failure if some unknown is below zero where its own equation pushes it there. */
  public static Optional<Failure> negative(DiscreteSystem system, double[] state, double time) {
    for (DofRange range : system.primaries()) {
      if (range.lowest(state) < -NEGLIGIBLE_UNDERSHOOT * range.peak(state)
          && system.problem().equation(range.unknown()) instanceof Equation.Field field
          && !field.vanishes(Problem.clearing(Set.of(range.unknown())))) {
        double[] emptied = state.clone();
        Arrays.fill(emptied, range.from(), range.to(), 0);
        double[] push = system.residual(emptied, time, true);
        double pressure =
            IntStream.range(range.from(), range.to())
                .filter(i -> state[i] < 0)
                .mapToDouble(i -> push[i])
                .sum();
        Optional<Failure> fault =
            pressure < -NEGLIGIBLE_PUSH * range.peak(push)
                ? pushing(system, field, emptied, time).map(Cause::failure)
                : Optional.empty();
        if (fault.isPresent()) {
          return fault;
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Empty if no term is a loss, and the push is only the undershoot of a source that jumps within a
   * cell.
   */
  private static Optional<Cause> pushing(
      DiscreteSystem system, Equation.Field field, double[] emptied, double time) {
    for (Guard source : field.traits().sources()) {
      if (sample(system, field, source, emptied, time)
          .firstFailing(value -> !(value < 0))
          .isPresent()) {
        return Optional.of(
            new DrivenNegative(source.span(), DrivenNegative.Driver.SOURCE, field.unknown(), time));
      }
    }
    UnaryOperator<Term> zero = Problem.clearing(Set.of(field.unknown()));
    boolean harmless =
        field.isContinuous()
            && field.flux().stream().allMatch(flux -> zero.apply(flux).isZero())
            && field.edge().stream()
                .allMatch(
                    rule -> {
                      Range amount =
                          Range.of(
                              zero.apply(rule.term()),
                              symbol -> symbol instanceof Unknown ? Range.NON_NEGATIVE : Range.ALL);
                      return switch (rule.kind()) {
                        case DIRICHLET -> amount.low() >= 0;
                        case FLUX -> amount.high() <= 0;
                      };
                    });
    return harmless
        ? Optional.empty()
        : Optional.of(
            new DrivenNegative(
                field.span(), DrivenNegative.Driver.BOUNDARY, field.unknown(), time));
  }

  /** A failure if the equations have no value in this state. */
  public static Optional<Failure> undefined(DiscreteSystem system, double[] state, double time) {
    double[] residual = system.residual(state, time, true);
    for (DofRange range : system.ranges()) {
      if (!Double.isFinite(range.peak(residual))) {
        Equation equation = system.problem().equation(range.unknown());
        return TableRanges.fault(system, state, time)
            .or(() -> Optional.of(undefinedIn(system, equation, state, time).failure()));
      }
    }
    return Optional.empty();
  }

  private static Cause undefinedIn(
      DiscreteSystem system, Equation equation, double[] state, double time) {
    if (equation instanceof Equation.Field field) {
      for (Guard source : field.traits().sources()) {
        Optional<MeshFunction.NodalValue> fault =
            sample(system, field, source, state, time).firstFailing(Double::isFinite);
        if (fault.isPresent()) {
          return new DiscretisationFailure.UndefinedTerm(
              source.span(),
              fault.get().value(),
              new DiscretisationFailure.Location(field.site(), fault.get().point()),
              time);
        }
      }
    }
    return new DiscretisationFailure.UndefinedEquation(equation.span(), equation.unknown(), time);
  }

  private static MeshFunction sample(
      DiscreteSystem system, Equation.Field field, Guard source, double[] state, double time) {
    Solution known = system.solution(state).plus(system.background());
    Term present =
        known
            .insert(source.term())
            .substitute(
                symbol ->
                    symbol instanceof Unknown unknown && !known.fields().containsKey(unknown)
                        ? Term.ZERO
                        : null);
    return Sampler.sample(
        present, field.support(), field.site(), system.meshes().of(field.site()), known, time);
  }
}
