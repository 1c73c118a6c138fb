package org.ecotone.problem.geometry;

import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/**
 * How a conformal map stretches the ground.
 *
 * @param scale the true length of a unit of x or y, as a smooth formula of place
 */
public record Metric(Term scale) {
  public static final Metric FLAT = new Metric(Term.ONE);

  public boolean isFlat() {
    return scale.is(1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Metric that && scale.equals(that.scale);
  }

  @Override
  public int hashCode() {
    return scale.hashCode();
  }
}
