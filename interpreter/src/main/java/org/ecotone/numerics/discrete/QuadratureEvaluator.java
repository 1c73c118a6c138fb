package org.ecotone.numerics.discrete;

import java.util.Arrays;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.BasisValues;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.problem.symbolic.Form;
import org.ecotone.problem.symbolic.Kernel;

/**
 * Evaluates a form at the points of one site, for one state. It holds scratch space, so each thread
 * needs its own.
 */
final class QuadratureEvaluator {
  /**
   * Stands in for a value of zero where a formula such as u·log(u) or u/(u + v) has only a limit
   * there.
   */
  private static final double TINY = 1e-100;

  /** The relative step of a difference: the root of the rounding error. */
  private static final double SECANT = 1e-8;

  /**
   * The spacing of the samples from which a limit is extrapolated, as a share of the way to a
   * cell's centre.
   */
  private static final double INWARD = 2e-3;

  /** The weights that extrapolate a cubic through four even samples by one step. */
  private static final double[] EXTRAPOLATION = {4, -6, 4, -1};

  /** Samples next to a 0/0 have lost digits, and may scatter by this share of their limit. */
  private static final double SCATTER = 1e-8;

  /** A steeper slope at zero stands for an infinite one, as of a root. */
  private static final double STEEPEST = 1e25;

  final Form form;
  final double[] values;
  final double[] slopes;
  final double[][] nodal;
  private final SiteAssembler assembler;
  private final KernelInputs inputs;
  private final double[] state;
  private final boolean clip;
  private final double[] in;
  private final boolean[] clipped;
  private final double[] undershoots;
  private boolean undershot;
  private int cell;

  /** For the state as it is, undershoots and all. */
  QuadratureEvaluator(SiteAssembler assembler, Form form, double[] state, double time) {
    this(assembler, form, state, time, false);
  }

  /**
   * With {@code clip}, formulas see zero for a primary field that has undershot, so that the
   * undershoot cannot grow.
   */
  QuadratureEvaluator(
      SiteAssembler assembler, Form form, double[] state, double time, boolean clip) {
    this.assembler = assembler;
    this.form = form;
    this.inputs = assembler.inputs;
    this.state = state;
    this.clip = clip;
    in = form.input();
    values = new double[form.outputs()];
    slopes = new double[form.entries()];
    nodal = new double[inputs.fieldCount][assembler.mesh.nodesPerCell()];
    clipped = new boolean[inputs.firstGiven];
    undershoots = new double[inputs.fieldCount];
    for (int s = 0; s < assembler.scalars.length; s++) {
      in[inputs.firstScalar + s] = state[assembler.scalars[s]];
    }
    in[inputs.time] = time;
  }

  void enter(int next, double[] constants) {
    cell = next;
    inputs.setConstants(in, constants);
    for (int f = 0; f < nodal.length; f++) {
      int[] unknowns = assembler.dofMap.unknowns[cell][f];
      if (unknowns.length == 0) {
        Arrays.fill(nodal[f], 0);
      }
      for (int local = 0; local < unknowns.length; local++) {
        nodal[f][local] = state[assembler.offset + unknowns[local]];
      }
    }
  }

  void move(Quadrature rule, int q) {
    undershot = false;
    for (int f = 0; f < nodal.length; f++) {
      int at = f * inputs.slots;
      load(rule, q, nodal[f], at);
      clipped[at] = clip && in[at] < 0 && assembler.primary[f];
      undershoots[f] = clipped[at] ? in[at] : 0;
      if (clipped[at]) {
        in[at] = 0;
        undershot = form.equals(assembler.volume);
      }
    }
    for (int g = 0; g < assembler.givens.length; g++) {
      int at = inputs.firstGiven + g * inputs.slots;
      if (assembler.givens[g].covers(cell)) {
        load(rule, q, assembler.givens[g].values()[cell], at);
        in[at] = clip && in[at] < 0 && inputs.givens.get(g).isPrimary() ? 0 : in[at];
      } else {
        Arrays.fill(in, at, at + inputs.slots, 0);
      }
    }
    place(rule, q);
  }

  /** Goes to the point that stands for a cell. Those on the edge may be singular. */
  void moveToMiddle(int next) {
    Quadrature rule = assembler.rule(next);
    enter(next, assembler.constants[next]);
    move(rule, rule.middle());
  }

  double[] slopesInMiddle(int next) {
    moveToMiddle(next);
    return differentiate();
  }

  /** Enough for the slopes of a form that is linear, with coefficients of place only. */
  void place(Quadrature rule, int q) {
    double[] point = rule.points()[q];
    in[inputs.firstAxis] = point[0];
    in[inputs.firstAxis + 1] = point[1];
    in[inputs.firstAxis + 2] = point[2];
    if (rule.normals().length > 0) {
      System.arraycopy(rule.normals()[q], 0, in, inputs.firstNormal, 3);
    }
  }

