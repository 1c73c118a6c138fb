package org.ecotone.command;

import java.util.function.Function;
import org.ecotone.language.eval.Value;

/** A value, and how to write it with the digits that can be trusted. */
public record Shown(Value value, Function<Value, String> writer) {
  public Shown(Value value, double tolerance) {
    this(value, part -> Display.trusted(part, tolerance));
  }

  public String text() {
    return writer.apply(value);
  }
}
