package org.ecotone.api;

import java.util.List;
import org.ecotone.language.eval.Value;

/** A density, or a formula of densities, at some points. Each value is within the tolerance. */
public final class Density {
  private final List<Value.Num> numbers;

  Density(List<Value.Num> numbers) {
    this.numbers = numbers;
  }

  public double[] values() {
    return numbers.stream().mapToDouble(Value.Num::value).toArray();
  }

  /** The estimated bound on each value's absolute error. */
  public double[] errors() {
    return numbers.stream().mapToDouble(Value.Num::error).toArray();
  }
}
