package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.figure.GeoGrid;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.runtime.Parallel;

/** A grid that a {@code plot} has made, with its place in the model's frame. */
public final class PlacedGrid {
  /** More bands than this would each be too small to read. */
  private static final int MAX_PANELS = 16;

  private final OutputCells cells;
  private final GeoGrid grid;
  private final Frame frame;
  private final Shape.Box box;
  private final Labels labels;

  PlacedGrid(
      OutputCells cells, List<GeoGrid.Band> bands, Frame frame, Shape.Box box, Labels labels) {
    this.cells = cells;
    this.frame = frame;
    this.box = box;
    this.labels = labels;
    grid =
        new GeoGrid(
            cells.layout(),
            cells
                .system()
                .map(
                    system ->
                        new GeoGrid.Reference(system.wkt(), system.epsg(), system.isGeographic())),
            bands);
  }

  public GeoGrid grid() {
    return grid;
  }

  /** Maps of its first bands, cell by cell. */
  public Figure figure() {
    MapAxes axes = MapAxes.of(frame, box, labels);
    List<GeoGrid.Band> bands = grid.bands();
    Lattice pixels = axes.pixels(bands.size() > 2 ? MapPanel.PIXELS / 2 : MapPanel.PIXELS);
    List<int[]> places = Parallel.map(pixels.count(1), row -> cellsAlong(pixels, row));
    List<Panel> panels = new ArrayList<>();
    for (GeoGrid.Band band : bands.subList(0, Math.min(MAX_PANELS, bands.size()))) {
      double[][] values =
          places.stream()
              .map(
                  row ->
                      Arrays.stream(row)
                          .mapToDouble(cell -> cell < 0 ? Double.NaN : band.values()[cell])
                          .toArray())
              .toArray(double[][]::new);
      Layer layer =
          new Figure.Pixels(bands.size() > 1 ? "" : band.label(), Figure.Shading.RAMP, values);
      panels.add(axes.panel(bands.size() > 1 ? band.label() : "", List.of(layer)));
    }
    return new Figure(labels.title(), panels);
  }

  /** The index of the cell under each pixel of a row, or −1 off the grid. */
  private int[] cellsAlong(Lattice pixels, int row) {
    GridLayout layout = cells.layout();
    return IntStream.range(0, pixels.count(0))
        .mapToObj(i -> cells.indices(pixels.middle(0, i), pixels.middle(1, row)))
        .mapToInt(
            at ->
                at[0] >= 0 && at[0] < layout.columns() && at[1] >= 0 && at[1] < layout.rows()
                    ? ((int) at[1]) * layout.columns() + (int) at[0]
                    : -1)
        .toArray();
  }
}
