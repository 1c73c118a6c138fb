package org.ecotone.command.plot;

import java.util.List;
import java.util.stream.DoubleStream;
import org.ecotone.command.Session;
import org.ecotone.language.eval.Rounding;
import org.ecotone.query.QueryContext;
import org.ecotone.query.Remarks;

/** The accuracies at which a figure is worked out, and the error that it may show. */
public final class Passes {
  /** A share of an axis that is about one pixel. */
  public static final double VISIBLE = 2e-3;

  /** Enough for most points, at a small part of the cost of the tolerance. */
  private static final double FIRST = VISIBLE / 10;

  /** About what one more resolution gains. */
  private static final double TIGHTENING = 30;

  private Passes() {}

  /** From the first accuracy down to that at which {@code show} starts. */
  static List<Double> accuracies(Session session) {
    double last = session.tolerance() / 2;
    return DoubleStream.concat(
            DoubleStream.iterate(
                FIRST, accuracy -> accuracy > last, accuracy -> accuracy / TIGHTENING),
            DoubleStream.of(last))
        .boxed()
        .toList();
  }

  /** For values that are written out: that at which {@code show} starts, and one more. */
  static List<Double> forNumbers(Session session) {
    return List.of(session.tolerance() / 2, session.tolerance() / 2 / TIGHTENING);
  }

  static QueryContext at(Session session, double accuracy, Rounding rounding) {
    return new QueryContext(session.workspace(), accuracy, rounding, new Remarks());
  }
}
