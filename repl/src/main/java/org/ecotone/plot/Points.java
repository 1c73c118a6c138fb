package org.ecotone.plot;

import java.util.List;
import java.util.TreeMap;
import org.ecotone.eval.Context;
import org.ecotone.eval.Operands;
import org.ecotone.eval.Value;
import org.ecotone.model.Kind;
import org.ecotone.query.Answers;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.ecotone.session.Session;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/**
 * Evaluates the points of a figure side by side. One that fails is a gap; the first cause is kept.
 */
final class Points {
  /** Finer than any eye can see. */
  private static final double ACCURACY = 2e-4;

  private final Answers answers;
  private final TreeMap<Long, Failure> failures = new TreeMap<>();
  private long count;

  Points(Session session) {
    answers = session.pass(Math.max(ACCURACY, session.tolerance() / 2));
  }

  Answers answers() {
    return answers;
  }

  /** Whether everything so far was plain arithmetic. */
  boolean isCheap() {
    return answers.solves() == 0;
  }

  /** The values of an expression in these contexts; a truth is 1 or 0, and a failure NaN. */
  double[] values(Expr expr, List<Context> contexts, Control.Meter meter) {
    long first = count;
    count += contexts.size();
    return answers
        .spread(
            contexts.size(),
            (own, i) -> {
              try {
                Value value = own.value(expr, contexts.get(i));
                return value instanceof Value.Truth truth
                    ? (truth.value() ? 1.0 : 0.0)
                    : Operands.as(Value.Num.class, Kind.NUMBER, value, expr.span()).value();
              } catch (Failure failure) {
                if (failure.kind() == Failure.Kind.STOPPED) {
                  throw failure;
                }
                synchronized (failures) {
                  failures.put(first + i, failure.at(expr.span()));
                }
                return Double.NaN;
              } finally {
                meter.advance();
              }
            })
        .stream()
        .mapToDouble(value -> Double.isFinite(value) ? value : Double.NaN)
        .toArray();
  }

  /** Throws if no point had a value, and warns if some had none. */
  void report(Session session, Span span) {
    if (!failures.isEmpty() && failures.size() == count) {
      throw failures.firstEntry().getValue();
    } else if (!failures.isEmpty()) {
      session.warn(
          Diagnostic.warning(
              span,
              "Part of this figure is blank, where there is no answer.",
              failures.firstEntry().getValue().sentence()));
    }
  }
}
