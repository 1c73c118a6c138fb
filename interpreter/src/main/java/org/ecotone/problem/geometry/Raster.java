package org.ecotone.problem.geometry;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * A grid of values, constant in each cell, or a window of one. A large grid holds no values itself:
 * its windows are read from the file when a patch or a point needs them.
 */
public final class Raster implements Gridded {
  /** A grid that covers this share of a patch is probably too small, rather than misplaced. */
  private static final double MERELY_SMALL = 0.1;

  /** A grid of at most so many cells is read at once, which takes about a tenth of a second. */
  public static final int SMALL = 2_000_000;

  /** Equal rasters are one object, so the keys that hold them are compared without reading them. */
  private static final Cache.Kind<Raster> IN_USE = new Cache.Kind<>(Raster::bytes);

  private static final Cache.Kind<Raster> WINDOWS = new Cache.Kind<>(Raster::bytes);

  /** What a window was cut from, and the bounds of the patch that reads it, if one does. */
  private record Part(Raster whole, CellWindow window, Optional<Shape.Box> patch) {}

  private final GridHeader header;
  private final Transform transform;
  private final Placement placement;

  /** Exactly one of these two is null. */
  private final @Nullable CellValues values;

  private final @Nullable CellReader reader;
  private final @Nullable Part part;
  private final int hash;

  private Raster(
      GridHeader header,
      Transform transform,
      Placement placement,
      @Nullable CellValues values,
      @Nullable CellReader reader,
      @Nullable Part part) {
    this.header = header;
    this.transform = transform;
    this.placement = placement;
    this.values = values;
    this.reader = reader;
    this.part = part;
    hash = Objects.hash(header.name(), placement, values, reader);
  }

  /** A grid whose values are at hand. */
  public static Raster of(GridHeader header, Transform transform, CellValues values) {
    Raster fresh =
        new Raster(header, transform, Placement.of(header, transform), values, null, null);
    return Request.cached(IN_USE, List.of(fresh), () -> fresh);
  }

  /** A grid that is read in windows. */
  public static Raster of(GridHeader header, Transform transform, CellReader reader) {
    return new Raster(header, transform, Placement.of(header, transform), null, reader, null);
  }

  /** The whole file's cells, in its own coordinates. */
  public GridHeader header() {
    return header;
  }

  /** From those coordinates to the frame. */
  public Transform transform() {
    return transform;
  }

  public long bytes() {
    return values == null ? 0 : values.bytes();
  }

  /** The box round its cells in the frame. */
  public Shape.Box bounds() {
    return placement.bounds();
  }

  Placement placement() {
    return placement;
  }

  /** Whether to go through all its cells may be slow, or lead beyond the frame's projection. */
  boolean needsWindow() {
    return part == null && (values == null || !placement.isAligned());
  }

  @Override
  public List<Raster> rasters() {
    return List.of(this);
  }

  private Raster whole() {
    return part == null ? this : part.whole();
  }

  /** With a margin of one cell, so that rounding cannot put a point of the box outside. */
  private CellWindow windowFor(Shape.Box box) {
    return placement.covering(box).widened(1, placement.whole());
  }

  @Override
  public Raster within(Shape.Box window) {
    return whole().crop(whole().windowFor(window));
  }

  private Raster crop(CellWindow window) {
    return Request.cached(
        WINDOWS,
        List.of(this, window),
        () ->
            new Raster(
                header,
                transform,
                placement.crop(window),
                read(window),
                null,
                new Part(this, window, Optional.empty())));
  }

  private CellValues read(CellWindow window) {
    if (reader == null) {
      return Objects.requireNonNull(values).crop(window);
    }
    CellValues.requireRoom(
        "The part of `" + header.name() + "` that is needed",
        window.columns(),
        window.rows(),
        "Use a smaller patch, as in `park and cells(…)`, or resample the grid coarser.");
    return reader.read(window);
  }

  @Override
  public Raster on(Shape patch) {
    return Request.cached(WINDOWS, List.of(whole(), patch), () -> whole().readBy(patch));
  }

  private Raster readBy(Shape patch) {
    Shape.Box box = patch.bounds().orElseThrow();
    CellWindow window = windowFor(box);
    Raster plain = crop(window);
    Placement cells = plain.placement;
    CellValues seen = Objects.requireNonNull(plain.values);
    if (seen.hasGaps() && patch.dimension() == 2) {
      // To clip a grid to an outline, a GIS also crops the rows and columns that the edge cuts.
      CellWindow limit = placement.whole();
      if (plain.covers(Boxes.middle(box))
          && !Boxes.samples(box, 1).stream().allMatch(plain::covers)) {
        limit = new CellWindow(-1, -1, limit.columns() + 2, limit.rows() + 2);
        window = window.widened(1, limit);
        cells = placement.crop(window);
        seen = readPadded(window);
      }
      seen = mended(seen, CutCells.withoutData(cells, seen, patch), window, limit);
    }
    return new Raster(
        header, transform, cells, seen, null, new Part(this, window, Optional.of(box)));
  }

