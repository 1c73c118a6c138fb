package org.ecotone.query;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.runtime.Failure;

/**
 * Puts back the errors that {@link Rounding} dropped: the question is asked again with the inexact
 * numbers moved by their errors, and the change is added to the answer's error.
 */
final class LostErrors {
  /**
   * An exact zero that moves has no scale, so it gets one of this many moves, and is still zero.
   */
  private static final double SCALE_OF_ZERO = 1e9;

  private LostErrors() {}

  static Value restored(Value value, Function<Rounding, Value> question) {
    try {
      return widened(value, question.apply(Rounding.upwards()));
    } catch (Failure failure) {
      // The inexact number sits on a limit of the model, and moving it went past that.
      return widened(value, question.apply(Rounding.downwards()));
    }
  }

  private static Value widened(Value value, Value other) {
    if (value instanceof Num a && other instanceof Num b) {
      double gap = a.value() == b.value() ? 0 : Math.abs(a.value() - b.value());
      return new Num(
          a.value(),
          a.error() + gap,
          a.scale() == 0 && gap > 0 ? Math.max(b.scale(), SCALE_OF_ZERO * gap) : a.scale());
    } else if (value instanceof Value.Items a
        && other instanceof Value.Items b
        && a.items().size() == b.items().size()) {
      return new Value.Items(
          IntStream.range(0, a.items().size())
              .mapToObj(i -> widened(a.items().get(i), b.items().get(i)))
              .toList(),
          a.gaps());
    } else if (value instanceof Value.Items a) {
      // The errors decide even how many there are.
      return new Value.Items(a.items().stream().map(LostErrors::unknown).toList(), a.gaps());
    }
    return value instanceof Value.Truth a && other instanceof Value.Truth b
        ? new Value.Truth(a.value(), a.sure() && a.value() == b.value())
        : value;
  }

  private static Value unknown(Value value) {
    return value instanceof Num number
        ? new Num(number.value(), Double.POSITIVE_INFINITY, number.scale())
        : value;
  }
}
