package org.ecotone.command.plot;

import org.ecotone.figure.Figure;

/** The points of a line, in order. NaN leaves a gap. */
public record Polyline(double[] x, double[] y) {
  Figure.Curve curve(String label, int colour) {
    return new Figure.Curve(label, colour, false, x, y);
  }
}
