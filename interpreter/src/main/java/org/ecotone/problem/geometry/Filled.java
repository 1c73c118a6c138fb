package org.ecotone.problem.geometry;

import java.util.List;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.syntax.Digits;

/**
 * A grid with another value at NODATA and beyond its extent.
 *
 * @param fallback NaN in a formula that is read only where the grid has data
 */
record Filled(Raster raster, double fallback) implements Gridded {
  @Override
  public double at(double[] point) {
    return raster.needsWindow()
        ? within(Boxes.of(point[0], point[1], point[0], point[1])).valueIfAny(point)
        : valueIfAny(point);
  }

  @Override
  public double valueIfAny(double[] point) {
    double value = raster.valueIfAny(point);
    return Double.isNaN(value) ? fallback : value;
  }

  @Override
  public List<Border> borders(Shape.Box window) {
    return raster.borders(window);
  }

  @Override
  public Range range() {
    return Double.isNaN(fallback) ? raster.range() : raster.range().hull(Range.at(fallback));
  }

  @Override
  public List<Raster> rasters() {
    return List.of(raster);
  }

  @Override
  public Filled within(Shape.Box window) {
    return new Filled(raster.within(window), fallback);
  }

  @Override
  public String toString() {
    return Double.isNaN(fallback)
        ? raster.toString()
        : "fill(" + raster + ", " + Digits.full(fallback) + ")";
  }
}
