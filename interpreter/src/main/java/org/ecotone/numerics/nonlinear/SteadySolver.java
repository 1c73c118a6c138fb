package org.ecotone.numerics.nonlinear;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;

/** Newton's method as the search for a settled state uses it. */
public final class SteadySolver {
  /** Two meshes' versions of one state differ by less than this share. */
  private static final double SAME_STATE = 0.1;

  private SteadySolver() {}

  public static Optional<Newton.Root> solve(
      DiscreteSystem system,
      double[] state,
      double trustRadius,
      Resolution resolution,
      TimeScales scales) {
    return Newton.solve(
        complementary(system, state, scales), state, trustRadius, goal(resolution), scales);
  }

  /**
   * The same from a steady state of a coarser mesh, which may lie on the wrong side of a sharp turn
   * in the formulas.
   */
  public static Optional<Newton.Root> solveAgain(
      DiscreteSystem system,
      double[] state,
      double trustRadius,
      Resolution resolution,
      TimeScales scales) {
    return solve(system, state, trustRadius, resolution, scales)
        .or(
            () ->
                system.dimension() == 0 && !system.hasThresholds()
                    ? Optional.empty()
                    : DampedNewton.solve(
                        system,
                        state,
                        Math.min(trustRadius, SAME_STATE),
                        goal(resolution),
                        resolution.rampWidth(system.dimension()),
                        scales));
  }

  private static double goal(Resolution resolution) {
    return Math.max(2e-15, 1e-9 * Math.pow(0.01, resolution.level()));
  }

  /**
   * Where an immobile field u grows at u·g, zero is a root at every node, and Newton's method would
   * take it at some of them wrongly. max(g, −u) = 0 has only the roots that cannot be invaded.
   */
  private static DiscreteSystem complementary(
      DiscreteSystem system, double[] state, TimeScales scales) {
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
                    field.unknown().term().times(Term.of(-scales.rate())))));
        changed = true;
      } else {
        equations.add(equation);
      }
    }
    return changed
        ? new DiscreteSystem(new Problem(equations), system.meshes(), system.background())
        : system;
  }
}
