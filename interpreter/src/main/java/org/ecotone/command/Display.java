package org.ecotone.command;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.syntax.Digits;

/** Writes values as the language would read them. */
public final class Display {
  /** Keeps a tolerance that is a power of ten from asking for one digit more. */
  private static final double LOG_ROUNDING = 1e-9;

  private static final int EXACT_DIGITS = 12;

  /**
   * A number with no estimate of its error comes with a warning, and shows only roughly where it
   * is.
   */
  private static final int UNSUPPORTED_DIGITS = 3;

  private Display() {}

  /** With only the digits that the tolerance asks for and the error supports. */
  public static String trusted(Value value, double tolerance) {
    int asked = (int) Math.ceil(-Math.log10(tolerance) - LOG_ROUNDING) + 1;
    return write(
        value,
        number -> {
          if (Double.isNaN(number.error())) {
            return Digits.significant(number.value(), UNSUPPORTED_DIGITS);
          }
          double supported = Math.floor(Math.log10(Math.abs(number.value()) / number.error())) + 1;
          return number.error() > 0 && number.mayBeZero()
              ? "0"
              : Digits.significant(
                  number.value(),
                  number.error() == 0
                      ? Math.max(asked, EXACT_DIGITS)
                      : (int) Math.max(1, Math.min(asked, supported)));
        },
        false);
  }

  /** With every digit. */
  public static String full(Value value) {
    return write(value, number -> Digits.full(number.value()), false);
  }

  /** As an expression that gives the value back. */
  public static String literal(Value value) {
    return write(value, number -> Digits.full(number.value()), true);
  }

  private static String write(Value value, Function<Num, String> digits, boolean quoted) {
    if (value instanceof Num number) {
      return digits.apply(number);
    } else if (value instanceof Value.Truth truth) {
      return String.valueOf(truth.value());
    } else if (value instanceof Value.Text text) {
      return quoted ? "\"" + text.value().replace("\"", "\\\"") + "\"" : text.value();
    } else if (value instanceof Value.Items list) {
      return list.items().stream()
          .map(item -> write(item, digits, true))
          .collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Value.Point point) {
      return point.items().stream()
          .map(item -> write(item, digits, true))
          .collect(Collectors.joining(", ", "(", ")"));
    } else if (value instanceof Value.Table table) {
      return "a table with the columns " + String.join(", ", table.sheet().header());
    }
    if (quoted
        && value instanceof Value.Region region
        && region.shape() instanceof Outline outline) {
      return outline.literal();
    }
    return value instanceof Value.Region region ? shape(region.shape()) : value.kind().toString();
  }

  /** A shape as the language would build it. */
  public static String shape(Shape shape) {
    return switch (shape.kind()) {
      case MIXED -> call("mixed", List.of(((Shape.Mixed) shape).area()));
      case BOX -> box((Shape.Box) shape);
      case BALL -> {
        Shape.Ball ball = (Shape.Ball) shape;
        yield shifted(
            call(ball.dimension() == 2 ? "disk" : "ball", List.of(ball.radius())), ball.centre());
      }
      case COMBINED -> {
        Shape.Combined both = (Shape.Combined) shape;
        yield "("
            + shape(both.first())
            + (both.union() ? " or " : " and ")
            + shape(both.second())
            + ")";
      }
      case OUTSIDE -> "not " + shape(((Shape.Outside) shape).shape());
      case OUTLINE, CELLS -> shape.toString();
    };
  }

  private static String box(Shape.Box box) {
    return box.dimension() == 1
        ? call("interval", List.of(box.low().get(0), box.high().get(0)))
        : shifted(
            call(
                box.dimension() == 2 ? "rectangle" : "box",
                IntStream.range(0, box.dimension()).mapToObj(box::length).toList()),
            box.low());
  }

  private static String call(String name, List<Double> arguments) {
    return name + "(" + numbers(arguments) + ")";
  }

  private static String shifted(String shape, List<Double> offset) {
    return offset.stream().allMatch(d -> d == 0)
        ? shape
        : "shift(" + shape + ", " + numbers(offset) + ")";
  }

  private static String numbers(List<Double> list) {
    return list.stream()
        .map(number -> Digits.significant(number, EXACT_DIGITS))
        .collect(Collectors.joining(", "));
  }
}
