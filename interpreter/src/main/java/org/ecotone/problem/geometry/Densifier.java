package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.math.Vector2D;

/**
 * Replaces a smooth curve by straight pieces. The new vertices stand a little off the curve, so
 * that each piece gains as much area as it loses. The errors of integrals and eigenvalues are then
 * far smaller than the distance between the pieces and the curve.
 *
 * @param base the x from which areas are swept
 */
public record Densifier(Metric metric, double base) {
  /** Only a curve with a jump, or one that runs off the map, needs more pieces. */
  private static final int MAX_PIECES = 20_000;

  /** The ends stay on the curve, so the end pieces balance their area only at this length. */
  private static final double END_PIECE = Math.sqrt(0.5);

  /** Straight pieces through these points, and the size of the curve itself. */
  public record Path(List<Coordinate> points, Size size) {
    public Path reversed() {
      List<Coordinate> backwards = new ArrayList<>(points);
      Collections.reverse(backwards);
      return new Path(backwards, size.reversed());
    }
  }

  /** A curve as one piece. */
  public Path chord(Coordinate from, Coordinate middle, Coordinate to) {
    return new Path(List.of(from, to), Size.ofCurve(metric, base, from, middle, to));
  }

  /**
   * The curve from 0 to 1 in at least two pieces, whose chords pass within {@code tolerance} of it.
   * It is empty if the curve is not finite and continuous.
   */
  public Optional<Path> divide(DoubleFunction<Coordinate> curve, double tolerance) {
    for (int count = 2; count <= MAX_PIECES; ) {
      List<Coordinate> knots = new ArrayList<>(List.of(curve.apply(0)));
      List<Coordinate> middles = new ArrayList<>();
      double worst = 0;
      for (int i = 0; i < count; i++) {
        knots.add(curve.apply(share(i + 1, count)));
        middles.add(curve.apply((share(i, count) + share(i + 1, count)) / 2));
        Arc chord = Arc.straight(knots.get(i), knots.get(i + 1));
        worst = Math.max(worst, chord.distance(middles.get(i).x, middles.get(i).y));
      }
      if (worst <= tolerance) {
        return Optional.of(balanced(knots, middles));
      } else if (!Double.isFinite(worst)) {
        break;
      }
      // The distance from a chord falls as the square of its length.
      count = (int) Math.max(count + 1, Math.ceil(count * Math.sqrt(worst / tolerance)));
    }
    return Optional.empty();
  }

  private static double share(int knot, int count) {
    return knot == 0 ? 0 : knot == count ? 1 : (END_PIECE + knot - 1) / (2 * END_PIECE + count - 2);
  }

  private Path balanced(List<Coordinate> knots, List<Coordinate> middles) {
    int count = middles.size();
    Size size = Size.ZERO;
    double[] owed = new double[count];
    for (int i = 0; i < count; i++) {
      Coordinate from = knots.get(i);
      Coordinate middle = middles.get(i);
      Coordinate to = knots.get(i + 1);
      size = size.plus(Size.ofCurve(metric, base, from, middle, to));
      double triangle =
          ((middle.x - from.x) * (to.y - from.y) - (middle.y - from.y) * (to.x - from.x)) / 2;
      // A parabola's segment is 4/3 of its triangle, and an inner piece has two vertices to move.
      owed[i] = 4 * triangle / 3 / (i == 0 || i == count - 1 ? 1 : 2);
    }
    List<Coordinate> points = new ArrayList<>(knots);
    for (int i = 1; i < count; i++) {
      Arc across = Arc.straight(knots.get(i - 1), knots.get(i + 1));
      if (across.chord() > 0) {
        Vector2D move = across.normal(0).multiply(2 * (owed[i - 1] + owed[i]) / across.chord());
        points.set(i, move.translate(knots.get(i)));
      }
    }
    return new Path(points, size);
  }
}
