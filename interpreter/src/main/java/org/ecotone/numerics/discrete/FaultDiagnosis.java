package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** Traces a state that is negative or undefined to the term of the model that makes it so. */
public final class FaultDiagnosis {
  private FaultDiagnosis() {}

  /** A failure if some unknown is below zero where its own equation pushes it there. */
  public static Optional<Failure> negative(DiscreteSystem system, double[] state, double time) {
    for (DofRange unit : system.primaries()) {
      if (unit.lowest(state) < -1e-9 * unit.peak(state)
          && system.problem().equation(unit.unknown()) instanceof Equation.Field field
          && !field.vanishes(Problem.clearing(Set.of(unit.unknown())))) {
        double[] emptied = state.clone();
        Arrays.fill(emptied, unit.from(), unit.to(), 0);
        double[] push = system.residual(emptied, time, true);
        double pressure =
            IntStream.range(unit.from(), unit.to())
                .filter(i -> state[i] < 0)
                .mapToDouble(i -> push[i])
                .sum();
        Optional<Failure> fault =
            pressure < -1e-6 * unit.peak(push)
                ? pushing(system, field, emptied, time)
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
  private static Optional<Failure> pushing(
      DiscreteSystem system, Equation.Field field, double[] emptied, double time) {
    String sentence = "` below zero at about t = " + Digits.significant(time, 3) + ".";
    String hint =
        "A loss must vanish where the density does; make it proportional to `"
            + field.unknown().owner()
            + "` when that is small.";
    for (Guard source : field.traits().sources()) {
      if (Sampler.firstFailing(sample(system, field, source, emptied, time), value -> !(value < 0))
          .isPresent()) {
        return Optional.of(
            Failure.noAnswer(
                source.span(), "This term drives `" + field.unknown() + sentence, hint));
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
                      return rule.fixed() ? amount.low() >= 0 : amount.high() <= 0;
                    });
    return harmless
        ? Optional.empty()
        : Optional.of(
            Failure.noAnswer(
                field.span(), "A boundary rule drives `" + field.unknown() + sentence, hint));
  }

  /** A failure if the equations have no value in this state. */
  public static Optional<Failure> undefined(DiscreteSystem system, double[] state, double time) {
    double[] residual = system.residual(state, time, true);
    for (DofRange unit : system.units()) {
      if (!Double.isFinite(unit.peak(residual))) {
        Equation equation = system.problem().equation(unit.unknown());
        String when =
            time == 0 ? " at the start." : " at about t = " + Digits.significant(time, 3) + ".";
        String hint = "Look for a division by zero, or the root or logarithm of a negative number.";
        for (Guard source :
            equation instanceof Equation.Field field
                ? field.traits().sources()
                : List.<Guard>of()) {
          Equation.Field field = (Equation.Field) equation;
          Optional<double[]> fault =
              Sampler.firstFailing(sample(system, field, source, state, time), Double::isFinite);
          if (fault.isPresent()) {
            return Optional.of(
                Failure.invalid(
                    source.span(),
                    "This term is "
                        + Digits.brief(fault.get()[3])
                        + SitePoints.at(field.site(), fault.get())
                        + when,
                    hint));
          }
        }
        return Optional.of(
            Failure.invalid(
                equation.span(),
                "The equation for `" + unit.unknown() + "` has no finite value" + when,
                hint));
      }
    }
    return Optional.empty();
  }

  private static ElementFunction sample(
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
