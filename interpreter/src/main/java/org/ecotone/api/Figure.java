package org.ecotone.api;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.ecotone.figure.Png;
import org.ecotone.figure.Svg;
import org.ecotone.figure.TerminalPlot;
import org.ecotone.syntax.Span;

/** A figure, ready to be drawn. */
public final class Figure implements Result {
  private final org.ecotone.figure.Figure figure;
  private final Engine engine;
  private final Span place;

  Figure(org.ecotone.figure.Figure figure, Engine engine, Span place) {
    this.figure = figure;
    this.engine = engine;
    this.place = place;
  }

  /** As SVG. Its ids start with the prefix, which must differ between the figures of one page. */
  public String svg(String prefix) {
    return engine.call(place, () -> Svg.of(figure, prefix));
  }

  public byte[] png() {
    return engine.call(
        place,
        () -> {
          ByteArrayOutputStream bytes = new ByteArrayOutputStream();
          try {
            Png.write(figure, bytes);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return bytes.toByteArray();
        });
  }

  /** As lines of characters for a terminal of so many columns, with or without colour codes. */
  public String text(int columns, boolean colour) {
    return engine.call(place, () -> TerminalPlot.draw(figure, columns, colour));
  }
}
