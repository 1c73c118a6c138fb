package org.ecotone.language.data.crs;

import java.util.List;

/**
 * A shift of datum to WGS 84, in the position vector convention that TOWGS84 uses (IOGP Guidance
 * Note 7-2).
 *
 * @param translation in metres
 * @param rotation in arc seconds
 * @param stretch in parts per million
 */
record Helmert(Vector translation, Vector rotation, double stretch) {
  static final Helmert NONE = new Helmert(Vector.ZERO, Vector.ZERO, 0);

  static final double PER_MILLION = 1e-6;
  private static final double ARC_SECOND = Math.PI / 648_000;
  private static final int ALL_PARAMETERS = 7;

  /** Three components along the Earth's axes. */
  record Vector(double x, double y, double z) {
    static final Vector ZERO = new Vector(0, 0, 0);

    Vector plus(double factor, Vector other) {
      return new Vector(x + factor * other.x, y + factor * other.y, z + factor * other.z);
    }

    Vector cross(Vector other) {
      return new Vector(
          y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }
  }

  static boolean fits(List<Double> parameters) {
    return parameters.size() == 3 || parameters.size() == ALL_PARAMETERS;
  }

  /**
   * From three parameters or seven. Adding zero turns −0 into 0, so that equal shifts are equal.
   */
  static Helmert of(List<Double> parameters) {
    double[] all = new double[ALL_PARAMETERS];
    for (int i = 0; i < parameters.size(); i++) {
      all[i] = parameters.get(i) + 0.0;
    }
    return new Helmert(
        new Vector(all[0], all[1], all[2]),
        new Vector(all[3], all[4], all[ALL_PARAMETERS - 2]),
        all[ALL_PARAMETERS - 1]);
  }

  List<Double> parameters() {
    return List.of(
        translation.x, translation.y, translation.z, rotation.x, rotation.y, rotation.z, stretch);
  }

  Vector toWgs84(Vector point) {
    return translation.plus(
        1 + stretch * PER_MILLION, point.plus(ARC_SECOND, rotation.cross(point)));
  }

  /** The inverse, but for the square of the rotation, which is some millimetres at most. */
  Vector fromWgs84(Vector point) {
    Vector turned = Vector.ZERO.plus(1 / (1 + stretch * PER_MILLION), point.plus(-1, translation));
    return turned.plus(-ARC_SECOND, rotation.cross(turned));
  }
}
