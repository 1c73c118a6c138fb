package org.ecotone.command.plot;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.command.plot.Labels.Direction;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.figure.Geography;
import org.ecotone.figure.Ruler;
import org.ecotone.figure.Scale;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.problem.symbolic.Range;

/** The axes of a map in a model's frame, with the coordinates that a GIS would show along them. */
record MapAxes(Scale across, Scale up, Geography geography) {
  /** The room round the patch, as a share of its longer side, so that its outline shows. */
  private static final double MARGIN = 0.02;

  /** A longer or taller map is given more room, since to stretch it would falsify its scale. */
  private static final double LEAST_ASPECT = 0.25;

  private static final double MOST_ASPECT = 1.5;

  /** The steps at which degrees are read along a side, so that ticks fall within a pixel. */
  private static final int STEPS = 200;

  /**
   * A scale that varies by more than this ratio over the map is said to hold only in its middle.
   */
  private static final double EVEN_SCALE = 1.02;

  private static final double TURN = 360;

  /** The international foot in metres. Any foot of a survey is within this share of it. */
  private static final double FOOT = 0.3048;

  private static final double FOOT_SPREAD = 1e-4;

  static MapAxes of(Frame frame, Shape.Box box, Labels labels) {
    double margin = 2 * MARGIN * box.longestSide();
    double height = Math.max(box.length(1) + margin, LEAST_ASPECT * (box.length(0) + margin));
    double width = Math.max(box.length(0) + margin, height / MOST_ASPECT);
    Range x = around(box, 0, width);
    Range y = around(box, 1, height);
    Optional<CoordinateSystem> system = frame.system();
    if (system.isEmpty() && frame.isPlaced()) {
      return inDegrees(frame, x, y, labels);
    }
    double unit = system.map(CoordinateSystem::unit).orElse(1.0);
    String suffix = unit == 1 ? " (m)" : Math.abs(unit / FOOT - 1) < FOOT_SPREAD ? " (ft)" : "";
    return new MapAxes(
        scale(labels.label(Direction.X, system.isEmpty() ? "x" : "Easting" + suffix), x),
        scale(labels.label(Direction.Y, system.isEmpty() ? "y" : "Northing" + suffix), y),
        new Geography(
            new Ruler(Ruler.Notation.FULL, new double[] {x.low() / unit, x.high() / unit}),
            new Ruler(Ruler.Notation.FULL, new double[] {y.low() / unit, y.high() / unit}),
            system.map(MapAxes::name).orElse(""),
            system.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(1),
            ""));
  }

  /** With its code, even if its file gives none. */
  private static String name(CoordinateSystem system) {
    OptionalInt code = system.epsg();
    return system.name().replace('_', ' ')
        + (code.isPresent() ? " (EPSG:" + code.getAsInt() + ")" : "");
  }

  private static Range around(Shape.Box box, int axis, double length) {
    double middle = box.low().get(axis) + box.length(axis) / 2;
    return new Range(middle - length / 2, middle + length / 2);
  }

  private static Scale scale(String label, Range range) {
    return new Scale(label, range.low(), range.high(), false);
  }

  /** Round a pole, meridians cross every side, and parallels may not. */
  private static MapAxes inDegrees(Frame frame, Range x, Range y, Labels labels) {
    Transform degrees = frame.fromDegrees().orElseThrow();
    DoubleFunction<double[]> bottom = share -> degrees.fromFrame(x.along(share), y.low());
    DoubleFunction<double[]> left = share -> degrees.fromFrame(x.low(), y.along(share));
    boolean polar = !degrees.keepsAxes();
    Range scales =
        frame.metric().range(new Shape.Box(List.of(x.low(), y.low()), List.of(x.high(), y.high())));
    double latitude = Math.rint(degrees.fromFrame(x.middle(), y.middle())[1]);
    boolean even = scales.high() < EVEN_SCALE * scales.low();
    double[] trueAt = even ? new double[] {x.middle(), y.middle()} : degrees.toFrame(0, latitude);
    return new MapAxes(
        scale(labels.label(Direction.X, "Longitude"), x),
        scale(labels.label(Direction.Y, polar ? "Longitude" : "Latitude"), y),
        new Geography(
            longitudes(bottom),
            polar ? longitudes(left) : new Ruler(Ruler.Notation.LATITUDE, along(left, 1)),
            polar ? "WGS 84, polar stereographic" : "WGS 84, Mercator",
            OptionalDouble.of(frame.metric().at(trueAt[0], trueAt[1])),
            even ? "" : "at " + Ruler.Notation.LATITUDE.text(latitude)));
  }

  private static Ruler longitudes(DoubleFunction<double[]> side) {
    double[] values = along(side, 0);
    for (int i = 1; i < values.length; i++) {
      values[i] = values[i - 1] + Math.IEEEremainder(values[i] - values[i - 1], TURN);
    }
    return new Ruler(Ruler.Notation.LONGITUDE, values);
  }

  private static double[] along(DoubleFunction<double[]> side, int coordinate) {
    return IntStream.rangeClosed(0, STEPS)
        .mapToDouble(i -> side.apply((double) i / STEPS)[coordinate])
        .toArray();
  }

  /** The middles of square pixels that tile it, so many along its longer side. */
  Lattice pixels(int longer) {
    double width = across.high() - across.low();
    double height = up.high() - up.low();
    int columns = (int) Math.round(longer * width / Math.max(width, height));
    int rows = (int) Math.round(longer * height / Math.max(width, height));
    return Lattice.of(
        Lattice.even(across.low(), width / columns, columns),
        Lattice.even(up.low(), height / rows, rows));
  }

  Panel panel(String caption, List<Layer> layers) {
    return new Panel(caption, across, up, true, layers, Optional.of(geography));
  }
}
