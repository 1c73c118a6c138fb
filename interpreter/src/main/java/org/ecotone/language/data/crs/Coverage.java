package org.ecotone.language.data.crs;

import java.util.ArrayList;
import java.util.List;
import org.ecotone.problem.geometry.Shape;

/** Where on the Earth a file lies. Datums differ too little to matter here. */
record Coverage(Footprint file, CoordinateSystem system) {
  /** A file's box is sampled at this many steps along each side; scale varies slowly. */
  private static final int STEPS = 4;

  /** A shape that comes within a kilometre of a pole counts as reaching it. */
  private static final double POLAR_LATITUDE = 89.99;

  /** A frame may be out of scale by this share, as the language defines. */
  private static final double TRUE_TO_SCALE = 0.01;

  /** The scale is measured over this many degrees, about ten metres. */
  private static final double DIFFERENCE = 1e-4;

  boolean isGrid() {
    return file.kind() == Footprint.Kind.GRID;
  }

  /** The centroid's place, or else that of any part of the box. */
  Degrees centre() {
    Degrees centre = system.place(file.centreX(), file.centreY());
    return centre.exists()
        ? centre
        : samples().stream().filter(Degrees::exists).findFirst().orElse(Degrees.NOWHERE);
  }

  /** The longitude half way across. */
  double middle() {
    Shape.Box box = file.bounds();
    Degrees middle =
        system.place(box.low().get(0) + box.length(0) / 2, box.low().get(1) + box.length(1) / 2);
    return (middle.exists() ? middle : centre()).longitude();
  }

  List<Degrees> samples() {
    Shape.Box box = file.bounds();
    List<Degrees> places = new ArrayList<>();
    for (int i = 0; i <= STEPS; i++) {
      for (int j = 0; j <= STEPS; j++) {
        places.add(
            system.place(
                box.low().get(0) + box.length(0) * i / STEPS,
                box.low().get(1) + box.length(1) * j / STEPS));
      }
    }
    return places;
  }

  boolean covers(Degrees place) {
    double[] point = system.point(place.near(middle()));
    Shape.Box box = file.bounds();
    return box.low().get(0) <= point[0]
        && point[0] <= box.high().get(0)
        && box.low().get(1) <= point[1]
        && point[1] <= box.high().get(1);
  }

  /** {@code side} is 1 for the north pole and −1 for the south. */
  boolean reachesPole(int side) {
    return covers(new Degrees(middle(), side * POLAR_LATITUDE))
        || samples().stream().anyMatch(place -> side * place.latitude() >= POLAR_LATITUDE);
  }

  /** Whether a projected system is true to scale at all of these places, in all directions. */
  static boolean isTrueToScale(CoordinateSystem projected, List<Degrees> places) {
    return places.stream().allMatch(place -> distortion(projected, place) <= TRUE_TO_SCALE);
  }

  /** The largest relative error of a length: the axes of Tissot's ellipse (Snyder 1987, ch. 4). */
  private static double distortion(CoordinateSystem projected, Degrees place) {
    double latitude = Math.max(-POLAR_LATITUDE, Math.min(POLAR_LATITUDE, place.latitude()));
    double longitude = Degrees.near(place.longitude(), projected.centralMeridian());
    double eastward = -Math.copySign(DIFFERENCE, longitude - projected.centralMeridian());
    double[] here = projected.point(new Degrees(longitude, latitude));
    double[] east = projected.point(new Degrees(longitude + eastward, latitude));
    double[] north = projected.point(new Degrees(longitude, latitude + DIFFERENCE));
    double step = Math.toRadians(DIFFERENCE) / projected.unit();
    double across = step * Ellipsoid.WGS84.parallelRadius(Math.toRadians(latitude));
    double up = step * Ellipsoid.WGS84.meridianRadius(Math.toRadians(latitude));
    double a = (east[0] - here[0]) / across;
    double b = (north[0] - here[0]) / up;
    double c = (east[1] - here[1]) / across;
    double d = (north[1] - here[1]) / up;
    double turning = Math.hypot(a + d, c - b) / 2;
    double mirroring = Math.hypot(a - d, c + b) / 2;
    return Math.max(Math.abs(turning + mirroring - 1), Math.abs(Math.abs(turning - mirroring) - 1));
  }
}
