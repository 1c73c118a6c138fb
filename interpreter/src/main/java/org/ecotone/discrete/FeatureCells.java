package org.ecotone.discrete;

import java.util.BitSet;
import java.util.List;
import org.ecotone.geometry.Feature;
import org.ecotone.mesh.Mesh;
import org.ecotone.mesh.TensorMesh;
import org.ecotone.run.Failure;
import org.ecotone.symbolic.Axis;
import org.ecotone.symbolic.Range;

/** Finds the cells of a mesh in which a formula could do something that their nodes would miss. */
public final class FeatureCells {
  /** Each round halves a cell, so this reaches features a billionth of its width. */
  private static final int MAX_ROUNDS = 30;

  private static final int MAX_CELLS = 20_000;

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
        BitSet hiding = cells.hiding(feature, Range.at(time));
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
    BitSet hiding = hiding(feature, new Range(from, to));
    if (!hiding.isEmpty()) {
      hiding.andNot(hiding(feature, Range.at(from)));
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

  private BitSet hiding(Feature feature, Range times) {
    Range[] seen = new Range[boxes.length];
    Range whole = Feature.NOTHING;
    for (int c = 0; c < seen.length; c++) {
      Range[] box = box(feature, c, times);
      Range bound = feature.bound(box);
      seen[c] =
          bound.isPoint() && Double.isFinite(bound.low()) ? bound : sampled(feature, c, times);
      whole = whole.hull(seen[c]);
    }
    boolean smooth = times.isPoint() && !feature.hasMovingSteps();
    double extent = Double.isFinite(whole.width()) ? whole.width() : 0;
    BitSet hiding = new BitSet();
    for (int c = 0; c < seen.length; c++) {
      Range[] box = box(feature, c, times);
      hiding.set(
          c,
          (smooth && feature.isSeenByLuck(box, seen[c], extent))
              || feature.hides(box, seen[c], Feature.NEGLIGIBLE * extent));
    }
    return hiding;
  }
}
