package org.ecotone.language.data.crs;

import java.util.List;
import java.util.Optional;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Transform;

/** The plane in which all the maps of a model lie, in metres. It is a value. */
public record Frame(Optional<Footprint> centre) {
  /** The frame of a model whose files state no system. */
  public static final Frame LOCAL = new Frame(Optional.empty());

  /** The frame for these files, in the order in which they are named. */
  public static Frame of(List<Footprint> files) {
    return new Frame(files.stream().filter(Frame::inDegrees).findFirst());
  }

  private static boolean inDegrees(Footprint file) {
    return file.system().filter(CoordinateSystem::isGeographic).isPresent();
  }

  /** From the coordinates of a file to the frame. It is a value, fit for a key of the cache. */
  public Transform transform(Footprint file) {
    Footprint about = centre.orElse(file);
    return inDegrees(file)
        ? new Affine(about.centreX(), about.centreY(), 111_320 * Math.cos(Math.toRadians(about.centreY())), 111_200)
        : new Affine(0, 0, 1, 1);
  }

  /** The projected system whose coordinates, in metres, are x and y; empty on the ellipsoid. */
  public Optional<CoordinateSystem> system() {
    return Optional.empty();
  }

  /**
   * From the coordinates of {@link #system}, in its own unit, or else from degrees, to the frame.
   * Grids are written in those coordinates.
   */
  public Transform fromSystem() {
    return fromDegrees().orElse(new Affine(0, 0, 1, 1));
  }

  /** From longitude and latitude on WGS 84; empty if the frame has no place on the Earth. */
  public Optional<Transform> fromDegrees() {
    return centre.map(this::transform);
  }

  public Metric metric() {
    return Metric.FLAT;
  }

  /** A few words for the user, such as "WGS 84 / UTM zone 33N". */
  public String name() {
    return "";
  }

  private record Affine(double x0, double y0, double xScale, double yScale) implements Transform {
    @Override
    public double[] toFrame(double x, double y) {
      return new double[] {(x - x0) * xScale, (y - y0) * yScale};
    }

    @Override
    public double[] fromFrame(double x, double y) {
      return new double[] {x / xScale + x0, y / yScale + y0};
    }

    @Override
    public boolean keepsAxes() {
      return true;
    }

    @Override
    public boolean isAffine() {
      return true;
    }

    @Override
    public Metric metric() {
      return Metric.FLAT;
    }
  }
}
