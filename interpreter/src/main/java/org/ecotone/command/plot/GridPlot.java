package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.command.Session;
import org.ecotone.figure.GeoGrid;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value;
import org.ecotone.numerics.mesh.CellMeans;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.query.FieldMeans;
import org.ecotone.query.QueryContext;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Span;

/** Makes the grid that {@code plot … to "f.tif"} stands for, with a band for each series. */
final class GridPlot {
  /**
   * Cells of two grids whose areas differ by less than this share are alike, and the first wins.
   */
  private static final double AS_FINE = 1e-3;

  /** The kinds of file that hold a grid. */
  enum Format {
    GEOTIFF,
    ASCII;

    static Optional<Format> of(String file) {
      String name = file.toLowerCase(Locale.ROOT);
      return name.endsWith(".asc")
          ? Optional.of(ASCII)
          : name.endsWith(".tif") || name.endsWith(".tiff")
              ? Optional.of(GEOTIFF)
              : Optional.empty();
    }
  }

  /** A series as a formula. */
  private record Item(Series series, boolean logical, FieldMeans means) {}

  private record Computed(Item item, List<BandValues.Part> parts) {}

  private final Session session;
  private final ModelMaps maps;
  private final Labels labels;
  private final Format format;
  private final Span span;

  GridPlot(Session session, ModelMaps maps, Labels labels, Format format, Span span) {
    this.session = session;
    this.maps = maps;
    this.labels = labels;
    this.format = format;
    this.span = span;
  }

  /** {@code cell} is the side of a cell in the units of x and y, if the command gives one. */
  PlacedGrid grid(List<Series> series, OptionalDouble cell) {
    for (double accuracy : Passes.forNumbers(session)) {
      Rounding rounding = Rounding.unmoved();
      QueryContext query = Passes.at(session, accuracy, rounding);
      List<Item> items = items(query, series);
      List<Site> sites =
          items.stream().flatMap(item -> item.means().sites().stream()).distinct().toList();
      Shape.Box box = MapPanel.boundsOf(sites.stream());
      OutputCells cells = cells(query, items, sites, cell);
      List<GeoGrid.Band> bands = bands(items, cells);
      // An answer inside a formula loses its error there, so it is moved by that error.
      if (!rounding.lostErrors()
          || agree(
              bands,
              bands(items(Passes.at(session, accuracy, Rounding.upwards()), series), cells))) {
        session.report(query.remarks());
        return new PlacedGrid(cells, bands, maps.frame().orElse(Frame.LOCAL), box, labels);
      }
    }
    throw Failure.noAnswer(
        span,
        "This grid cannot be made: it is built on an answer whose error would show in its cells.",
        "Try `show` on the numbers in it, or a looser tolerance.");
  }

  private boolean agree(List<GeoGrid.Band> bands, List<GeoGrid.Band> moved) {
    for (int band = 0; band < bands.size(); band++) {
      double[] values = bands.get(band).values();
      double[] others = moved.get(band).values();
      double peak = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
      double allowed = Math.max(session.tolerance(), FieldMeans.FINEST) * peak;
      if (IntStream.range(0, values.length)
          .anyMatch(i -> Math.abs(values[i] - others[i]) > allowed)) {
        return false;
      }
    }
    return true;
  }

  private List<Item> items(QueryContext query, List<Series> series) {
    return series.stream().map(one -> about(one, () -> item(query, one))).toList();
  }

  private static <T> T about(Series series, Supplier<T> work) {
    try {
      return work.get();
    } catch (Failure failure) {
      Failure placed = failure.at(series.expr().span());
      throw series.variant().isEmpty() ? placed : placed.when(series.variant());
    }
  }

  private static Item item(QueryContext query, Series series) {
    Evaluator evaluator = query.evaluator();
    Context context = series.context();
    if (Axis.SPACE.stream().anyMatch(context.axes()::containsKey)) {
      throw noMap("`with` fixes a coordinate of this", "Leave x and y free.");
    } else if (!(evaluator.operands().resolved(evaluator.evaluate(series.expr(), context), context)
        instanceof Value.Field)) {
      throw noMap(
          "this does not vary with place", "For single numbers, use `table … to \"f.csv\"`.");
    }
    Value.Field field = series.field(evaluator);
    FieldMeans means =
        new FieldMeans(query, field.term(), context.everywhere(), series.expr().span());
    for (Site site : means.sites()) {
      if (site.dimension() != 2) {
        throw noMap(
            "`"
                + site.patch()
                + "` has "
                + site.dimension()
                + (site.dimension() == 1 ? " dimension" : " dimensions"),
            "Plot it to a file that ends in .svg or .png.");
      }
    }
    return new Item(series, field.logical(), means);
  }