  private boolean covers(double[] point) {
    return placement.cell(point[0], point[1]) != Placement.OUTSIDE;
  }

  private CellValues mended(
      CellValues seen, List<CutCells.Cut> cuts, CellWindow window, CellWindow limit) {
    if (cuts.isEmpty()) {
      return seen;
    }
    CellWindow wide = window.widened(NearestData.REACH, limit);
    NearestData nearest =
        new NearestData(placement.crop(wide), wide.equals(window) ? seen : readPadded(wide));
    CellValues.Builder mended = seen.copy(new CellWindow(0, 0, window.columns(), window.rows()));
    for (CutCells.Cut cut : cuts) {
      mended.set(cut.column(), cut.row(), nearest.to(cut.u(), cut.v()));
    }
    return mended.build();
  }

  /** Of a window that may reach beyond the grid, where there is no data. */
  private CellValues readPadded(CellWindow window) {
    CellWindow held = window.widened(0, placement.whole());
    return read(held)
        .crop(
            new CellWindow(
                window.column() - held.column(),
                window.row() - held.row(),
                window.columns(),
                window.rows()));
  }

  private Raster around(double[] point) {
    return within(Boxes.of(point[0], point[1], point[0], point[1]));
  }

  @Override
  public double valueIfAny(double[] point) {
    if (values == null) {
      // No solver comes here, since it reads a grid on its patch. A fault of the file must not
      // pass for NODATA, so this alone may throw.
      return around(point).valueIfAny(point);
    }
    int cell = placement.cell(point[0], point[1]);
    return cell == Placement.OUTSIDE ? Double.NaN : values.get(cell);
  }

  @Override
  public double at(double[] point) {
    if (needsWindow()) {
      return around(point).at(point);
    }
    double value = valueIfAny(point);
    if (!Double.isNaN(value)) {
      return value;
    }
    int cell = placement.cell(point[0], point[1]);
    if (cell == Placement.OUTSIDE) {
      Raster near = around(point);
      if (!near.covers(point)) {
        throw offTheGrid(point);
      }
      return near.at(point);
    }
    CellWindow window = part == null ? placement.whole() : part.window();
    int column = window.column() + cell % window.columns();
    int row = window.row() + cell / window.columns();
    if (!whole().placement.whole().holds(column, row)) {
      throw offTheGrid(point);
    }
    throw Failure.invalid(
        null,
        "The grid `"
            + header.name()
            + "` has NODATA at "
            + Boxes.describe(point)
            + ": "
            + header.describe(column, row)
            + ".",
        "Give such cells a value with `fill`, or leave them out of the patch with `cells`.");
  }

  private Failure offTheGrid(double[] point) {
    Optional<Shape.Box> patch = part == null ? Optional.empty() : part.patch();
    Shape.Box covered = whole().bounds();
    String whereabouts =
        header.whereabouts(
            Boxes.middle(covered),
            patch.isPresent() ? "the patch around" : "the point at",
            patch.map(Boxes::middle).orElse(point));
    return Failure.invalid(
        null,
        "The point " + Boxes.describe(point) + " is off the grid `" + header.name() + "`.",
        "The grid covers "
            + Boxes.describe(covered)
            + patch.map(box -> ", and the patch " + Boxes.describe(box)).orElse("")
            + (whereabouts.isEmpty() ? "." : ". " + whereabouts)
            + (patch.filter(box -> Boxes.shareCovered(box, covered) >= MERELY_SMALL).isPresent()
                ? " Cut the patch down with `and cells(…)`, or give the rest a value with `fill`."
                : ""));
  }

  @Override
  public Range range() {
    return values == null ? Range.ALL : values.range();
  }

  /** The lines between cells that differ. Off the grid is the same as NODATA. */
  @Override
  public List<Border> borders(Shape.Box window) {
    return values == null
        ? within(window).borders(window)
        : new CellEdges(placement, values::get, Double.NaN).within(window);
  }

  /** The lines between cells with and without data. */
  List<Border> bordersOfData(Shape.Box window) {
    CellValues held = values;
    return held == null
        ? within(window).bordersOfData(window)
        : new CellEdges(placement, cell -> Double.isNaN(held.get(cell)) ? 0 : 1, 0).within(window);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Raster that
            && hash == that.hash
            && header.equals(that.header)
            && placement.equals(that.placement)
            && Objects.equals(values, that.values)
            && Objects.equals(reader, that.reader)
            && Objects.equals(part, that.part));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return "raster(\""
        + header.name()
        + (header.band() == 1 ? "\")" : "\", " + header.band() + ")");
  }
}
