package org.ecotone.command;

import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Operands;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Kind;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.runtime.Parallel;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;

/** An expression at many points, each read as {@code show} would read it. */
public final class PointValues {
  private PointValues() {}

  /** {@code coordinates} holds an array for each axis, with an entry for each point. */
  public static List<Num> of(Session session, Command.Show show, double[][] coordinates) {
    Expr expr = Expr.modified(show.items().get(0), show.modifiers());
    return Parallel.map(
        coordinates[0].length,
        i -> {
          Context there = session.context();
          for (int d = 0; d < coordinates.length; d++) {
            there = there.withAxis(Axis.SPACE.get(d), coordinates[d][i]);
          }
          return Operands.as(Num.class, Kind.NUMBER, session.answer(expr, there), expr.span());
        });
  }
}
