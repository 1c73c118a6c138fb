package org.ecotone.query;

import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;

/** The least or the greatest value of a formula over its sites, refined until it settles. */
final class SpatialExtremum {
  /** A value no greater than this is zero but for underflow. */
  private static final double UNDERFLOW = 1e-300;

  private SpatialExtremum() {}

  static Num of(QueryContext query, Formula formula, Sense sense) {
    return Refinement.estimate(query, resolution -> sample(formula, sense, resolution));
  }

  private static Refinement.Sample sample(Formula formula, Sense sense, Resolution resolution) {
    Observation.View view = formula.view(resolution);
    double sign = sense.toMaximum();
    double best = Double.NEGATIVE_INFINITY;
    double scale = 0;
    double floor = 0;
    for (int site = 0; site < formula.sites().size(); site++) {
      MeshFunction function = formula.resolved(site, view.solution(), resolution);
      MeshFunction.Extreme extremum = function.extreme(sign);
      scale = Math.max(scale, function.peak());
      // Between nodes a polynomial may dip below the zero that a density cannot.
      boolean vanishes =
          sense == Sense.LEAST
              && extremum.value() <= 0
              && reachesLowerBoundOfZero(formula.term(site), function);
      double value = vanishes ? 0 : extremum.value();
      if (sign * value > best) {
        best = sign * value;
        // Only a node that holds zero shows that it is reached; an undershoot is an unresolved
        // tail.
        boolean exact =
            value == 0 && function.firstFailing(nodal -> Math.abs(nodal) > UNDERFLOW).isPresent();
        floor = exact ? 0 : extremum.truncation() + view.readingError() * function.peak();
      }
    }
    if (!Double.isFinite(best)) {
      throw Extent.emptyZone();
    }
    // Adding zero turns −0 into 0.
    return view.sample(sign * best + 0.0, scale, floor);
  }

  private static boolean reachesLowerBoundOfZero(Term term, MeshFunction function) {
    Range bound =
        Range.of(term, symbol -> symbol instanceof Unknown ? Range.NON_NEGATIVE : Range.ALL);
    return bound.low() == 0 && function.firstFailing(value -> value > UNDERFLOW).isPresent();
  }
}
