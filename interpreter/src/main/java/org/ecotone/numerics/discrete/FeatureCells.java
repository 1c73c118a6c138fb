package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunctionLagrangeForm;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.TensorMesh;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.failure.GridFailure;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;

/**
 * Finds the cells of a mesh in which a formula could do something that their nodes would miss. The
 * rule is our own: interval arithmetic (Moore 1966) bounds each subterm over a cell, and the cell
 * is halved until the bound and the samples leave no room for a surprise.
 */
public final class FeatureCells {
  /** Each round halves a cell, so this reaches features a billionth of its width. */
  private static final int MAX_ROUNDS = 30;

  /** A formula that needs more is refused, since every solve would then be slow. */
  private static final int MAX_CELLS = 20_000;

  /**
   * A subterm this large can only be a divisor, and the quotient is searched. Its own steepest
   * place is where it overflows, and cells must not chase that.
   */
  private static final double ENORMOUS = 1e100;

  /**
   * On one axis, a subterm is interpolated to this share of its range on the first mesh. The
   * solution alone is too smooth to show that its source is badly integrated.
   */
  private static final double MISFIT = 1e-4;

  /** The nodes in a cell of that first mesh. */
  private static final int FIRST_NODES = 7;

  /** Each resolution adds two nodes, and asks for one more digit. */
  private static final double GAIN_PER_LEVEL = 10;

  /** No closer fit is asked, since rounding in the formula could forbid it. */
  private static final double LEAST_MISFIT = 1e-9;

  /**
   * The narrowest cell that is halved for that, as a share of the axis, so that a cusp is cheap.
   */
  private static final double NARROWEST = 1e-4;

  /** Shares of a step near which both of the time-stepping methods read the formulas. */
  private static final double[] STAGES = {1e-9, 0.633, 1 - 1e-9};

  /** Whether a cell is marked only for what its nodes miss, or for a poor interpolant too. */
  private enum Scrutiny {
    HIDDEN_ONLY,
    MISFIT_TOO
  }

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
        BitSet hiding = cells.hiding(feature, Range.at(time), Scrutiny.MISFIT_TOO);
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
          throw new DiscretisationFailure.TooManyCells(MAX_CELLS).failure();
        }
        cells = new FeatureCells(finer);
      }
    }
    return cells;
  }

  /**
   * The same for elements that stand in for cells of some width. A feature that needs nodes far
   * closer than those is refused, since the cells' centres could miss it.
   */
  public FeatureCells showing(Feature feature, double time, double width) {
    FeatureCells cells = this;
    for (BitSet hiding = hiding(feature, Range.at(time), Scrutiny.HIDDEN_ONLY);
        !hiding.isEmpty(); ) {
      Mesh coarse = cells.mesh;
      BitSet marked = hiding;
      Mesh finer =
          coarse.split(
              (cell, direction) ->
                  marked.get(cell)
                      && feature.symbols().contains(Axis.SPACE.get(direction))
                      && coarse.width(cell, direction) > width);
      if (finer.equals(coarse) || finer.cellCount() > MAX_CELLS) {
        throw new GridFailure.NarrowMovingFeature(width).failure();
      }
      cells = new FeatureCells(finer);
      hiding = cells.hiding(feature, Range.at(time), Scrutiny.HIDDEN_ONLY);
    }
    return cells;
  }

  /**
   * Whether something comes and goes within this time, in a cell that hides nothing at its ends.
   */
  public boolean hidesBetween(Feature feature, double from, double to) {
    BitSet hiding = hiding(feature, new Range(from, to), Scrutiny.HIDDEN_ONLY);
    if (!hiding.isEmpty()) {
      hiding.andNot(hiding(feature, Range.at(from), Scrutiny.HIDDEN_ONLY));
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

  private BitSet hiding(Feature feature, Range times, Scrutiny scrutiny) {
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
              || (smooth
                  && scrutiny == Scrutiny.MISFIT_TOO
                  && isRough(feature, c, times.low(), seen[c], extent)));
    }
    return hiding;
  }

  private boolean isRough(Feature feature, int cell, double time, Range seen, double extent) {
    int count = mesh.nodesPerCell();
    double allowed =
        extent
                * Math.max(
                    LEAST_MISFIT, MISFIT * Math.pow(GAIN_PER_LEVEL, (FIRST_NODES - count) / 2.0))
            + LEAST_MISFIT * seen.magnitude();
    if (mesh.dimension() != 1
        || !(seen.width() > allowed)
        || mesh.width(cell, 0) < NARROWEST * mesh.extent(0)) {
      return false;
    }
    DoubleUnaryOperator exact =
        at -> {
          double[] point = mesh.position(cell, new double[] {at});
          return feature.term().evaluate(s -> s == Axis.T ? time : point[((Axis) s).index()]);
        };
    double[] nodes = IntStream.range(0, count).mapToDouble(i -> mesh.reference(i)[0]).toArray();
    double[] values = Arrays.stream(nodes).map(exact).toArray();
    return IntStream.of(0, count / 2 - 1, count - 2)
        .mapToDouble(i -> (nodes[i] + nodes[i + 1]) / 2)
        .anyMatch(
            at ->
                Math.abs(
                        PolynomialFunctionLagrangeForm.evaluate(nodes, values, at)
                            - exact.applyAsDouble(at))
                    > allowed);
  }
}
