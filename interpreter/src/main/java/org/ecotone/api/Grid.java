package org.ecotone.api;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.ecotone.command.plot.PlacedGrid;
import org.ecotone.figure.AsciiGridWriter;
import org.ecotone.figure.GeoGrid;
import org.ecotone.figure.GeoTiffWriter;
import org.ecotone.syntax.Span;

/** A map on the cells of a grid, which a {@code plot} to a .tif or .asc file gives. */
public final class Grid implements Result {
  private interface Format {
    void write(GeoGrid grid, OutputStream out) throws IOException;
  }

  private final PlacedGrid placed;
  private final Engine engine;
  private final Span place;

  Grid(PlacedGrid placed, Engine engine, Span place) {
    this.placed = placed;
    this.engine = engine;
    this.place = place;
  }

  /** As a GeoTIFF file, with its place and its system. */
  public byte[] geoTiff() {
    return bytes(GeoTiffWriter::write);
  }

  /**
   * As an ESRI ASCII grid, whose system is the {@link #projection}. That format holds one band of
   * upright cells, which a {@code plot} to a .asc file always gives.
   */
  public byte[] ascii() {
    return bytes(AsciiGridWriter::write);
  }

  /** Its coordinate system as the text of a .prj file, if it has one. */
  public Optional<String> projection() {
    return placed.grid().system().map(GeoGrid.Reference::wkt);
  }

  /** A picture of its cells. */
  public Figure figure() {
    return new Figure(engine.call(place, placed::figure), engine, place);
  }

  private byte[] bytes(Format format) {
    return engine.call(
        place,
        () -> {
          ByteArrayOutputStream bytes = new ByteArrayOutputStream();
          try {
            format.write(placed.grid(), bytes);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return bytes.toByteArray();
        });
  }
}
