package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.ecotone.figure.GeoGrid;
import org.ecotone.figure.Scale;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.data.grid.Grids;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.CellMeans;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.CellWindow;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.query.SampledField;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/**
 * The cells of a grid that is to be written, and where they lie in the frame.
 *
 * @param transform from the layout's coordinates to the frame
 */
record OutputCells(GridLayout layout, Transform transform, Optional<CoordinateSystem> system) {
  /** Each band of so many cells takes 200 MB, and as much again while it is made. */
  static final long MAX_VALUES = 25_000_000;

  /** With no size given, the longer side gets from this many cells to two and a half times more. */
  private static final int FITTING_CELLS = 200;

  /** A box is followed through a transform at the corners of so many parts along each side. */
  private static final int PARTS = 64;

  /** An edge that passes a line by less than this share of a cell needs no further cell. */
  private static final double SLACK = CellMeans.SLIVER;

  /** The same for curved cells, whose edges are followed by chords. */
  private static final double CURVED_SLACK = 1e-3;

  /** In metres, on a sphere of the Earth's mean radius. */
  private static final double DEGREE = 111_195;

  private static final double POLE = 90;

  /** Two systems that put a grid within this share of a cell of each other are one for it. */
  private static final double SAME_PLACE = 1e-2;

  /** Some whole columns and rows, which may reach beyond the layout. */
  private record Block(double column, double row, double columns, double rows) {
    /** Those that a range of indices enters by more than {@code slack}. */
    static Block around(Shape.Box span, double slack) {
      double west = Math.floor(span.low().get(0) + slack);
      double south = Math.floor(span.low().get(1) + slack);
      return new Block(
          west,
          south,
          Math.max(1, Math.ceil(span.high().get(0) - slack) - west),
          Math.max(1, Math.ceil(span.high().get(1) - slack) - south));
    }

    Block overlap(Block other) {
      double west = Math.max(column, other.column);
      double south = Math.max(row, other.row);
      return new Block(
          west,
          south,
          Math.min(column + columns, other.column + other.columns) - west,
          Math.min(row + rows, other.row + other.rows) - south);
    }

    Block hull(Block other) {
      double west = Math.min(column, other.column);
      double south = Math.min(row, other.row);
      return new Block(
          west,
          south,
          Math.max(column + columns, other.column + other.columns) - west,
          Math.max(row + rows, other.row + other.rows) - south);
    }
  }

  /**
   * The cells of a file, continued over all of some sites. They are the whole file's, so that the
   * two can be laid on each other in a GIS, unless that is large or lies elsewhere.
   */
  static OutputCells of(Raster grid, Frame frame, List<Site> sites) {
    Optional<CoordinateSystem> system = Grids.system(grid).or(() -> assumedSystem(grid, frame));
    GridLayout layout = grid.header().layout();
    OutputCells own = new OutputCells(layout, grid.transform(), system);
    Block needed =
        sites.stream()
            .map(site -> own.tightlyCovering(site.shape()))
            .reduce(Block::hull)
            .orElseThrow();
    Block both = needed.hull(new Block(0, 0, layout.columns(), layout.rows()));
    return own.cropped(both.columns() * both.rows() <= Raster.SMALL ? both : needed);
  }

  private static Optional<CoordinateSystem> systemOf(Frame frame) {
    return frame
        .system()
        .or(() -> Optional.of(CoordinateSystem.wgs84()).filter(unused -> frame.isPlaced()));
  }

  /** For a file that states none: the frame's, if the model has taken its coordinates for those. */
  private static Optional<CoordinateSystem> assumedSystem(Raster grid, Frame frame) {
    GridLayout layout = grid.header().layout();
    OutputCells taken = new OutputCells(layout, grid.transform(), Optional.empty());
    OutputCells named = new OutputCells(layout, frame.fromSystem(), Optional.empty());
    double[] middle = {layout.columns() / 2.0, layout.rows() / 2.0};
    double[] place = taken.inFrame(middle[0], middle[1]);
    double gap = Vectors.norm(Vectors.sum(named.indices(place[0], place[1]), -1, middle));
    return systemOf(frame).filter(unused -> gap < SAME_PLACE);
  }

  /** Square cells in the frame's system or in degrees, with lines at multiples of their size. */
  static OutputCells of(Frame frame, OptionalDouble metres, Shape.Box box) {
    boolean inDegrees = frame.system().isEmpty() && frame.isPlaced();
    double unit = inDegrees ? DEGREE : frame.system().map(CoordinateSystem::unit).orElse(1.0);
    Optional<CoordinateSystem> system = systemOf(frame);
    DoubleFunction<OutputCells> sized =
        size ->
            new OutputCells(GridLayout.upright(1, 1, 0, 0, size, size), frame.fromSystem(), system);
    double size =
        metres.isPresent()
            ? metres.getAsDouble() / unit
            : Scale.roundBelow(sized.apply(1).indices(box).longestSide() / FITTING_CELLS);
    OutputCells endless = sized.apply(size);
    return endless.cropped(endless.covering(box));
  }

