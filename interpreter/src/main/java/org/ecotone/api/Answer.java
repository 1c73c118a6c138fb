package org.ecotone.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ecotone.command.Display;
import org.ecotone.command.Shown;
import org.ecotone.language.eval.Value;

/** The value of an expression. Asking for the wrong kind throws {@link IllegalStateException}. */
public final class Answer {
  /** What an answer can be. A point counts as a list, and a shape or a table as another kind. */
  public enum Kind {
    NUMBER,
    TRUTH,
    LIST,
    STRING,
    OTHER
  }

  private final Shown shown;
  private final List<String> warnings;

  Answer(Shown shown) {
    this(shown, List.of());
  }

  Answer(Shown shown, List<String> warnings) {
    this.shown = shown;
    this.warnings = List.copyOf(warnings);
  }

  static <V> Map<String, Answer> byName(Map<String, V> values, Function<V, Shown> shown) {
    Map<String, Answer> answers = new LinkedHashMap<>();
    values.forEach((name, value) -> answers.put(name, new Answer(shown.apply(value))));
    return Collections.unmodifiableMap(answers);
  }

  private <T extends Value> T as(Class<T> type) {
    if (!type.isInstance(shown.value())) {
      throw new IllegalStateException("The answer is " + shown.value().kind());
    }
    return type.cast(shown.value());
  }

  public Kind kind() {
    Value value = shown.value();
    if (value instanceof Value.Num) {
      return Kind.NUMBER;
    } else if (value instanceof Value.Truth) {
      return Kind.TRUTH;
    } else if (value instanceof Value.Items || value instanceof Value.Point) {
      return Kind.LIST;
    }
    return value instanceof Value.Text ? Kind.STRING : Kind.OTHER;
  }

  /** The number. */
  public double value() {
    return as(Value.Num.class).value();
  }

  /** The estimated bound on the number's absolute error; NaN in the few places that have none. */
  public double error() {
    return as(Value.Num.class).error();
  }

  public boolean isTrue() {
    return as(Value.Truth.class).value();
  }

  /** The elements of a list. */
  public List<Answer> items() {
    List<Value> items =
        shown.value() instanceof Value.Point point ? point.items() : as(Value.Items.class).items();
    return items.stream()
        .map(item -> new Answer(new Shown(item, shown.writer()), warnings))
        .toList();
  }

  /** What the command line would have warned of, for an answer of {@link Ecotone#evaluate}. */
  public List<String> warnings() {
    return warnings;
  }

  /** As {@code eval} prints it: with every digit. */
  public String toFullString() {
    return Display.full(shown.value());
  }

  /** As {@code show} prints it: with only the digits that can be trusted. */
  @Override
  public String toString() {
    return shown.text();
  }
}
