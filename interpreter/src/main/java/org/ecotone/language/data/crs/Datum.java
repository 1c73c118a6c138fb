package org.ecotone.language.data.crs;

import java.util.Optional;
import java.util.Set;

/**
 * What ties longitudes and latitudes to the Earth.
 *
 * @param code the EPSG code of this datum, or of its namesake on Greenwich, if it is known
 * @param meridian the prime meridian, in degrees east of Greenwich
 * @param stated the file's own shift to WGS 84
 */
record Datum(
    String name,
    Optional<Integer> code,
    Ellipsoid ellipsoid,
    double meridian,
    Optional<Helmert> stated) {
  static final int WGS84_CODE = 6326;

  static final Datum WGS84 =
      new Datum("WGS_1984", Optional.of(WGS84_CODE), Ellipsoid.WGS84, 0, Optional.empty());

  private static final Set<String> WGS84_NAMES =
      Set.of("wgs84", "wgs1984", "worldgeodeticsystem1984", "worldgeodeticsystem1984ensemble");

  /** A file's axes may be rounded by this many metres and still be those of the datum it names. */
  private static final double ROUNDED_AXIS = 0.5;

  /** The datum that a file describes. Its code is used if it gives one, and else its name. */
  static Datum described(
      String name,
      Optional<Integer> code,
      Ellipsoid ellipsoid,
      double meridian,
      Optional<Helmert> stated) {
    Optional<Datum> known =
        WGS84_NAMES.contains(Names.key(name))
            ? Optional.of(WGS84)
            : code.flatMap(EpsgTables::datum).or(() -> EpsgTables.datumNamed(name));
    return new Datum(
        name,
        known
            .filter(
                datum ->
                    Math.abs(datum.ellipsoid.semiMajor() - ellipsoid.semiMajor()) < ROUNDED_AXIS)
            .flatMap(Datum::code),
        ellipsoid,
        meridian,
        stated);
  }

  Datum stating(Optional<Helmert> shift) {
    return new Datum(name, code, ellipsoid, meridian, shift.or(() -> stated));
  }

  /** Whether a place has the same latitude in both, and the same longitude from Greenwich. */
  boolean isSame(Datum other) {
    if (stated.isPresent() && other.stated.isPresent()) {
      return stated.equals(other.stated) && ellipsoid.isLike(other.ellipsoid);
    }
    return (code.isPresent() || other.code.isPresent())
        ? code.equals(other.code)
        : Names.key(name).equals(Names.key(other.name)) && ellipsoid.isLike(other.ellipsoid);
  }

  /**
   * The stated shift, or else the best that is published for a place. A datum on the ellipsoid of
   * WGS 84 is a modern one, within a metre or two of it. Data on a sphere keep their latitudes.
   */
  Optional<Helmert> shiftAt(Degrees place) {
    if (ellipsoid.isSphere() || (stated.isEmpty() && code.equals(WGS84.code))) {
      return Optional.of(Helmert.NONE);
    }
    return stated
        .or(() -> code.flatMap(known -> EpsgTables.shift(known, place)))
        .or(() -> Optional.of(Helmert.NONE).filter(none -> ellipsoid.isLike(Ellipsoid.WGS84)));
  }
}
