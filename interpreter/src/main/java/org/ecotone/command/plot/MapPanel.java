package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Gridded;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Declaration;

/** Draws fields in the plane of a model that has map files, with its zones by name. */
final class MapPanel {
  /** The pixels along the longer side of a figure: one to a point. */
  static final int PIXELS = 520;

  /**
   * A grid's own values are cheap to read, and their edges are sharp, so they get this many more.
   */
  private static final int DETAIL_OF_GRIDS = 2;

  /**
   * A grid of more whole numbers than this holds amounts, as heights are. CORINE has 44 classes.
   */
  private static final int MAX_CLASSES = 48;

  /** The cells along each side in which a smooth outline is sought: two pixels wide. */
  private static final int OUTLINE_CELLS = PIXELS / 2;

  /** The colours of zones, with those that stand out against the ramp first. */
  private static final List<Integer> ZONE_COLOURS = List.of(1, 3, 4, 5, 0, 2, 6);

  /** A condition on place, which is read only inside one patch. */
  private record Region(Shape.Box bounds, Term patch, Term inside) {
    static Region of(Shape shape, Term inside) {
      return new Region(shape.bounds().orElseThrow(), shape.contains(), Cellwise.on(inside, shape));
    }

    boolean holds(double[] point) {
      return spans(bounds, 0, point[0])
          && spans(bounds, 1, point[1])
          && Cellwise.valueAt(patch, point) == 1
          && Cellwise.valueAt(inside, point) == 1;
    }

    boolean isOfCells() {
      return Cellwise.unwrap(patch.and(inside)).mentions(Gridded.class::isInstance);
    }
  }

  private final List<FieldView> views;
  private final MapAxes axes;
  private final int side;

  /** The views are of one series. {@code panels} is how many maps share the figure. */
  MapPanel(List<FieldView> views, Frame frame, Labels labels, int panels) {
    this.views = views;
    axes = MapAxes.of(frame, boundsOf(views.stream().map(view -> view.field().site())), labels);
    side = panels > 2 ? PIXELS / 2 : PIXELS;
  }

  static Shape.Box boundsOf(Stream<Site> sites) {
    return sites
        .map(site -> site.shape().bounds().orElseThrow())
        .reduce((a, b) -> new Shape.Combined(true, a, b).bounds().orElseThrow())
        .orElseThrow();
  }

  private static boolean spans(Shape.Box box, int axis, double coordinate) {
    return coordinate >= box.low().get(axis) && coordinate <= box.high().get(axis);
  }

  Panel panel(String caption, String quantity, Evaluator evaluator) {
    List<Layer> layers = new ArrayList<>(List.of(pixels(quantity)));
    List<Region> patches =
        views.stream().map(view -> Region.of(view.field().site().shape(), Term.ONE)).toList();
    border(patches, mask(patches)).ifPresent(line -> layers.add(line.curve("", Colours.NEUTRAL)));
    Map<String, List<Region>> zones = new LinkedHashMap<>();
    for (FieldView view : views) {
      view.zones(evaluator)
          .forEach(
              (name, inside) ->
                  zones
                      .computeIfAbsent(name, key -> new ArrayList<>())
                      .add(Region.of(view.field().site().shape(), inside)));
    }
    List<String> declared =
        evaluator.model().all(Declaration.Zone.class).stream()
            .map(zone -> zone.name().id())
            .toList();
    zones.forEach(
        (name, regions) -> {
          int number = declared.indexOf(name);
          PixelMask mask = mask(regions);
          int colour = number < ZONE_COLOURS.size() ? ZONE_COLOURS.get(number) : number;
          layers.add(
              border(regions, mask)
                  .<Layer>map(line -> line.curve(name, colour))
                  .orElseGet(() -> new Figure.Hatching(mask.hatching(number).curve(name, colour))));
        });
    return axes.panel(caption, layers);
  }

  private Figure.Pixels pixels(String quantity) {
    FieldView first = views.get(0);
    boolean ofGrids = first.field().isOfGrids();
    Lattice pixels = axes.pixels(ofGrids ? DETAIL_OF_GRIDS * side : side);
    double[][] values =
        Parallel.map(pixels.count(1), row -> row(pixels, row)).toArray(double[][]::new);
    if (first.logical()) {
      Arrays.stream(values).forEach(row -> Arrays.setAll(row, i -> truth(row[i])));
      return new Figure.Pixels(first.series().name(), Figure.Shading.TRUTH, values);
    }
    return ofGrids && areCodes(values)
        ? new Figure.Pixels(first.series().name(), Figure.Shading.CLASSES, values)
        : new Figure.Pixels(quantity, Figure.Shading.RAMP, values);
  }

  /** A polynomial through the jump of a condition passes one half where the condition changes. */
  private static double truth(double value) {
    return Double.isNaN(value) ? value : value > 0.5 ? 1 : 0;
  }

  private double[] row(Lattice pixels, int row) {
    Request.check();
    double y = pixels.middle(1, row);
    double[] values = new double[pixels.count(0)];
    Arrays.fill(values, Double.NaN);
    for (FieldView view : views) {
      Shape.Box box = view.field().site().shape().bounds().orElseThrow();
      if (spans(box, 1, y)) {
        ToDoubleFunction<double[]> reader = view.field().reader();
        int last = pixels.index(0, box.high().get(0));
        for (int i = pixels.index(0, box.low().get(0)); i <= last; i++) {
          if (Double.isNaN(values[i])) {
            values[i] = reader.applyAsDouble(new double[] {pixels.middle(0, i), y, 0}) + 0.0;
          }
        }
      }
    }
    return values;
  }

  private static boolean areCodes(double[][] values) {
    Set<Double> codes = new HashSet<>();
    return Arrays.stream(values)
        .flatMapToDouble(Arrays::stream)
        .filter(value -> !Double.isNaN(value))
        .allMatch(
            value ->
                value == Math.rint(value) && (!codes.add(value) || codes.size() <= MAX_CLASSES));
  }

  private PixelMask mask(List<Region> regions) {
    return new PixelMask(
        axes.pixels(side),
        y -> {
          List<Region> near = regions.stream().filter(one -> spans(one.bounds(), 1, y)).toList();
          return point -> holds(near, point);
        });
  }

  private static boolean holds(List<Region> regions, double[] point) {
    for (Region region : regions) {
      if (region.holds(point)) {
        return true;
      }
    }
    return false;
  }

  /** Empty if it has too many pieces to draw. */
  private Optional<Polyline> border(List<Region> regions, PixelMask mask) {
    return mask.border()
        .map(
            steps ->
                regions.stream().anyMatch(Region::isOfCells)
                    ? steps
                    : MarchingSquares.of(
                            axes.across(),
                            axes.up(),
                            OUTLINE_CELLS * side / PIXELS,
                            places ->
                                places.stream()
                                    .map(at -> holds(regions, Arrays.copyOf(at, 3)))
                                    .map(MarchingSquares.Side::of)
                                    .toList())
                        .border());
  }
}
