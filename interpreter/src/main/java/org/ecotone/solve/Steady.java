package org.ecotone.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Resolution;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.symbolic.Op;
import org.ecotone.symbolic.Term;

/** Newton's method as the search for a settled state uses it. */
final class Steady {
  /** Two meshes' versions of one state differ by less than this share. */
  private static final double SAME_STATE = 0.1;

  private Steady() {}

  static Optional<Newton.Root> solve(
      DiscreteSystem system, double[] state, double reach, Resolution resolution, Pace pace) {
    return Newton.solve(complementary(system, state, pace), state, reach, goal(resolution), pace);
  }

  /**
   * The same from a steady state of a coarser mesh, which may lie on the wrong side of a sharp turn
   * in the formulas.
   */
  static Optional<Newton.Root> solveAgain(
      DiscreteSystem system, double[] state, double reach, Resolution resolution, Pace pace) {
    return solve(system, state, reach, resolution, pace)
        .or(
            () ->
                system.dimension() == 0 && !system.hasThresholds()
                    ? Optional.empty()
                    : DampedNewton.solve(
                        system,
                        state,
                        Math.min(reach, SAME_STATE),
                        goal(resolution),
                        resolution.rampWidth(system.dimension()),
                        pace));
  }

  private static double goal(Resolution resolution) {
    return Math.max(2e-15, 1e-9 * Math.pow(0.01, resolution.level()));
  }

  /**
   * Where an immobile field u grows at u·g, zero is a root at every node, and Newton's method would
   * take it at some of them wrongly. max(g, −u) = 0 has only the roots that cannot be invaded.
   */
  private static DiscreteSystem complementary(DiscreteSystem system, double[] state, Pace pace) {
    List<Equation> equations = new ArrayList<>();
    boolean changed = false;
    for (Equation equation : system.problem().equations()) {
      Optional<Term> rate =
          equation instanceof Equation.Field field && field.site().dimension() > 0
              ? field.pointwiseRate()
              : Optional.empty();
      if (rate.isPresent()) {
        Equation.Field field = (Equation.Field) equation;
        Term size = Term.of(system.unit(field.unknown()).peak(state));
        equations.add(
            field.with(
                field.support(),
                Term.apply(
                    Op.MAX,
                    rate.get().times(size),
                    field.unknown().term().times(Term.of(-pace.rate())))));
        changed = true;
      } else {
        equations.add(equation);
      }
    }
    return changed
        ? new DiscreteSystem(
            new Problem(equations), system.meshes(), system.background(), system.control())
        : system;
  }
}
