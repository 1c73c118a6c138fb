package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunctionLagrangeForm;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.TensorMesh;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;

/** Finds the cells of a mesh in which a formula could do something that their nodes would miss. */
public final class FeatureCells {
  /** Each round halves a cell, so this reaches features a billionth of its width. */
  private static final int MAX_ROUNDS = 30;

  private static final int MAX_CELLS = 20_000;

  /**
   * A part this large can only be a divisor, and the quotient is searched. Its own steepest place
   * is where it overflows, and cells must not chase that.
   */
  private static final double ENORMOUS = 1e100;

  /**
   * On one axis, a part is interpolated to this share of its range with 7 nodes to a cell, and a
   * digit better for each two more. The density alone is too smooth to show that its source is
   * badly integrated.
   */
  private static final double MISFIT = 1e-4;

  private static final double LEAST_MISFIT = 1e-9;

  /**
   * The narrowest cell that is halved for that, as a share of the axis, so that a cusp is cheap.
   */
  private static final double NARROWEST = 1e-4;

  /** Shares of a step at which both of the time-stepping methods read the formulas. */
  private static final double[] STAGES = {1e-9, 0.633, 1 - 1e-9};

  private final Mesh mesh;

  /** By cell and axis, the coordinates that it spans. */
  private final Range[][] boxes;

  public FeatureCells(Mesh mesh) {
    this.mesh = mesh;
    boxes = new Range[mesh.cellCount()][3];
    for (int c = 0; c < boxes.length; c++) {
      // A tensor cell's first and last nodes are opposite corners.
      int stride = mesh instanceof TensorMesh ? Math.max(1, mesh.nodesPerCell() - 1) : 1;
      for (int local = 0; local < mesh.nodesPerCell(); local += stride) {
        double[] point = mesh.position(c, mesh.reference(local));
        for (int d = 0; d < 3; d++) {
          boxes[c][d] = local == 0 ? Range.at(point[d]) : boxes[c][d].hull(Range.at(point[d]));
        }
      }
    }
  }

  public Mesh mesh() {
    return mesh;
  }

  private Range[] box(Feature feature, int cell, Range times) {
    return feature.box(symbol -> symbol == Axis.T ? times : boxes[cell][((Axis) symbol).index()]);
  }

  /** Halves cells until none hides anything at this time. */
  public FeatureCells resolving(List<Feature> features, double time) {
    FeatureCells cells = this;
    for (Feature feature : features) {
      for (int round = 0; round < MAX_ROUNDS; round++) {
        BitSet hiding = cells.hiding(feature, Range.at(time), true);
        Mesh finer =
            hiding.isEmpty()
                ? cells.mesh
                : cells.mesh.split(
                    (cell, direction) ->
                        hiding.get(cell)
                            && (mesh.directions() < 2
                                || feature.symbols().contains(Axis.SPACE.get(direction))));
        if (finer.equals(cells.mesh)) {
          break;
        } else if (finer.cellCount() > Math.max(MAX_CELLS, 2 * mesh.cellCount())) {
          throw Failure.limit(
              null,
              "A formula varies so finely that more than "
                  + MAX_CELLS
                  + " cells would be needed to follow it.",
              "Use a smaller patch, or widen the formula's narrowest features.");
        }
        cells = new FeatureCells(finer);
      }
    }
    return cells;
  }

  /**
   * Whether something comes and goes within this time, in a cell that hides nothing at its ends.
   */
  public boolean hidesBetween(Feature feature, double from, double to) {
    BitSet hiding = hiding(feature, new Range(from, to), false);
    if (!hiding.isEmpty()) {
      hiding.andNot(hiding(feature, Range.at(from), false));
    }
    return !hiding.isEmpty();
  }

  private Range sampled(Feature feature, int cell, Range times) {
    Range seen = Feature.NOTHING;
    for (double share : times.isPoint() ? new double[1] : STAGES) {
      seen = seen.hull(feature.sampled(box(feature, cell, Range.at(times.along(share)))));
    }
    return seen;
  }

  private BitSet hiding(Feature feature, Range times, boolean refining) {
    Range[] seen = new Range[boxes.length];
    Range whole = Feature.NOTHING;
    for (int c = 0; c < seen.length; c++) {
      Range[] box = box(feature, c, times);
      Range bound = feature.bound(box);
      seen[c] =
          bound.isPoint() && Double.isFinite(bound.low()) ? bound : sampled(feature, c, times);
      whole = whole.hull(seen[c]);
    }
    if (whole.width() > ENORMOUS && feature.mixesPlaceAndTime()) {
      return new BitSet();
    }
    boolean smooth = times.isPoint() && !feature.hasMovingSteps();
    double extent = Double.isFinite(whole.width()) ? whole.width() : 0;
    BitSet hiding = new BitSet();
    for (int c = 0; c < seen.length; c++) {
      Range[] box = box(feature, c, times);
      hiding.set(
          c,
          (smooth && feature.isSeenByLuck(box, seen[c], extent))
              || feature.hides(box, seen[c], Feature.NEGLIGIBLE * extent)
              || (smooth && refining && isRough(feature, c, times.low(), seen[c], extent)));
    }
    return hiding;
  }

  private boolean isRough(Feature feature, int cell, double time, Range seen, double extent) {
    int count = mesh.nodesPerCell();
    double allowed =
        extent * Math.max(LEAST_MISFIT, MISFIT * Math.pow(10, (7 - count) / 2.0))
            + LEAST_MISFIT * seen.magnitude();
    if (mesh.dimension() != 1
        || !(seen.width() > allowed)
        || mesh.width(cell, 0) < NARROWEST * mesh.extent(0)) {
      return false;
    }
    DoubleUnaryOperator part =
        at -> {
          double[] point = mesh.position(cell, new double[] {at});
          return feature.term().evaluate(s -> s == Axis.T ? time : point[((Axis) s).index()]);
        };
    double[] nodes = IntStream.range(0, count).mapToDouble(i -> mesh.reference(i)[0]).toArray();
    double[] values = Arrays.stream(nodes).map(part).toArray();
    return IntStream.of(0, count / 2 - 1, count - 2)
        .mapToDouble(i -> (nodes[i] + nodes[i + 1]) / 2)
        .anyMatch(
            at ->
                Math.abs(
                        PolynomialFunctionLagrangeForm.evaluate(nodes, values, at)
                            - part.applyAsDouble(at))
                    > allowed);
  }
}
