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
import org.ecotone.problem.symbolic.Form;
import org.jspecify.annotations.Nullable;

/**
 * One site's blocks of σM − J. Its fields' block A is factorised; with B the scalars' columns, C
 * their rows and E their own block, the site leaves the Schur complement E − C·A⁻¹·B to the
 * scalars' system.
 */
final class SiteJacobian implements SiteOperator.Factors {
  /** The angular term divides by r², so the centre counts as this share of a cell away from it. */
  private static final double LEAST_RADIUS = 1e-9;

  private final SiteAssembler assembler;
  private final DofMap.Pattern pattern;
  private final double shift;
  private final Mesh.Mode mode;
  private final boolean clip;
  private final QuadratureEvaluator volume;
  private final QuadratureEvaluator storage;
  private final QuadratureEvaluator edge;
  private final QuadratureEvaluator dirichlet;
  private final Map<Integer, List<DofMap.Face>> facesByCell = new HashMap<>();
  private final Set<Integer> mirrored;
  private final Map<Integer, Quadrature> cutRules;
  private final boolean[] replaced;
  private final @Nullable DenseBlocks dense;
  private final double[][] rows;
  private final double[][] responses;
  private final double[][] corner;
  private final LinearSolver fields;

  SiteJacobian(SiteAssembler assembler, Linearisation at, double[] scale) {
    this.assembler = assembler;
    this.pattern = assembler.dofMap.pattern();
    this.shift = at.shift();
    this.mode = at.mode();
    this.clip = at.clip();
    volume = new QuadratureEvaluator(assembler, assembler.volume, at.state(), at.time(), at.clip());
    storage = new QuadratureEvaluator(assembler, assembler.storage, at.state(), at.time());
    edge = new QuadratureEvaluator(assembler, assembler.edge, at.state(), at.time(), at.clip());
    dirichlet = new QuadratureEvaluator(assembler, assembler.edge, at.state(), at.time());
    int size = assembler.dofMap.size();
    int count = assembler.scalars.length;
    rows = new double[count][0];
    responses = new double[count][0];
    corner = new double[count][count];
    assembler.dofMap.faces.forEach(
        face -> facesByCell.computeIfAbsent(face.cell(), cell -> new ArrayList<>()).add(face));
    mirrored = assembler.dofMap.onMirrors(mode);
    cutRules = assembler.switches.cutRules(assembler, at.state(), at.time());
    replaced = new boolean[size];
    dense =
        assembler.mesh instanceof TriangleMesh
            ? new DenseBlocks(assembler.primary.length, assembler.mesh.nodesPerCell())
            : null;
    assembler.dofMap.constraints.keySet().forEach(unknown -> replaced[unknown] = true);
    mirrored.forEach(unknown -> replaced[unknown] = true);
    double[] own = Arrays.copyOfRange(scale, assembler.offset, assembler.offset + size);
    fields =
        assembler.mesh.dimension() == 3
            ? pattern.blocks().precondition(this::fill, own)
            : pattern.blocks().factor(this::fill, own);
    addLumped(at);
    eliminateFields();
  }

  private void addLumped(Linearisation at) {
    double[] slopes =
        new QuadratureEvaluator(assembler, assembler.lumped, at.state(), at.time()).differentiate();
    for (int e = 0; e < slopes.length; e++) {
      int row = assembler.lumpedRows[assembler.lumped.row(e)];
      corner[row][assembler.lumped.column(e) - assembler.inputs.firstScalar] -= slopes[e];
    }
  }

  /** Turns B into A⁻¹·B, and E into the Schur complement. */
  private void eliminateFields() {
    for (int s = 0; s < corner.length; s++) {
      if (responses[s].length > 0) {
        fields.solve(responses[s]);
        for (int r = 0; r < corner.length; r++) {
          corner[r][s] -= Vectors.dot(rows[r], responses[s]);
        }
      }
    }
  }

  @Override
  public double[][] schurComplement() {
    return corner;
  }

