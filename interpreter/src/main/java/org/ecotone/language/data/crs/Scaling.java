package org.ecotone.language.data.crs;

import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Transform;

/** The transform of a file that is in the frame already, but for its unit of so many metres. */
record Scaling(double metres) implements Transform {
  @Override
  public double[] toFrame(double x, double y) {
    return new double[] {x * metres, y * metres};
  }

  @Override
  public double[] fromFrame(double x, double y) {
    return new double[] {x / metres, y / metres};
  }

  @Override
  public boolean keepsAxes() {
    return true;
  }

  @Override
  public boolean isAffine() {
    return true;
  }

  @Override
  public Metric metric() {
    return Metric.FLAT;
  }
}
