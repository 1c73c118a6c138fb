package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Finds the cells in which a field passes through a narrow feature of a formula between the nodes.
 * It is the rule of {@link FeatureCells}, over the box of values that the fields take in a cell.
 */
final class ResponseCells {
  /** Each round halves a cell, so this reaches features a billionth of its width. */
  private static final int MAX_ROUNDS = 30;

  /**
   * Where a box of several fields holds values that they never take together, halving would not
   * end.
   */
  private static final int MAX_CELLS = 1500;

  /** One field takes every value in its box, so halving ends, and this only caps the work. */
  private static final int MAX_CELLS_FOR_ONE = 45_000;

  private final List<Feature> features;
  private final Solution known;
  private final double time;

  /** Only responses to the known fields are looked for. */
  ResponseCells(Collection<Term> formulas, Solution known, double time) {
    this.features =
        known.fields().isEmpty()
            ? List.of()
            : Feature.ofResponses(formulas, known.fields()::containsKey);
    this.known = known;
    this.time = time;
  }

  /** The mesh, halved until its nodes show each response. */
  Mesh resolving(Mesh first) {
    Mesh mesh = first;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Mesh finer = mesh.split(hiding(mesh));
      if (finer.equals(mesh)) {
        break;
      }
      mesh = finer;
    }
    return mesh;
  }

  Mesh.Marker hiding(Mesh mesh) {
    BitSet hiding = new BitSet();
    for (Feature feature : mesh.dimension() == 0 ? List.<Feature>of() : features) {
      if (mesh.cellCount() < (feature.symbols().size() == 1 ? MAX_CELLS_FOR_ONE : MAX_CELLS)) {
        mark(feature, mesh, hiding);
      }
    }
    return (cell, direction) -> hiding.get(cell);
  }

  private void mark(Feature feature, Mesh mesh, BitSet hiding) {
    List<Symbol> symbols = feature.symbols();
    Map<Symbol, ElementFunction> fields = new HashMap<>();
    symbols.stream()
        .filter(Unknown.class::isInstance)
        .forEach(symbol -> fields.put(symbol, requireNonNull(known.fields().get(symbol)).on(mesh)));
    Range[][] boxes = new Range[mesh.cellCount()][symbols.size()];
    Range[] seen = new Range[mesh.cellCount()];
    Range whole = Feature.NOTHING;
    double[] point = new double[symbols.size()];
    for (int c = 0; c < seen.length; c++) {
      Arrays.fill(boxes[c], Feature.NOTHING);
      seen[c] = Feature.NOTHING;
      for (int local = 0; local < mesh.nodesPerCell(); local++) {
        for (int d = 0; d < point.length; d++) {
          ElementFunction field = fields.get(symbols.get(d));
          point[d] =
              field != null
                  ? (field.covers(c) ? Math.max(0, field.values()[c][local]) : 0)
                  : symbols.get(d) == Axis.T
                      ? time
                      : mesh.position(c, mesh.reference(local))[((Axis) symbols.get(d)).index()];
          boxes[c][d] = boxes[c][d].hull(Range.at(point[d]));
        }
        seen[c] = seen[c].hull(Range.at(feature.at(point)));
      }
      whole = Double.isFinite(seen[c].width()) ? whole.hull(seen[c]) : whole;
    }
    for (int c = 0; c < seen.length; c++) {
      if (Double.isFinite(seen[c].width())
          && feature.hides(boxes[c], seen[c], Feature.NEGLIGIBLE * whole.width())) {
        hiding.set(c);
      }
    }
  }
}
