package org.ecotone.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ecotone.geometry.Shape;
import org.ecotone.linear.LinearSolver;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Mesh;
import org.ecotone.mesh.Quadrature;
import org.ecotone.mesh.Stencil;
import org.ecotone.mesh.TriangleMesh;
import org.ecotone.run.Control;
import org.jspecify.annotations.Nullable;

/**
 * One site's blocks of σM − J. Its fields' block A is factorised; with B the scalars' columns, C
 * their rows and E their own block, the site leaves the Schur complement E − C·A⁻¹·B to the
 * scalars' system.
 */
final class PartMatrix {
  private final Part part;
  private final Layout.Pattern pattern;
  private final double shift;
  private final Mesh.Mode mode;
  private final boolean clip;
  private final Probe volume;
  private final Probe storage;
  private final Probe edge;
  private final Probe pinned;
  private final Map<Integer, List<Layout.Face>> facesByCell = new HashMap<>();
  private final Set<Integer> mirrored;
  private final Map<Integer, Quadrature> cutRules;
  private final boolean[] replaced;
  private final @Nullable DenseBlocks dense;
  private final double[][] rows;
  private final double[][] responses;
  private final double[][] corner;
  private final LinearSolver fields;

  PartMatrix(Part part, Linearisation at, double[] scale, Control control) {
    this.part = part;
    this.pattern = part.layout.pattern();
    this.shift = at.shift();
    this.mode = at.mode();
    this.clip = at.clip();
    volume = new Probe(part, part.volume, at.state(), at.time(), at.clip());
    storage = new Probe(part, part.storage, at.state(), at.time(), false);
    edge = new Probe(part, part.edge, at.state(), at.time(), at.clip());
    pinned = new Probe(part, part.edge, at.state(), at.time(), false);
    int size = part.layout.size();
    int count = part.scalars.length;
    rows = new double[count][0];
    responses = new double[count][0];
    corner = new double[count][count];
    part.layout.faces.forEach(
        face -> facesByCell.computeIfAbsent(face.cell(), cell -> new ArrayList<>()).add(face));
    mirrored = part.layout.onMirrors(mode);
    cutRules = part.switches.cutRules(part, at.state(), at.time());
    replaced = new boolean[size];
    dense =
        part.mesh instanceof TriangleMesh
            ? new DenseBlocks(part.primary.length, part.mesh.nodesPerCell())
            : null;
    part.layout.pins.keySet().forEach(unknown -> replaced[unknown] = true);
    mirrored.forEach(unknown -> replaced[unknown] = true);
    double[] own = Arrays.copyOfRange(scale, part.offset, part.offset + size);
    fields =
        part.mesh.dimension() == 3
            ? pattern.blocks().precondition(this::fill, own, control)
            : pattern.blocks().factor(this::fill, own, control);
    Probe lumped = new Probe(part, part.lumped, at.state(), at.time(), false);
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
    for (Layout.Face face : facesByCell.getOrDefault(cell, List.of())) {
      fillFace(face, matrix);
    }
    for (int f = 0; f < part.inputs.fieldCount && !mirrored.isEmpty(); f++) {
      int[] unknowns = part.layout.unknowns[cell][f];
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
    Stencil[] stencils = rule.stencils();
    int slots = stencils.length;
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
              cell, part.integralRows[row - fieldRows], column, stencils, q, -weight * slopes[e]);
        } else {
          add(matrix, cell, row / slots, row % slots, column, stencils, q, -weight * slopes[e]);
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
                stencils,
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
              stencils,
              q,
              massFactor * weight * capacities[e]);
        }
      }
      if (dense != null) {
        dense.finishPoint(stencils, q);
      }
    }
    if (dense != null) {
      dense.finishCell(matrix, pattern.positions()[cell], part.layout.unknowns[cell], replaced);
    }
  }

  private void fillFace(Layout.Face face, double[][] matrix) {
    int cell = face.cell();
    Quadrature rule = face.quadrature();
    part.enter(edge, face);
    part.enter(pinned, face);
    for (int f = 0; f < part.inputs.fieldCount; f++) {
      for (int q = 0; q < rule.size() && part.layout.has(cell, f); q++) {
        int unknown = part.layout.unknowns[cell][f][rule.node(q)];
        Layout.Pin pin = part.layout.pins.get(unknown);
        boolean fixed = pin != null && pin.face().equals(face) && !mirrored.contains(unknown);
        int output = pin != null && fixed ? pin.rule() : replaced[unknown] ? -1 : face.rules()[f];
        if (output >= 0) {
          Probe probe = fixed ? pinned : edge;
          probe.move(rule, q);
          double[] slopes = probe.differentiate();
          for (int e = 0; e < slopes.length; e++) {
            if (part.edge.row(e) == output) {
              addToRow(
                  matrix[pattern.positions()[cell][f][rule.node(q)]],
                  unknown,
                  cell,
                  part.edge.column(e),
                  rule.stencils(),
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
      Stencil[] stencils,
      int q,
      double amount) {
    int[] unknowns = part.layout.unknowns[cell][field];
    if (amount == 0 || unknowns.length == 0) {
      return;
    } else if (dense != null && column < part.inputs.firstScalar) {
      dense.add(
          field,
          slot,
          column / stencils.length,
          amount,
          stencils[column % stencils.length].weights()[q]);
      return;
    }
    Stencil test = stencils[slot];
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
            stencils,
            q,
            amount * test.scale() * weights[k]);
      }
    }
  }

  private void addToRow(
      double[] row, int unknown, int cell, int column, Stencil[] stencils, int q, double amount) {
    if (column >= part.inputs.firstScalar) {
      if (mode.odd() == 0) {
        allocated(responses, column - part.inputs.firstScalar)[unknown] += amount;
      }
    } else {
      spread(
          row,
          pattern.positions()[cell][column / stencils.length],
          stencils[column % stencils.length],
          q,
          amount);
    }
  }

  private void addToScalar(
      int cell, int scalar, int column, Stencil[] stencils, int q, double amount) {
    if (column >= part.inputs.firstScalar) {
      corner[scalar][column - part.inputs.firstScalar] += amount;
    } else if (mode.odd() == 0) {
      spread(
          allocated(rows, scalar),
          part.layout.unknowns[cell][column / stencils.length],
          stencils[column % stencils.length],
          q,
          amount);
    }
  }

  private static void spread(double[] row, int[] positions, Stencil trial, int q, double amount) {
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
