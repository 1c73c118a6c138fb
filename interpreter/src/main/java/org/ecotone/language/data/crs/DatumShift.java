package org.ecotone.language.data.crs;

import java.util.Optional;

/** Takes places from one datum to another, by way of WGS 84, at height zero. */
record DatumShift(Ellipsoid source, Helmert out, Ellipsoid target, Helmert in) {
  /**
   * The shift that serves near a place. It is empty if none is needed, and also if none is known,
   * since coordinates are then best left as they are.
   */
  static Optional<DatumShift> between(Datum from, Datum to, Degrees place) {
    if (from.isSame(to)) {
      return Optional.empty();
    }
    return from.shiftAt(place)
        .flatMap(
            out -> to.shiftAt(place).map(in -> new DatumShift(ground(from), out, ground(to), in)))
        .filter(shift -> !(shift.out.equals(shift.in) && shift.source.isLike(shift.target)));
  }

  private static Ellipsoid ground(Datum datum) {
    return datum.ellipsoid().isSphere() ? Ellipsoid.WGS84 : datum.ellipsoid();
  }

  Degrees apply(Degrees place) {
    return target
        .geodetic(in.fromWgs84(out.toWgs84(source.geocentric(place))))
        .near(place.longitude());
  }

  /** Dropping the height each way loses some millimetres, which one correction takes back. */
  Degrees undo(Degrees place) {
    Helmert.Vector first = back(place);
    Helmert.Vector again = back(apply(source.geodetic(first)));
    return source.geodetic(first.plus(1, first.plus(-1, again))).near(place.longitude());
  }

  private Helmert.Vector back(Degrees place) {
    return out.fromWgs84(in.toWgs84(target.geocentric(place)));
  }
}
