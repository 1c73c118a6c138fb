package org.ecotone.problem.geometry;

import java.util.List;
import org.ecotone.problem.symbolic.Range;

/** 1 where a grid has data, and 0 at NODATA and beyond its extent. */
record Coverage(Raster raster) implements Gridded {
  @Override
  public double at(double[] point) {
    return Double.isNaN(new Filled(raster, Double.NaN).at(point)) ? 0 : 1;
  }

  @Override
  public double valueIfAny(double[] point) {
    return Double.isNaN(raster.valueIfAny(point)) ? 0 : 1;
  }

  @Override
  public List<Border> borders(Shape.Box window) {
    return raster.bordersOfData(window);
  }

  @Override
  public Range range() {
    return Range.TRUTH;
  }

  @Override
  public List<Raster> rasters() {
    return List.of(raster);
  }

  @Override
  public Coverage within(Shape.Box window) {
    return new Coverage(raster.within(window));
  }

  @Override
  public String toString() {
    return "cells(" + raster + ")";
  }
}
