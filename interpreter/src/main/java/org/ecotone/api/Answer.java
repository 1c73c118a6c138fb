package org.ecotone.api;

import java.util.List;
import org.ecotone.eval.Value;
import org.ecotone.session.Display;

/** The value of an expression. Asking for the wrong kind throws {@link IllegalStateException}. */
public final class Answer {
  private final Value value;
  private final double tolerance;
  private final List<String> warnings;

  Answer(Value value, double tolerance, List<String> warnings) {
    this.value = value;
    this.tolerance = tolerance;
    this.warnings = List.copyOf(warnings);
  }

  private <T extends Value> T as(Class<T> type) {
    if (!type.isInstance(value)) {
      throw new IllegalStateException("The answer is " + value.kind());
    }
    return type.cast(value);
  }

  /** The number. */
  public double value() {
    return as(Value.Num.class).value();
  }

  /** The estimated bound on the number's absolute error. */
  public double error() {
    return as(Value.Num.class).error();
  }

  public boolean isTrue() {
    return as(Value.Truth.class).value();
  }

  /** The elements of a list. */
  public List<Answer> items() {
    return as(Value.Items.class).items().stream()
        .map(item -> new Answer(item, tolerance, warnings))
        .toList();
  }

  /** What the command line would have warned of. */
  public List<String> warnings() {
    return warnings;
  }

  /** As {@code show} prints it: with only the digits that can be trusted. */
  @Override
  public String toString() {
    return Display.trusted(value, tolerance);
  }
}