  /** The area of a cell at the middle of a box, in the frame; infinite if it has no place there. */
  static double cellArea(Raster grid, Shape.Box box) {
    OutputCells cells = new OutputCells(grid.header().layout(), grid.transform(), Optional.empty());
    double[] at =
        cells.indices(box.low().get(0) + box.length(0) / 2, box.low().get(1) + box.length(1) / 2);
    double[] corner = cells.inFrame(at[0], at[1]);
    double[] across = Vectors.sum(cells.inFrame(at[0] + 1, at[1]), -1, corner);
    double[] up = Vectors.sum(cells.inFrame(at[0], at[1] + 1), -1, corner);
    double area = Math.abs(across[0] * up[1] - across[1] * up[0]);
    return area > 0 ? area : Double.POSITIVE_INFINITY;
  }

  /** The point of the frame so many columns and rows from the first corner. */
  double[] inFrame(double column, double row) {
    double[] own = layout.point(column, row);
    return transform.toFrame(own[0], own[1]);
  }

  /** The inverse of that. */
  double[] indices(double x, double y) {
    double[] own = transform.fromFrame(x, y);
    if (isRound()) {
      double middle = layout.point(layout.columns() / 2.0, 0)[0];
      own[0] = middle + Math.IEEEremainder(own[0] - middle, 4 * quarterTurn());
    }
    return layout.indices(own[0], own[1]);
  }

  /** Whether its rows are parallels that the frame bends, so that they may go round a pole. */
  private boolean isRound() {
    return !isAligned()
        && !layout.isTurned()
        && system.filter(CoordinateSystem::isGeographic).isPresent();
  }

  private double quarterTurn() {
    return POLE / system.orElseThrow().unit();
  }

  private boolean isAligned() {
    return transform.keepsAxes() && GeoGrid.isUpright(layout);
  }

  /** The columns and rows between which a box of the frame lies. */
  private Shape.Box indices(Shape.Box box) {
    int parts = isAligned() ? 1 : PARTS;
    List<double[]> points = new ArrayList<>();
    for (int k = 0; k < (parts + 1) * (parts + 1); k++) {
      int row = k / (parts + 1);
      points.add(
          indices(
              box.low().get(0) + box.length(0) * (k % (parts + 1)) / parts,
              box.low().get(1) + box.length(1) * row / parts));
    }
    points.addAll(polesIn(box));
    List<DoubleSummaryStatistics> ranges =
        Stream.of(0, 1)
            .map(
                axis ->
                    points.stream()
                        .mapToDouble(at -> at[axis])
                        .filter(Double::isFinite)
                        .summaryStatistics())
            .toList();
    return new Shape.Box(
        ranges.stream().map(DoubleSummaryStatistics::getMin).toList(),
        ranges.stream().map(DoubleSummaryStatistics::getMax).toList());
  }

  /** A pole is a whole row of a grid in degrees, which no sample of the box need come near. */
  private List<double[]> polesIn(Shape.Box box) {
    List<double[]> ends = new ArrayList<>();
    if (isRound()) {
      double quarter = quarterTurn();
      double middle = layout.point(Math.floorDiv(layout.columns(), 2), 0)[0];
      for (double latitude : List.of(-quarter, quarter)) {
        if (Cellwise.valueAt(box.contains(), transform.toFrame(0, latitude)) == 1) {
          ends.add(layout.indices(middle - 2 * quarter, latitude));
          ends.add(layout.indices(middle + 2 * quarter, latitude));
        }
      }
    }
    return ends;
  }

  private Block covering(Shape.Box box) {
    Shape.Box span = indices(box);
    if (!(span.length(0) > 0 && span.length(1) > 0)) {
      throw Failure.invalid(
          null,
          "The patch has no place in the coordinates of the grid.",
          "Give a size, as in `{ cell = 30 }`.");
    }
    // A curved side may bulge between the points at which it was read.
    Block block = Block.around(span, isAligned() ? SLACK : -span.longestSide() / (PARTS * PARTS));
    List<double[]> pole = polesIn(box);
    if (pole.isEmpty()) {
      return block;
    }
    double[] west = pole.get(0);
    double otherPole = layout.indices(0, 0)[1] * 2 - west[1];
    return block.overlap(
        Block.around(
            new Shape.Box(
                List.of(west[0], Math.min(west[1], otherPole)),
                List.of(pole.get(1)[0], Math.max(west[1], otherPole))),
            SLACK));
  }

