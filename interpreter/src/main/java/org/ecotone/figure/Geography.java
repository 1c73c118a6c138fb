package org.ecotone.figure;

import java.util.OptionalDouble;

/**
 * Where a map lies on the Earth, or in the coordinates of its files.
 *
 * @param system the name of the coordinates; empty if they have none
 * @param metres the true length of a unit of the panel's axes, in the middle; empty if the files do
 *     not say what their unit is
 * @param trueAt where that length holds, as in "at 60°N"; empty if it does throughout
 */
public record Geography(Ruler x, Ruler y, String system, OptionalDouble metres, String trueAt) {
  /** A scale bar spans at most this share of its map. */
  private static final double BAR_SHARE = 0.3;

  private static final double METRES_PER_KM = 1000;

  /** A scale bar, with its length as a share of the map's width. */
  record Bar(double share, String label) {}

  /** The longest bar of 1, 2 or 5 times a power of ten that fits a map of this width. */
  Bar bar(Scale across) {
    double whole = (across.high() - across.low()) * metres.orElse(1);
    double length = Scale.roundBelow(BAR_SHARE * whole);
    boolean km = metres.isPresent() && length >= METRES_PER_KM;
    String unit = metres.isEmpty() ? "" : km ? " km" : " m";
    String label = Ruler.plain(km ? length / METRES_PER_KM : length) + unit + " " + trueAt;
    return new Bar(length / whole, label.strip());
  }
}
