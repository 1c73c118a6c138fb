package org.ecotone.language.data.crs;

import org.ecotone.language.data.crs.Projector.Pair;

/**
 * Inverts a projection by Newton's method from its own estimate, so that the two directions agree
 * and a point that is no place's image is known as such.
 */
final class Inversion {
  /** In metres: a few roundings of a coordinate of ten thousand kilometres. */
  private static final double GOAL = 2e-8;

  /** In metres. Near a pole, or where a library iterates, a projection is no smoother than this. */
  private static final double ACCEPTED = 0.5;

  /** In radians, about six metres. */
  private static final double DIFFERENCE = 1e-6;

  private static final int MAX_ITERATIONS = 20;

  private Inversion() {}

  static Pair of(Projector projector, double x, double y) {
    Pair place = projector.estimate(x, y);
    Pair best = Pair.NONE;
    double least = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      Pair image = projector.forward(place.x(), place.y());
      double miss = Math.hypot(x - image.x(), y - image.y());
      if (!(miss < least)) {
        break;
      }
      best = place;
      least = miss;
      if (miss <= GOAL) {
        break;
      }
      place = step(projector, place, image, x - image.x(), y - image.y());
    }
    return least <= ACCEPTED ? best : Pair.NONE;
  }

  /** Differences are taken towards the origin, away from the poles and the map's edge. */
  private static Pair step(Projector projector, Pair place, Pair image, double dx, double dy) {
    double across = -Math.copySign(DIFFERENCE, place.x());
    double up = -Math.copySign(DIFFERENCE, place.y());
    Pair east = projector.forward(place.x() + across, place.y());
    Pair north = projector.forward(place.x(), place.y() + up);
    double a = east.x() - image.x();
    double b = north.x() - image.x();
    double c = east.y() - image.y();
    double d = north.y() - image.y();
    double determinant = a * d - b * c;
    double latitude = place.y() + up * (a * dy - c * dx) / determinant;
    return new Pair(
        place.x() + across * (d * dx - b * dy) / determinant,
        Math.max(-Math.PI / 2, Math.min(Math.PI / 2, latitude)));
  }
}