  private static Failure noMap(String reason, String hint) {
    return Failure.invalid(null, "A grid holds a map in the plane, but " + reason + ".", hint);
  }

  private OutputCells cells(
      QueryContext query, List<Item> items, List<Site> sites, OptionalDouble cell) {
    Shape.Box box = MapPanel.boundsOf(sites.stream());
    Frame frame = maps.frame().orElse(Frame.LOCAL);
    Optional<Raster> finest = cell.isPresent() ? Optional.empty() : finest(query, items, box);
    OutputCells cells =
        finest
            .map(grid -> OutputCells.of(grid, frame, sites))
            .orElseGet(() -> OutputCells.of(frame, cell, box));
    GridLayout layout = cells.layout();
    OutputCells.requireRoom(layout.columns(), layout.rows(), items.size());
    if (format == Format.ASCII && !GeoGrid.isUpright(layout)) {
      throw Failure.invalid(
          span,
          "The model's finest grid is turned, which a .asc file cannot say.",
          "Write a .tif, or give a size, as in `{ cell = 30 }`.");
    }
    return cells;
  }

  private Optional<Raster> finest(QueryContext query, List<Item> items, Shape.Box box) {
    Stream<Term> terms =
        items.stream().flatMap(item -> item.means().terms(item.series().context()));
    return maps.grids(terms, query.evaluator(), items.get(0).series().context()).stream()
        .filter(grid -> Double.isFinite(OutputCells.cellArea(grid, box)))
        .reduce(
            (first, other) ->
                OutputCells.cellArea(other, box) < (1 - AS_FINE) * OutputCells.cellArea(first, box)
                    ? other
                    : first);
  }

  private List<GeoGrid.Band> bands(List<Item> items, OutputCells cells) {
    Map<String, List<Item>> byVariant =
        items.stream()
            .collect(
                Collectors.groupingBy(
                    item -> item.series().variant(), LinkedHashMap::new, Collectors.toList()));
    if (byVariant.size() > 1 || !liesApart(items)) {
      requireBands();
    }
    List<GeoGrid.Band> bands = new ArrayList<>();
    for (List<Item> together : byVariant.values()) {
      List<Computed> computed = together.stream().map(item -> computed(item, cells)).toList();
      Optional<GeoGrid.Band> joined =
          together.size() > 1 && liesApart(together) ? band(computed, cells) : Optional.empty();
      if (joined.isPresent()) {
        bands.add(joined.get());
      } else {
        computed.forEach(
            one -> bands.add(band(List.of(one), cells).orElseThrow(() -> overlap(one.item()))));
      }
    }
    if (bands.size() > 1) {
      requireBands();
    }
    return bands;
  }

  private void requireBands() {
    if (format == Format.ASCII) {
      throw Failure.invalid(
          span,
          "A .asc file holds one map, but this makes several.",
          "Write a .tif, which takes a band for each, or plot them one by one.");
    }
  }

  /** Whether no two of them are on the same site. */
  private static boolean liesApart(List<Item> items) {
    Set<Site> seen = new HashSet<>();
    return items.stream().flatMap(item -> item.means().sites().stream()).allMatch(seen::add);
  }

  private static Computed computed(Item item, OutputCells cells) {
    List<CellMeans> means = about(item.series(), () -> item.means().on(cells::means));
    if (means.stream()
        .flatMapToDouble(site -> Arrays.stream(site.shares()))
        .allMatch(share -> share == 0)) {
      throw Failure.invalid(
          item.series().expr().span(),
          "The patch covers less than a millionth of any cell, so the grid would hold only NODATA.",
          "Use smaller cells, as in `{ cell = … }`.");
    }
    return new Computed(
        item,
        IntStream.range(0, means.size())
            .mapToObj(
                i -> new BandValues.Part(cells.window(item.means().sites().get(i)), means.get(i)))
            .toList());
  }

  /** Empty if some place would have two values. */
  private static Optional<GeoGrid.Band> band(List<Computed> computed, OutputCells cells) {
    BandValues values =
        new BandValues(
            cells.layout(), computed.stream().flatMap(one -> one.parts().stream()).toList());
    Item first = computed.get(0).item();
    if (values.overlaps()) {
      return Optional.empty();
    }
    String variant = first.series().variant();
    String label =
        computed.stream().map(one -> one.item().series().name()).collect(Collectors.joining(", "))
            + (variant.isEmpty() ? "" : ", " + variant);
    return Optional.of(
        new GeoGrid.Band(
            label, values.values(computed.stream().allMatch(one -> one.item().logical()))));
  }

  private static Failure overlap(Item item) {
    return Failure.invalid(
        item.series().expr().span(),
        "The patches of this map overlap, so a cell would have several values.",
        "Pick members, as in `u[1], u[2]`, or move them apart with `shift`.");
  }
}
