package org.ecotone.solve;

import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.ecotone.geometry.Cuts;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.symbolic.Axis;
import org.ecotone.symbolic.Op;
import org.ecotone.symbolic.Range;
import org.ecotone.symbolic.Term;

/** Keeps time steps from passing over a jump or a pulse in the formulas. */
final class Forcing {
  private final Set<Term.Node> steps = new LinkedHashSet<>();
  private final Set<Term> pulses = new LinkedHashSet<>();

  Forcing(Problem problem) {
    for (Equation equation : problem.dependsOnTime() ? problem.equations() : List.<Equation>of()) {
      for (Term term : equation.terms()) {
        steps.addAll(Cuts.steps(term));
        term.visit(
            part -> {
              if (part instanceof Term.Node node
                  && EnumSet.of(Op.EXP, Op.SIN, Op.COS, Op.DIVIDE).contains(node.op())
                  && isOfTime(node)) {
                pulses.add(node);
              }
            });
      }
    }
    steps.removeIf(step -> !isOfTime(step));
  }

  private static boolean isOfTime(Term term) {
    return !term.mentions(symbol -> symbol != Axis.T);
  }

  /** The longest step, up to {@code length}, whose ends show all that happens between them. */
  double safeLength(double time, double length) {
    double safe = length;
    for (Term pulse : pulses) {
      for (int halvings = 0; halvings < 60 && hides(pulse, time, time + safe); halvings++) {
        safe /= 2;
      }
    }
    return safe;
  }

  private static boolean hides(Term pulse, double from, double to) {
    Range range = Range.of(pulse, symbol -> new Range(from, to));
    double a = pulse.evaluate(symbol -> from);
    double b = pulse.evaluate(symbol -> to);
    double hidden = Math.max(range.high() - Math.max(a, b), Math.min(a, b) - range.low());
    return Double.isFinite(hidden) && hidden > 0.1 * Math.max(range.high(), -range.low());
  }

  /** The first jump after {@code from}, or {@code to} if there is none before it. */
  double nextJump(double from, double to) {
    if (steps.isEmpty()) {
      return to;
    }
    double start = from + 8 * Math.ulp(to);
    return start < to ? Cuts.along(Axis.T, steps, start, to)[1] : to;
  }
}