  /** Where the cells are turned or curved, a shape needs fewer of them than its box does. */
  private Block tightlyCovering(Shape shape) {
    Shape.Box box = shape.bounds().orElseThrow();
    Block loose = covering(box);
    if (isAligned() || !polesIn(box).isEmpty()) {
      return loose;
    }
    DoubleSummaryStatistics columns = new DoubleSummaryStatistics();
    DoubleSummaryStatistics rows = new DoubleSummaryStatistics();
    for (Border line : Border.of(shape)) {
      if (!(line instanceof Border.Segment segment)) {
        return loose;
      }
      follow(
          segment,
          at -> {
            columns.accept(at[0]);
            rows.accept(at[1]);
          });
    }
    Shape.Box span =
        new Shape.Box(
            List.of(columns.getMin(), rows.getMin()), List.of(columns.getMax(), rows.getMax()));
    Block tight = Block.around(span, CURVED_SLACK);
    return tight.columns() * tight.rows() < loose.columns() * loose.rows() ? tight : loose;
  }

  /** Gives the indices of points along a line, about one to a cell. */
  private void follow(Border.Segment line, Consumer<double[]> visitor) {
    double[] from = indices(line.x1(), line.y1());
    double[] to = indices(line.x2(), line.y2());
    visitor.accept(from);
    visitor.accept(to);
    int steps = (int) Math.min(PARTS * PARTS, Vectors.norm(Vectors.sum(to, -1, from)));
    for (int k = 1; k < steps; k++) {
      visitor.accept(
          indices(
              line.x1() + (line.x2() - line.x1()) * k / steps,
              line.y1() + (line.y2() - line.y1()) * k / steps));
    }
  }

  private OutputCells cropped(Block block) {
    requireRoom(block.columns(), block.rows(), 1);
    double[] corner = layout.point(block.column(), block.row());
    return new OutputCells(
        new GridLayout(
            (int) block.columns(),
            (int) block.rows(),
            corner[0],
            corner[1],
            layout.width(),
            layout.height(),
            layout.xPerRow(),
            layout.yPerColumn()),
        transform,
        system);
  }

  static void requireRoom(double columns, double rows, int bands) {
    if (!(columns * rows * bands <= MAX_VALUES)) {
      throw Failure.limit(
          null,
          "This grid would have "
              + Digits.brief(columns)
              + " by "
              + Digits.brief(rows)
              + " cells"
              + (bands > 1 ? " in each of " + bands + " bands" : "")
              + ", but one that is written holds at most "
              + MAX_VALUES
              + " values.",
          "Use larger cells, as in `{ cell = … }`.");
    }
  }

  /** The cells that a site may cover. */
  CellWindow window(Site site) {
    Block block = covering(site.shape().bounds().orElseThrow());
    int column = (int) Math.max(0, Math.min(layout.columns() - 1, block.column()));
    int row = (int) Math.max(0, Math.min(layout.rows() - 1, block.row()));
    return new CellWindow(
        column,
        row,
        (int) Math.max(1, Math.min(layout.columns(), block.column() + block.columns()) - column),
        (int) Math.max(1, Math.min(layout.rows(), block.row() + block.rows()) - row));
  }

  /** A field's means on the {@link #window} of its site. */
  CellMeans means(SampledField field) {
    CellWindow window = window(field.site());
    double[] xs = Lattice.even(window.column(), 1, window.columns());
    double[] ys = Lattice.even(window.row(), 1, window.rows());
    if (!isAligned()) {
      return field.means(Lattice.of(xs, ys), new FromIndices(this));
    }
    double column = xs[xs.length / 2];
    double row = ys[ys.length / 2];
    return field.means(
        Lattice.of(
            Arrays.stream(xs).map(i -> inFrame(i, row)[0]).toArray(),
            Arrays.stream(ys).map(j -> inFrame(column, j)[1]).toArray()));
  }

  /** From columns and rows to the frame. */
  private record FromIndices(OutputCells cells) implements Transform {
    @Override
    public double[] toFrame(double x, double y) {
      return cells.inFrame(x, y);
    }

    @Override
    public double[] fromFrame(double x, double y) {
      return cells.indices(x, y);
    }

    @Override
    public boolean keepsAxes() {
      return cells.isAligned();
    }

    @Override
    public boolean isAffine() {
      return cells.transform().isAffine();
    }

    @Override
    public OptionalDouble turn() {
      return cells.isRound()
          ? OptionalDouble.of(4 * cells.quarterTurn() / cells.layout().width())
          : OptionalDouble.empty();
    }

    @Override
    public Metric metric() {
      return cells.transform().metric();
    }
  }
}
