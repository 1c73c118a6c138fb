package org.ecotone.branch;

import java.util.Iterator;
import java.util.NavigableSet;
import java.util.function.DoubleFunction;
import org.ecotone.problem.Problem;
import org.ecotone.run.Control;

/**
 * A problem as a function of one parameter. Positions along the range are shares from 0 to 1, on a
 * logarithmic scale if it is wide, so that step lengths do not depend on units.
 *
 * @param landmarks values between which the formulas do nothing sudden
 */
public record Course(
    DoubleFunction<Problem> problems,
    String parameter,
    double from,
    double to,
    NavigableSet<Double> landmarks,
    Control control) {
  /**
   * How far the share may move from here, in a direction, before it would step over a stretch
   * between two landmarks.
   */
  double room(double share, double direction) {
    Iterator<Double> ahead =
        (direction > 0
                ? landmarks.tailSet(value(share), false)
                : landmarks.headSet(value(share), false).descendingSet())
            .iterator();
    Double second = null;
    for (int k = 0; k < 2; k++) {
      second = ahead.hasNext() ? ahead.next() : null;
    }
    return second == null ? Double.POSITIVE_INFINITY : Math.abs(share(second) - share);
  }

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
