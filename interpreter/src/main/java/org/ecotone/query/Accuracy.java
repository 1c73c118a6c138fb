package org.ecotone.query;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/**
 * Asks a question again, more exactly each time, until its error is small enough or cannot be made
 * smaller.
 */
public final class Accuracy {
  public static final double DEFAULT_TOLERANCE = 1e-6;
  public static final double TIGHTEST = 1e-12;
  public static final double LOOSEST = 0.5;

  static final double FLOOR = 1e-13;

  /** A tiny value within this many errors of zero is given as zero. */
  static final double NEGLIGIBLE = 100;

  /** A value with its errors, and whatever was remarked on the way. */
  public record Result(Value value, Remarks remarks) {}

  private Accuracy() {}

  /** The answer, each number within the tolerance; one that cannot be told from zero is zero. */
  public static Result answer(
      Workspace workspace, double tolerance, Function<QueryContext, Value> question) {
    Result result = pursue(workspace, tolerance, question, value -> excess(value, tolerance));
    return new Result(accept(result.value(), tolerance, result.remarks()), result.remarks());
  }

  /**
   * The best answer found in bringing {@code excess}, the ratio of its error to what is needed,
   * down to 1.
   */
  public static Result pursue(
      Workspace workspace,
      double tolerance,
      Function<QueryContext, Value> question,
      ToDoubleFunction<Value> excess) {
    double accuracy = Math.min(1e-2, tolerance / 2);
    while (true) {
      Remarks remarks = new Remarks();
      Rounding rounding = new Rounding(false);
      Value value = question.apply(new QueryContext(workspace, accuracy, rounding, remarks));
      if (rounding.lostErrors()) {
        double working = accuracy;
        value =
            widened(
                value,
                moved ->
                    question.apply(new QueryContext(workspace, working, moved, new Remarks())));
      }
      double ratio = excess.applyAsDouble(value);
      if (ratio <= 1 || accuracy <= FLOOR) {
        return new Result(value, remarks);
      }
      accuracy = Math.max(FLOOR, accuracy / Math.max(10, Math.min(1e3, 3 * ratio)));
    }
  }

  private static Value widened(Value value, Function<Rounding, Value> question) {
    try {
      return widened(value, question.apply(new Rounding(true)));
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
          a.scale() == 0 && gap > 0 ? Math.max(b.scale(), 1e9 * gap) : a.scale());
    } else if (value instanceof Value.Items a
        && other instanceof Value.Items b
        && a.items().size() == b.items().size()) {
      return new Value.Items(
          IntStream.range(0, a.items().size())
              .mapToObj(i -> widened(a.items().get(i), b.items().get(i)))
              .toList());
    } else if (value instanceof Value.Items a) {
      // The errors decide even how many there are.
      return new Value.Items(
          a.items().stream()
              .map(
                  item ->
                      item instanceof Num number
                          ? new Num(number.value(), Double.POSITIVE_INFINITY, number.scale())
                          : item)
              .toList());
    }
    return value instanceof Value.Truth a && other instanceof Value.Truth b
        ? new Value.Truth(a.value(), a.sure() && a.value() == b.value())
        : value;
  }

  private static List<Value> parts(Value value) {
    return value instanceof Value.Items list
        ? list.items()
        : value instanceof Value.Point point ? point.items() : List.of();
  }

  public static double excess(Value value, double tolerance) {
    if (value instanceof Num number) {
      return number.error() == 0 ? 0 : number.error() / (tolerance * Math.abs(number.value()));
    }
    return value instanceof Value.Truth truth
        ? (truth.sure() ? 0 : 1e3)
        : parts(value).stream().mapToDouble(part -> excess(part, tolerance)).max().orElse(0);
  }

  private static Value accept(Value value, double tolerance, Remarks remarks) {
    if (value instanceof Value.Truth truth && !truth.sure() && remarks.shortfall() > tolerance) {
      throw Failure.noAnswer(
          null,
          "The condition cannot be decided: its sides are not known well enough.",
          remarks.obstacle());
    }
    if (!(value instanceof Num number)) {
      List<Value> parts =
          parts(value).stream().map(part -> accept(part, tolerance, remarks)).toList();
      return value instanceof Value.Items
          ? new Value.Items(parts)
          : value instanceof Value.Point ? new Value.Point(parts) : value;
    } else if (!Double.isFinite(number.value())) {
      throw Failure.noAnswer(
          null,
          "The answer is " + Digits.brief(number.value()) + ".",
          "Look for a division by zero, or the logarithm of zero.");
    } else if (excess(number, tolerance) <= 1) {
      return number;
    }
    double bound = Math.abs(number.value()) + number.error();
    if (Math.abs(number.value()) <= NEGLIGIBLE * number.error()
        && bound <= tolerance * number.scale()) {
      return new Num(0, bound, number.scale());
    }
    throw shortfall(number, tolerance, remarks);
  }

  /** Says how far the work got. */
  public static Failure shortfall(Num number, double tolerance, Remarks remarks) {
    double relative = number.error() / Math.abs(number.value());
    String reached =
        !Double.isFinite(number.error())
            ? "."
            : ": the best estimate is "
                + Digits.significant(
                    number.value(),
                    Math.max(
                        1,
                        Math.min(15, 2 - (int) Math.floor(Math.log10(Math.min(1, relative)) + 1))))
                + " ± "
                + Digits.significant(number.error(), 1)
                + ".";
    String advice =
        relative < 0.1
            ? "A tolerance of "
                + Digits.brief(Math.pow(10, Math.ceil(Math.log10(1.5 * relative))))
                + " would accept it."
            : "";
    return Failure.noAnswer(
        null,
        "The answer cannot be found to the tolerance " + Digits.brief(tolerance) + reached,
        (remarks.obstacle() + " " + advice).strip());
  }
}
