package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.problem.geometry.Breakpoints;
import org.jspecify.annotations.Nullable;

/**
 * One axis cut into cells. A mirrored axis holds only its lower half; its last break is the mirror.
 *
 * @param breaks the cell edges, ascending
 * @param anchors those breaks that the model fixes: the ends, and every jump
 */
public record Partition(double[] breaks, double[] anchors, boolean mirrored) {
  /**
   * No cell narrower than this share of the axis is cut, so that refining at a singularity ends.
   */
  private static final double LEAST_WIDTH = 1e-10;

  /** Nor one of fewer units in the last place, since its nodes would run together. */
  private static final double LEAST_ULPS = 1e3;

  /** A break that is nearer to another than this share of its own cells would leave a sliver. */
  private static final double SLIVER = 0.3;

  /** Each graded cell is about this many times as wide as the one before. */
  private static final double GROWTH = 3;

  /** A little over the ratio that halving leaves between neighbours. */
  private static final double BALANCE = 3.1;

  public static Partition of(double[] anchors, boolean mirrored) {
    return new Partition(anchors, anchors, mirrored);
  }

  int cells() {
    return breaks.length - 1;
  }

  double width(int cell) {
    return breaks[cell + 1] - breaks[cell];
  }

  double end() {
    return breaks[cells()];
  }

  double extent() {
    return end() - breaks[0];
  }

  double fold(double x) {
    return mirrored && x > end() ? 2 * end() - x : x;
  }

  int cellAt(double x) {
    int found = Arrays.binarySearch(breaks, fold(x));
    return Math.max(0, Math.min(cells() - 1, found >= 0 ? found : -found - 2));
  }

  Partition split(IntPredicate marked) {
    double least = Math.max(LEAST_WIDTH * extent(), LEAST_ULPS * Math.ulp(end()));
    TreeSet<Double> added = new TreeSet<>();
    for (int cell = 0; cell < cells(); cell++) {
      if (marked.test(cell) && width(cell) > least) {
        added.add(breaks[cell] + width(cell) / 2);
      }
    }
    return added.isEmpty() ? this : with(added);
  }

  /**
   * Halved until no cell is so much wider than a neighbour that what leaves the one is lost in the
   * other.
   */
  Partition balanced() {
    Partition finer = split(this::dwarfsNeighbour);
    return finer.equals(this) ? this : finer.balanced();
  }

  private boolean dwarfsNeighbour(int cell) {
    return width(cell)
        > BALANCE
            * Math.min(
                cell > 0 ? width(cell - 1) : width(cell),
                cell + 1 < cells() ? width(cell + 1) : width(cell));
  }

  /**
   * Without those breaks that may go, as far as cells stay balanced; no cell takes part in two
   * merges.
   */
  Partition merged(IntPredicate free) {
    DoubleStream.Builder kept = DoubleStream.builder().add(breaks[0]);
    boolean removed = false;
    for (int i = 1; i < cells(); i++) {
      double beside =
          Math.min(i > 1 ? width(i - 2) : extent(), i + 1 < cells() ? width(i + 1) : extent());
      removed =
          !removed
              && Arrays.binarySearch(anchors, breaks[i]) < 0
              && width(i - 1) + width(i) <= BALANCE * beside
              && free.test(i);
      if (!removed) {
        kept.add(breaks[i]);
      }
    }
    double[] fewer = kept.add(end()).build().toArray();
    return fewer.length == breaks.length ? this : new Partition(fewer, anchors, mirrored);
  }

  private Partition with(TreeSet<Double> points) {
    Arrays.stream(breaks).forEach(points::add);
    return new Partition(Breakpoints.merged(points, breaks[0], end()), anchors, mirrored);
  }

  /**
   * Cells that grow geometrically from the width {@code layer} at each anchor, but not at a mirror.
   */
  public Partition graded(double layer) {
    return gradedFrom(0, layer);
  }

  /** The same for a radius, whose first anchor is the centre and has no layer. */
  public Partition gradedAsRadius(double layer) {
    return gradedFrom(1, layer);
  }

  private Partition gradedFrom(int firstAnchor, double layer) {
    TreeSet<Double> added = new TreeSet<>();
    for (int i = 0; i + 1 < anchors.length; i++) {
      boolean low = i >= firstAnchor;
      boolean high = i + 2 < anchors.length || !mirrored;
      double span = (anchors[i + 1] - anchors[i]) / (low && high ? 2 : 1);
      for (double d = span; d > Math.max(layer, LEAST_WIDTH * extent()); d /= GROWTH) {
        double offset = d == span && low && high ? d : d / GROWTH;
        for (double step : new double[] {offset, d / GROWTH}) {
          if (low) {
            added.add(anchors[i] + step);
          }
          if (high) {
            added.add(anchors[i + 1] - step);
          }
        }
      }
    }
    return added.isEmpty() ? this : with(added);
  }

  private Partition unfolded() {
    return mirrored
        ? new Partition(
            reflect(breaks),
            Arrays.stream(reflect(anchors)).filter(anchor -> anchor != end()).toArray(),
            false)
        : this;
  }

  private double[] reflect(double[] half) {
    return IntStream.range(0, 2 * half.length - 1)
        .mapToDouble(i -> i < half.length ? half[i] : 2 * end() - half[2 * half.length - 2 - i])
        .toArray();
  }

  /** The breaks of both, without those of the other's free breaks that would leave slivers. */
  Partition covering(Partition other) {
    if (mirrored != other.mirrored) {
      return unfolded().covering(other.unfolded());
    }
    if (Arrays.equals(breaks, other.breaks)) {
      return this;
    }
    TreeSet<Double> fixed = new TreeSet<>();
    DoubleStream.concat(Arrays.stream(anchors), Arrays.stream(other.anchors)).forEach(fixed::add);
    TreeSet<Double> points = new TreeSet<>(fixed);
    for (Partition source : List.of(this, other)) {
      for (int i = 1; i < source.cells(); i++) {
        double x = source.breaks[i];
        double room = SLIVER * Math.min(source.width(i - 1), source.width(i));
        if (points.subSet(x - room, x + room).isEmpty()) {
          points.add(x);
        }
      }
    }
    double[] all = Breakpoints.merged(points, breaks[0], end());
    return Arrays.equals(all, breaks)
        ? this
        : new Partition(all, Breakpoints.merged(fixed, breaks[0], end()), mirrored);
  }

  /** The breaks moved with the anchors, if the other has as many. */
  Optional<Partition> carriedTo(Partition plan) {
    double[] targets = (mirrored ? plan : plan.unfolded()).anchors;
    if ((mirrored && !plan.mirrored) || targets.length != anchors.length) {
      return Optional.empty();
    }
    double[] moved = new double[breaks.length];
    int at = 0;
    for (int i = 0; i < breaks.length; i++) {
      while (at + 2 < anchors.length && breaks[i] >= anchors[at + 1]) {
        at++;
      }
      double share = (breaks[i] - anchors[at]) / (anchors[at + 1] - anchors[at]);
      moved[i] =
          share == 1 ? targets[at + 1] : targets[at] + share * (targets[at + 1] - targets[at]);
    }
    return Optional.of(new Partition(moved, targets, mirrored));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Partition that
        && breaks == that.breaks
        && anchors == that.anchors
        && mirrored == that.mirrored;
  }

  @Override
  public int hashCode() {
    return Objects.hash(
        System.identityHashCode(breaks), System.identityHashCode(anchors), mirrored);
  }
}
