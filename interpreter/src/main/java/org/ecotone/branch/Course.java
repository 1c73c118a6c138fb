package org.ecotone.branch;

import java.util.function.DoubleFunction;
import org.ecotone.problem.Problem;
import org.ecotone.run.Control;

/**
 * A problem as a function of one parameter. Positions along the range are shares from 0 to 1, on a
 * logarithmic scale if it is wide, so that step lengths do not depend on units.
 */
public record Course(
    DoubleFunction<Problem> problems, String parameter, double from, double to, Control control) {

  private boolean isWide() {
    return from > 0 && to > 15 * from;
  }

  public double value(double share) {
    return isWide() ? from * Math.pow(to / from, share) : from + share * (to - from);
  }

  double share(double value) {
    return isWide() ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
  }
}