  @Override
  public double[] forward(double[] b, double accuracy) {
    double[] own = Arrays.copyOfRange(b, assembler.offset, assembler.offset + replaced.length);
    mirrored.forEach(unknown -> own[unknown] = 0);
    fields.solve(own);
    System.arraycopy(own, 0, b, assembler.offset, own.length);
    double[] taken = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      taken[r] = Vectors.dot(rows[r], own);
    }
    return taken;
  }

  @Override
  public void backward(double[] b) {
    for (int s = 0; s < responses.length; s++) {
      double value = b[assembler.scalars[s]];
      for (int i = 0; i < responses[s].length; i++) {
        b[assembler.offset + i] -= value * responses[s][i];
      }
    }
  }

  private void fill(int cell, double[][] matrix) {
    Stiffness stiffness = assembler.stiffness;
    Quadrature usual = assembler.rule(cell);
    if (stiffness.fixed.length > 0) {
      if (mode.equals(Mesh.Mode.SYMMETRIC)) {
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
    for (int f = 0; f < assembler.inputs.fieldCount && !mirrored.isEmpty(); f++) {
      int[] unknowns = assembler.dofMap.unknowns[cell][f];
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
    int fieldRows = assembler.inputs.fieldCount * slots;
    volume.enter(cell, assembler.constants[cell]);
    storage.enter(cell, assembler.constants[cell]);
    boolean readsFields = readsFields(entries, slots);
    boolean angular =
        mode.angular() > 0
            && assembler.equations.site().shape() instanceof Shape.Ball
            && assembler.mesh.dimension() == 1;
    for (int q = 0; q < rule.size(); q++) {
      double weight = rule.weights()[q];
      if (readsFields) {
        volume.move(rule, q);
      } else {
        volume.place(rule, q);
      }
      double[] slopes = volume.differentiate();
      for (int e : entries) {
        int row = assembler.volume.row(e);
        int column = assembler.volume.column(e);
        if (row >= fieldRows) {
          addToScalar(
              cell, assembler.integralRows[row - fieldRows], column, bases, q, -weight * slopes[e]);
        } else {
          add(matrix, cell, row / slots, row % slots, column, bases, q, -weight * slopes[e]);
          if (angular && row % slots == 1 && column < fieldRows && column % slots == 1) {
            double r = radius(rule, q);
            double amount = -weight * slopes[e] * mode.angular() / (r * r);
            add(matrix, cell, row / slots, 0, column - 1, bases, q, amount);
          }
        }
      }
      if (massFactor != 0) {
        addMass(matrix, cell, rule, q, massFactor * weight);
      }
      if (dense != null) {
        dense.finishPoint(bases, q);
      }
    }
    if (dense != null) {
      dense.finishCell(
          matrix, pattern.positions()[cell], assembler.dofMap.unknowns[cell], replaced);
    }
  }

  private boolean readsFields(int[] entries, int slots) {
    for (int e : entries) {
      // A value's column is read too, since its slope is dropped where the value is clipped.
      if (assembler.volume.reads(e, 0, assembler.inputs.firstAxis)
          || (clip && assembler.volume.column(e) % slots == 0)) {
        return true;
      }
    }
    return false;
  }

  /** On a radial mesh, the distance of a point from the first node, which is the centre. */
  private double radius(Quadrature rule, int q) {
    return Math.max(
        rule.points()[q][0] - assembler.rule(0).points()[0][0],
        LEAST_RADIUS * assembler.mesh.width(0, 0));
  }

  private void addMass(double[][] matrix, int cell, Quadrature rule, int q, double factor) {
    storage.place(rule, q);
    double[] capacities = storage.differentiate();
    Form form = assembler.storage;
    for (int e = 0; e < capacities.length; e++) {
      add(matrix, cell, form.row(e), 0, form.column(e), rule.bases(), q, factor * capacities[e]);
    }
  }

  private void fillFace(DofMap.Face face, double[][] matrix) {
    int cell = face.cell();
    Quadrature rule = face.quadrature();
    assembler.enter(edge, face);
    assembler.enter(dirichlet, face);
    for (int f = 0; f < assembler.inputs.fieldCount; f++) {
      for (int q = 0; q < rule.size() && assembler.dofMap.has(cell, f); q++) {
        int unknown = assembler.dofMap.unknowns[cell][f][rule.node(q)];
        DofMap.DirichletConstraint constraint = assembler.dofMap.constraints.get(unknown);
        boolean fixed =
            constraint != null && constraint.face().equals(face) && !mirrored.contains(unknown);
        int flux = replaced[unknown] ? DofMap.NO_RULE : face.rules()[f];
        int output = constraint != null && fixed ? constraint.rule() : flux;
        if (output != DofMap.NO_RULE) {
          QuadratureEvaluator evaluator = fixed ? dirichlet : edge;
          evaluator.move(rule, q);
          double[] slopes = evaluator.differentiate();
          for (int e = 0; e < slopes.length; e++) {
            if (assembler.edge.row(e) == output) {
              addToRow(
                  matrix[pattern.positions()[cell][f][rule.node(q)]],
                  unknown,
                  cell,
                  assembler.edge.column(e),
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
    int[] unknowns = assembler.dofMap.unknowns[cell][field];
    if (amount == 0 || unknowns.length == 0) {
      return;
    } else if (dense != null && column < assembler.inputs.firstScalar) {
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
    if (column >= assembler.inputs.firstScalar) {
      if (mode.movesScalars()) {
        allocated(responses, column - assembler.inputs.firstScalar)[unknown] += amount;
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
    if (column >= assembler.inputs.firstScalar) {
      corner[scalar][column - assembler.inputs.firstScalar] += amount;
    } else if (mode.movesScalars()) {
      spread(
          allocated(rows, scalar),
          assembler.dofMap.unknowns[cell][column / bases.length],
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
