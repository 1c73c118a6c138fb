package org.ecotone.language.data.crs;

import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Transform;

/**
 * The transform of a file that goes by way of longitudes and latitudes.
 *
 * @param metres the size of the target's unit
 * @param middle the file's middle longitude; those in the file are within half a turn of it
 * @param anchor the longitude on the target that those are brought to within half a turn of
 */
record Reprojection(
    CoordinateSystem source,
    Optional<DatumShift> shift,
    Chart target,
    double metres,
    double middle,
    double anchor,
    OptionalDouble seam,
    Metric metric)
    implements Transform {

  @Override
  public double[] toFrame(double x, double y) {
    Degrees own = source.place(x, y);
    Degrees place = shift.isPresent() ? shift.get().apply(own) : own;
    // Whole turns come off first, so that each end of a file that goes round keeps its side.
    double longitude =
        place.longitude() - Degrees.TURN * Math.rint((middle - anchor) / Degrees.TURN);
    double[] point = target.point(new Degrees(longitude, place.latitude()).near(anchor));
    return new double[] {point[0] * metres, point[1] * metres};
  }

  @Override
  public double[] fromFrame(double x, double y) {
    Degrees place = target.place(x / metres, y / metres);
    Degrees own = shift.isPresent() ? shift.get().undo(place) : place;
    double longitude = own.longitude() + Degrees.TURN * Math.rint((middle - anchor) / Degrees.TURN);
    return source.point(new Degrees(longitude, own.latitude()).near(middle));
  }

  @Override
  public boolean keepsAxes() {
    return shift.isEmpty() && source.isCylindrical() && target.isCylindrical();
  }

  @Override
  public boolean isAffine() {
    return false;
  }

  @Override
  public OptionalDouble turn() {
    return source.isGeographic()
        ? OptionalDouble.of(Degrees.TURN / source.unit())
        : OptionalDouble.empty();
  }
}
