package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.BasisValues;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.numerics.mesh.TriangleMesh;
import org.ecotone.problem.geometry.Shape;
import org.jspecify.annotations.Nullable;

/**
 * One site's blocks of σM − J. Its fields' block A is factorised; with B the scalars' columns, C
 * their rows and E their own block, the site leaves the Schur complement E − C·A⁻¹·B to the
 * scalars' system.
 */
final class SiteJacobian {
  private final SiteAssembler part;
  private final DofMap.Pattern pattern;
  private final double shift;
  private final Mesh.Mode mode;
  private final boolean clip;
  private final QuadratureEvaluator volume;
  private final QuadratureEvaluator storage;
  private final QuadratureEvaluator edge;
  private final QuadratureEvaluator pinned;
  private final Map<Integer, List<DofMap.Face>> facesByCell = new HashMap<>();
  private final Set<Integer> mirrored;
  private final Map<Integer, Quadrature> cutRules;
  private final boolean[] replaced;
  private final @Nullable DenseBlocks dense;
  private final double[][] rows;
  private final double[][] responses;
  private final double[][] corner;
  private final LinearSolver fields;

  SiteJacobian(SiteAssembler part, Linearisation at, double[] scale) {
    this.part = part;
    this.pattern = part.dofMap.pattern();
    this.shift = at.shift();
    this.mode = at.mode();
    this.clip = at.clip();
    volume = new QuadratureEvaluator(part, part.volume, at.state(), at.time(), at.clip());
    storage = new QuadratureEvaluator(part, part.storage, at.state(), at.time(), false);
    edge = new QuadratureEvaluator(part, part.edge, at.state(), at.time(), at.clip());
    pinned = new QuadratureEvaluator(part, part.edge, at.state(), at.time(), false);
    int size = part.dofMap.size();
    int count = part.scalars.length;
    rows = new double[count][0];
    responses = new double[count][0];
    corner = new double[count][count];
    part.dofMap.faces.forEach(
        face -> facesByCell.computeIfAbsent(face.cell(), cell -> new ArrayList<>()).add(face));
    mirrored = part.dofMap.onMirrors(mode);
    cutRules = part.switches.cutRules(part, at.state(), at.time());
    replaced = new boolean[size];
    dense =
        part.mesh instanceof TriangleMesh
            ? new DenseBlocks(part.primary.length, part.mesh.nodesPerCell())
            : null;
    part.dofMap.pins.keySet().forEach(unknown -> replaced[unknown] = true);
    mirrored.forEach(unknown -> replaced[unknown] = true);
    double[] own = Arrays.copyOfRange(scale, part.offset, part.offset + size);
    fields =
        part.mesh.dimension() == 3
            ? pattern.blocks().precondition(this::fill, own)
            : pattern.blocks().factor(this::fill, own);
    QuadratureEvaluator lumped =
        new QuadratureEvaluator(part, part.lumped, at.state(), at.time(), false);
    double[] slopes = lumped.differentiate();
    for (int e = 0; e < slopes.length; e++) {
      corner[part.lumpedRows[part.lumped.row(e)]][
              part.lumped.column(e) - part.inputs.firstScalar] -=
          slopes[e];
    }
    for (int s = 0; s < count; s++) {
      if (responses[s].length > 0) {
        fields.solve(responses[s]);
        for (int r = 0; r < count; r++) {
          corner[r][s] -= Vectors.dot(rows[r], responses[s]);
        }
      }
    }
  }

  double[][] schurComplement() {
    return corner;
  }