  private void load(Quadrature rule, int q, double[] field, int at) {
    BasisValues[] bases = rule.bases();
    double value = bases[0].value(q, field);
    in[at] = value;
    for (int slot = 1; slot < bases.length; slot++) {
      in[at + slot] = bases[slot].slope(q, field, value);
    }
  }

  double[] evaluate() {
    run(form.values(), values);
    if (undershot) {
      run(form.slopes(), slopes);
      for (int e = 0; e < slopes.length; e++) {
        if (clipped[form.column(e)] && isOwnLoss(e)) {
          values[form.row(e)] += slopes[e] * undershoots[form.row(e) / inputs.slots];
        }
      }
    }
    return values;
  }

  /**
   * A linear loss acts on an undershoot too. Otherwise that would outlast a field that decays fast,
   * and swamp it.
   */
  private boolean isOwnLoss(int entry) {
    return undershot
        && form.row(entry) == form.column(entry)
        && slopes[entry] < 0
        && slopes[entry] > -STEEPEST;
  }

  double[] differentiate() {
    run(form.slopes(), slopes);
    for (int e = 0; e < slopes.length; e++) {
      if (clipped[form.column(e)]) {
        slopes[e] = isOwnLoss(e) ? slopes[e] : 0;
      } else if (!Double.isFinite(slopes[e])) {
        slopes[e] = secant(e);
      }
    }
    return slopes;
  }

  /**
   * A slope by differences, where the exact one is 0/0 or 0·∞. If there is none, the entry stays
   * undefined and spoils whatever is solved with it, so that it cannot pass for data.
   */
  private double secant(int entry) {
    int column = form.column(entry);
    double here = in[column];
    double[] before = new double[values.length];
    double[] after = new double[values.length];
    run(form.values(), before);
    double step = Math.max(SECANT * Math.abs(here), TINY);
    for (double signed : new double[] {step, -step}) {
      in[column] = here + signed;
      run(form.values(), after);
      in[column] = here;
      double slope = (after[form.row(entry)] - before[form.row(entry)]) / signed;
      if (Double.isFinite(slope)) {
        return slope;
      }
    }
    // A row with no value is either not in use here, or already spoils the residual.
    return Double.isFinite(before[form.row(entry)]) ? Double.NaN : 0;
  }

  private void run(Kernel kernel, double[] out) {
    kernel.evaluate(in, out);
    double sum = 0;
    for (double value : out) {
      sum += value;
    }
    if (!Double.isFinite(sum)) {
      approach(kernel, out);
      if (assembler.mesh.dimension() > 0 && !Double.isFinite(Vectors.peak(out))) {
        approachInPlace(kernel, out);
      }
    }
  }

  /**
   * Replaces results such as sin(x)/x at 0 by their limits from inside the cell, where they have
   * one.
   */
  private void approachInPlace(Kernel kernel, double[] out) {
    double[] centre = assembler.mesh.centre(cell);
    double[][] near = new double[EXTRAPOLATION.length][out.length];
    for (int j = 0; j < near.length; j++) {
      double[] moved = in.clone();
      for (int d = 0; d < 3; d++) {
        moved[inputs.firstAxis + d] += (j + 1) * INWARD * (centre[d] - in[inputs.firstAxis + d]);
      }
      kernel.evaluate(moved, near[j]);
    }
    for (int k = 0; k < out.length; k++) {
      double limit = 0;
      double bend = near[0][k] - 3 * near[1][k] + 3 * near[2][k] - near[3][k];
      for (int j = 0; j < near.length; j++) {
        limit += EXTRAPOLATION[j] * near[j][k];
      }
      // A pole or a logarithm bends the samples by a fixed share of their spread.
      if (!Double.isFinite(out[k])
          && Math.abs(bend)
              <= INWARD * Math.abs(near[3][k] - near[0][k]) + SCATTER * Math.abs(limit)) {
        out[k] = limit;
      }
    }
  }

  /** Replaces undefined results by their limits as the unknowns fall to zero. */
  private void approach(Kernel kernel, double[] out) {
    double[] near = in.clone();
    double[] limits = new double[out.length];
    for (boolean scalarsToo : new boolean[] {false, true}) {
      for (int i = 0; i < inputs.firstAxis; i++) {
        boolean scalar = i >= inputs.firstScalar && i < inputs.firstGiven;
        boolean value =
            scalar || (i < inputs.firstScalar ? i : i - inputs.firstGiven) % inputs.slots == 0;
        if (value && near[i] < TINY && (!scalar || scalarsToo || near[i] >= 0)) {
          near[i] = TINY;
        }
      }
      kernel.evaluate(near, limits);
      for (int k = 0; k < out.length; k++) {
        out[k] = Double.isFinite(out[k]) ? out[k] : limits[k];
      }
    }
  }
}
