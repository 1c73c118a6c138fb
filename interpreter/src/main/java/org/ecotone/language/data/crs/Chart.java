package org.ecotone.language.data.crs;

/** Gives each place on a datum two coordinates. It is a value, and threads may share it. */
sealed interface Chart permits CoordinateSystem, ConformalMap {
  Datum datum();

  /** The point (x, y), or NaN. A cylindrical chart runs on beyond half a turn from its middle. */
  double[] point(Degrees place);

  Degrees place(double x, double y);

  /** Whether x rises with longitude alone, and y with latitude alone. */
  boolean isCylindrical();
}