  /**
   * Solves for the fields with the scalars at zero, and gives what that takes from the scalars'
   * rows.
   */
  double[] forward(double[] b) {
    double[] own = Arrays.copyOfRange(b, part.offset, part.offset + replaced.length);
    mirrored.forEach(unknown -> own[unknown] = 0);
    fields.solve(own);
    System.arraycopy(own, 0, b, part.offset, own.length);
    double[] taken = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      taken[r] = Vectors.dot(rows[r], own);
    }
    return taken;
  }

  /** Corrects the fields for the scalars, now solved. */
  void backward(double[] b) {
    for (int s = 0; s < responses.length; s++) {
      double value = b[part.scalars[s]];
      for (int i = 0; i < responses[s].length; i++) {
        b[part.offset + i] -= value * responses[s][i];
      }
    }
  }

  private void fill(int cell, double[][] matrix) {
    Stiffness stiffness = part.stiffness;
    Quadrature usual = part.rule(cell);
    if (stiffness.fixed.length > 0) {
      if (mode.odd() == 0 && mode.angular() == 0) {
        stiffness.fill(cell, matrix, zeroed -> fillInside(cell, usual, zeroed, stiffness.fixed, 0));
      } else {
        fillInside(cell, usual, matrix, stiffness.fixed, 0);
      }
    }
    Quadrature cut = cutRules.get(cell);
    if (cut != null) {
      fillInside(cell, cut, matrix, stiffness.varying, 0);
    }
    fillInside(cell, usual, matrix, cut == null ? stiffness.varying : new int[0], shift);
    for (DofMap.Face face : facesByCell.getOrDefault(cell, List.of())) {
      fillFace(face, matrix);
    }
    for (int f = 0; f < part.inputs.fieldCount && !mirrored.isEmpty(); f++) {
      int[] unknowns = part.dofMap.unknowns[cell][f];
      for (int local = 0; local < unknowns.length; local++) {
        if (mirrored.contains(unknowns[local])) {
          int at = pattern.positions()[cell][f][local];
          matrix[at][at] = 1;
        }
      }
    }
  }

  /** Adds some entries of the volume form, and {@code massFactor} times the mass matrix. */
  private void fillInside(
      int cell, Quadrature rule, double[][] matrix, int[] entries, double massFactor) {
    BasisValues[] bases = rule.bases();
    int slots = bases.length;
    int fieldRows = part.inputs.fieldCount * slots;
    volume.enter(cell, part.constants[cell]);
    storage.enter(cell, part.constants[cell]);
    boolean readsFields = false;
    for (int e : entries) {
      // A value's column is read too, since its slope is dropped where the value is clipped.
      readsFields |=
          part.volume.reads(e, 0, part.inputs.firstAxis)
              || (clip && part.volume.column(e) % slots == 0);
    }
    for (int q = 0; q < rule.size(); q++) {
      double weight = rule.weights()[q];
      if (readsFields) {
        volume.move(rule, q);
      } else {
        volume.place(rule, q);
      }
      double[] slopes = volume.differentiate();
      for (int e : entries) {
        int row = part.volume.row(e);
        int column = part.volume.column(e);
        if (row >= fieldRows) {
          addToScalar(
              cell, part.integralRows[row - fieldRows], column, bases, q, -weight * slopes[e]);
        } else {
          add(matrix, cell, row / slots, row % slots, column, bases, q, -weight * slopes[e]);
          if (mode.angular() > 0
              && part.local.site().shape() instanceof Shape.Ball
              && part.mesh.dimension() == 1
              && row % slots == 1
              && column < fieldRows
              && column % slots == 1) {
            double r =
                Math.max(
                    rule.points()[q][0] - part.rule(0).points()[0][0],
                    1e-9 * part.mesh.width(0, 0));
            add(
                matrix,
                cell,
                row / slots,
                0,
                column - 1,
                bases,
                q,
                -weight * slopes[e] * mode.angular() / (r * r));
          }
        }
      }
      if (massFactor != 0) {
        storage.place(rule, q);
        double[] capacities = storage.differentiate();
        for (int e = 0; e < capacities.length; e++) {
          add(
              matrix,
              cell,
              part.storage.row(e),
              0,
              part.storage.column(e),
              bases,
              q,
              massFactor * weight * capacities[e]);
        }
      }
      if (dense != null) {
        dense.finishPoint(bases, q);
      }
    }
    if (dense != null) {
      dense.finishCell(matrix, pattern.positions()[cell], part.dofMap.unknowns[cell], replaced);
    }
  }

  private void fillFace(DofMap.Face face, double[][] matrix) {
    int cell = face.cell();
    Quadrature rule = face.quadrature();
    part.enter(edge, face);
    part.enter(pinned, face);
    for (int f = 0; f < part.inputs.fieldCount; f++) {
      for (int q = 0; q < rule.size() && part.dofMap.has(cell, f); q++) {
        int unknown = part.dofMap.unknowns[cell][f][rule.node(q)];
        DofMap.DirichletConstraint pin = part.dofMap.pins.get(unknown);
        boolean fixed = pin != null && pin.face().equals(face) && !mirrored.contains(unknown);
        int output = pin != null && fixed ? pin.rule() : replaced[unknown] ? -1 : face.rules()[f];
        if (output >= 0) {
          QuadratureEvaluator probe = fixed ? pinned : edge;
          probe.move(rule, q);
          double[] slopes = probe.differentiate();
          for (int e = 0; e < slopes.length; e++) {
            if (part.edge.row(e) == output) {
              addToRow(
                  matrix[pattern.positions()[cell][f][rule.node(q)]],
                  unknown,
                  cell,
                  part.edge.column(e),
                  rule.bases(),
                  q,
                  (fixed ? -1 : rule.weights()[q]) * slopes[e]);
            }
          }
        }
      }
    }
  }

  /**
   * Adds {@code amount} times test function times trial function, for all of both that are nonzero
   * at point q.
   */
  private void add(
      double[][] matrix,
      int cell,
      int field,
      int slot,
      int column,
      BasisValues[] bases,
      int q,
      double amount) {
    int[] unknowns = part.dofMap.unknowns[cell][field];
    if (amount == 0 || unknowns.length == 0) {
      return;
    } else if (dense != null && column < part.inputs.firstScalar) {
      dense.add(
          field, slot, column / bases.length, amount, bases[column % bases.length].weights()[q]);
      return;
    }
    BasisValues test = bases[slot];
    int[] positions = pattern.positions()[cell][field];
    int[] nodes = test.nodes()[q];
    double[] weights = test.weights()[q];
    for (int k = 0; k < nodes.length; k++) {
      if (!replaced[unknowns[nodes[k]]]) {
        addToRow(
            matrix[positions[nodes[k]]],
            unknowns[nodes[k]],
            cell,
            column,
            bases,
            q,
            amount * test.scale() * weights[k]);
      }
    }
  }

  private void addToRow(
      double[] row, int unknown, int cell, int column, BasisValues[] bases, int q, double amount) {
    if (column >= part.inputs.firstScalar) {
      if (mode.odd() == 0) {
        allocated(responses, column - part.inputs.firstScalar)[unknown] += amount;
      }
    } else {
      spread(
          row,
          pattern.positions()[cell][column / bases.length],
          bases[column % bases.length],
          q,
          amount);
    }
  }

  private void addToScalar(
      int cell, int scalar, int column, BasisValues[] bases, int q, double amount) {
    if (column >= part.inputs.firstScalar) {
      corner[scalar][column - part.inputs.firstScalar] += amount;
    } else if (mode.odd() == 0) {
      spread(
          allocated(rows, scalar),
          part.dofMap.unknowns[cell][column / bases.length],
          bases[column % bases.length],
          q,
          amount);
    }
  }

  private static void spread(
      double[] row, int[] positions, BasisValues trial, int q, double amount) {
    int[] nodes = trial.nodes()[q];
    double[] weights = trial.weights()[q];
    double scaled = amount * trial.scale();
    for (int k = 0; k < nodes.length && positions.length > 0; k++) {
      row[positions[nodes[k]]] += scaled * weights[k];
    }
  }

  private double[] allocated(double[][] vectors, int index) {
    if (vectors[index].length == 0) {
      vectors[index] = new double[replaced.length];
    }
    return vectors[index];
  }
}
