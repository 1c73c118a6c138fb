package org.ecotone.problem.geometry;

/**
 * The chords that stand for the curved edges of a grid's cells. They also decide which cell holds a
 * point, since a mesh finds out what a border divides by looking just beside it.
 */
record EdgeChords(Warp warp, Lattice lattice) {
  /** The share of an edge's length by which a chord may stray from it: 0.3 mm in 30 m. */
  private static final double TOLERANCE = 1e-5;

  /** An edge that needs more chords than this is at a singular point of its projection. */
  private static final int MAX_CHORDS = 64;

  /** Beyond this share of a cell from an edge, neither a chord nor a warp's table can mislead. */
  private static final double NEAR = 2e-3;

  /**
   * The chords of one edge, on the line at an own coordinate. They depend on nothing else, so that
   * all windows of a grid agree. A chord strays from its arc as the square of its length.
   */
  int count(int axis, double line, int edge) {
    double[] from = point(axis, line, edge, 0);
    double[] to = point(axis, line, edge, 1);
    double length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    double sag = Math.abs(cross(from, to, point(axis, line, edge, 0.5))) / (length * length);
    return sag > 0 ? (int) Math.min(MAX_CHORDS, 1 + Math.sqrt(sag / TOLERANCE)) : 1;
  }

  /**
   * A point's own coordinate across the lines of an axis, measured from the chord if one is near.
   *
   * @param across with {@code along}, its own coordinates as the warp gives them
   */
  double measured(int axis, double across, double along, double x, double y) {
    int cell = lattice.index(axis, across);
    double width = lattice.width(axis, cell);
    boolean low = across < lattice.middle(axis, cell);
    double line = lattice.line(axis, low ? cell : cell + 1);
    if (!(Math.abs(across - line) < NEAR * width)) {
      return across;
    }
    int edge = lattice.index(1 - axis, along);
    double share = (along - lattice.line(1 - axis, edge)) / lattice.width(1 - axis, edge);
    int count = count(axis, line, edge);
    double chord = Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    double[] from = point(axis, line, edge, chord / count);
    double[] to = point(axis, line, edge, (chord + 1) / count);
    double step = (low ? NEAR : -NEAR) * width;
    double steps =
        cross(from, to, new double[] {x, y})
            / cross(from, to, point(axis, line + step, edge, chord / count));
    return Math.abs(steps) < 2 ? line + steps * step : across;
  }

  /** In the frame, the point that is this share of the way along an edge. */
  private double[] point(int axis, double line, int edge, double share) {
    double along = lattice.line(1 - axis, edge) + share * lattice.width(1 - axis, edge);
    return axis == 0 ? warp.toFrame(line, along) : warp.toFrame(along, line);
  }

  private static double cross(double[] from, double[] to, double[] point) {
    return (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
  }
}
