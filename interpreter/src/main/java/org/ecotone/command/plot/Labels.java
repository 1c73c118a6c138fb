package org.ecotone.command.plot;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Loop;

/** The options of a figure. */
public record Labels(Map<String, String> options) {

  /**
   * An axis of a panel, with its letter in the option {@code log} and the option that labels it.
   */
  public enum Direction {
    X("x", "xlabel"),
    Y("y", "ylabel");

    private final String letter;
    private final String labelOption;

    Direction(String letter, String labelOption) {
      this.letter = letter;
      this.labelOption = labelOption;
    }
  }

  public static Labels of(Command.Sweep sweep, Evaluator evaluator, Context context) {
    Map<String, String> options = new HashMap<>();
    for (Binding option : sweep.options()) {
      if (option.name().id().equals(Command.Sweep.CELL)) {
        continue;
      }
      String text = evaluator.text(option.value(), context);
      if (option.name().id().equals("log") && !List.of("", "x", "y", "xy").contains(text)) {
        throw Failure.invalid(option.value().span(), "`log` is \"x\", \"y\" or \"xy\".", "");
      }
      options.put(option.name().id(), text);
    }
    return new Labels(options);
  }

  public String title() {
    return options.getOrDefault("title", "");
  }

  String label(Direction axis, String otherwise) {
    return options.getOrDefault(axis.labelOption, otherwise);
  }

  boolean isLog(Direction axis) {
    return options.getOrDefault("log", "").contains(axis.letter);
  }

  /** The axis along which a loop runs. */
  public Scale along(Direction axis, Loop loop, Range ends) {
    boolean log = isLog(axis) || loop.logarithmic();
    if (log && !(ends.low() > 0)) {
      throw Failure.invalid(
          loop.span(), "A logarithmic axis needs a range of positive numbers.", "");
    }
    return new Scale(label(axis, loop.variable().id()), ends.low(), ends.high(), log);
  }

  /** The vertical axis that holds these layers. */
  public Scale around(List<Figure.Layer> layers, String otherwise) {
    DoubleStream values =
        layers.stream()
            .flatMapToDouble(
                layer ->
                    Arrays.stream(
                        layer instanceof Figure.Curve curve
                            ? curve.y()
                            : layer instanceof Figure.Dots dots ? dots.y() : new double[0]));
    return Scale.around(label(Direction.Y, otherwise), values, isLog(Direction.Y), true);
  }
}
