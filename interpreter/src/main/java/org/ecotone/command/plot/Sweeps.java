package org.ecotone.command.plot;

import java.util.List;
import java.util.Objects;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Uses;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/** Reads the loops of a figure. */
public final class Sweeps {
  /** More than any figure can show, and few enough to hold. */
  private static final int MAX_POINTS = 1_000_000;

  private Sweeps() {}

  public static Context at(Evaluator evaluator, Loop loop, double value, Context outer) {
    return evaluator.bind(loop.variable(), Value.Num.exact(value), outer);
  }

  /** The points that the loop itself names; none if the figure may choose. */
  static double[] givenPoints(Evaluator evaluator, Loop loop, Context context) {
    List<Value> values =
        loop.isOpenRange() && !countsPatches(evaluator, loop)
            ? List.of()
            : evaluator.loops().values(loop, context);
    if (values.size() > MAX_POINTS) {
      throw Failure.limit(
          loop.span(),
          "A figure holds at most " + MAX_POINTS + " points.",
          "Leave out `step` and `points`, and it chooses its own.");
    }
    return values.stream()
        .mapToDouble(value -> evaluator.operands().number(value, context, loop.span()).value())
        .toArray();
  }

  /** Whether the loop gives the size of a family, which takes whole numbers. */
  private static boolean countsPatches(Evaluator evaluator, Loop loop) {
    return evaluator.model().all(Declaration.Patch.class).stream()
        .map(Declaration.Patch::family)
        .filter(Objects::nonNull)
        .flatMap(family -> Uses.flattened(family.expressions()).stream())
        .anyMatch(expr -> expr instanceof Expr.Name name && name.id().equals(loop.variable().id()));
  }
}
