package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Form;
import org.ecotone.problem.symbolic.Kernel;
import org.ecotone.problem.symbolic.Strips;
import org.ecotone.problem.symbolic.Symbol;

/**
 * Evaluates a form on strips of points, for one thread. The form's inputs begin with the values of
 * fields, then the scalars, then the time. Results that are 0/0 or 0·∞ at a density of zero are
 * replaced by their limits.
 */
final class StripReader {
  final double[][] in;
  private final Form form;
  private final Strips strips;
  private final int densities;

  StripReader(Form form, int fieldInputs, CellState state) {
    this.form = form;
    strips = form.strips();
    in = strips.inputs();
    densities = fieldInputs + state.scalars().length;
    for (int s = 0; s < state.scalars().length; s++) {
      Arrays.fill(in[fieldInputs + s], state.scalars()[s]);
    }
    Arrays.fill(in[densities], state.time());
  }

  /** The symbols of such a form. */
  static List<Symbol> inputs(
      List<? extends Symbol> fields, List<Unknown> scalars, List<? extends Symbol> others) {
    List<Symbol> inputs = new ArrayList<>(fields);
    inputs.addAll(scalars);
    inputs.add(Axis.T);
    inputs.addAll(others);
    return inputs;
  }

  /** The position of the first input after the time. */
  int firstOther() {
    return densities + 1;
  }

  /** Only points with a weight, from {@code offset} on, need a result. */
  double[][] values(int count, double[] weights, int offset) {
    return defined(strips.values(count), form.values(), count, weights, offset);
  }

  double[][] slopes(int count, double[] weights, int offset) {
    return defined(strips.slopes(count), form.slopes(), count, weights, offset);
  }

  private double[][] defined(
      double[][] out, Kernel kernel, int count, double[] weights, int offset) {
    for (double[] results : out) {
      for (int i = 0; i < count; i++) {
        if (!Double.isFinite(results[i]) && weights[offset + i] != 0) {
          approach(out, kernel, i);
        }
      }
    }
    return out;
  }

  private void approach(double[][] out, Kernel kernel, int point) {
    double[] near = new double[in.length];
    for (int k = 0; k < near.length; k++) {
      near[k] = k < densities ? Math.max(FieldFormula.TINY, in[k][point]) : in[k][point];
    }
    double[] limits = new double[out.length];
    kernel.evaluate(near, limits);
    for (int k = 0; k < out.length; k++) {
      out[k][point] = Double.isFinite(out[k][point]) ? out[k][point] : limits[k];
    }
  }

  /**
   * Adds the products of weights and values, from {@code offset} on; a value without weight may be
   * undefined.
   */
  static void addWeighted(
      double[] target,
      int at,
      double factor,
      double[] weights,
      int offset,
      double[] values,
      int count) {
    for (int i = 0; i < count; i++) {
      double weight = weights[offset + i];
      if (weight != 0) {
        target[at + i] += factor * weight * values[i];
      }
    }
  }
}
