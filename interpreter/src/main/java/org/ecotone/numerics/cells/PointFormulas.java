package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.List;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Form;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Formulas of place, compiled to be read at millions of points. A map without a value gives NaN.
 */
final class PointFormulas {
  private final CellMesh mesh;
  private final List<Term> terms;
  private final PiecewiseConstant[] maps;
  private final boolean[] aligned;
  private final boolean readsCoordinates;
  private final int extras;
  private final Form form;

  PointFormulas(CellMesh mesh, List<Term> formulas) {
    this(mesh, formulas, List.of());
  }

  /** The formulas may hold {@code others} too, whose values the reader is given. */
  PointFormulas(CellMesh mesh, List<Term> formulas, List<? extends Symbol> others) {
    this.mesh = mesh;
    terms = formulas.stream().map(Cellwise::unwrap).toList();
    maps =
        terms.stream()
            .flatMap(term -> term.symbols().stream())
            .filter(PiecewiseConstant.class::isInstance)
            .distinct()
            .toArray(PiecewiseConstant[]::new);
    aligned = new boolean[maps.length];
    for (int k = 0; k < maps.length; k++) {
      aligned[k] = mesh.plan().isAligned(maps[k]) || !mesh.plan().maps().contains(maps[k]);
    }
    readsCoordinates = terms.stream().anyMatch(term -> term.mentions(Axis.class::isInstance));
    extras = others.size();
    List<Symbol> inputs = new ArrayList<>(others);
    inputs.addAll(List.of(Axis.X, Axis.Y));
    inputs.addAll(List.of(maps));
    form = new Form(terms, inputs, 0);
  }

  /** One thread's means of reading them. Each result is overwritten by the next. */
  final class Reader {
    /** Begins with the values of the other symbols. */
    final double[] in = form.input();

    private final double[] out = new double[terms.size()];
    private final double[] point = new double[3];

    /** The cell whose centre was read last, or the frame's first. */
    private int last;

    /** At the centre of a regular cell. It is quickest along a row. */
    double[] atCentre(int cell, int column, int row) {
      point[0] = mesh.middles[0][column];
      point[1] = mesh.middles[1][row];
      boolean next = cell == last + 1;
      boolean changed = !next || readsCoordinates || extras > 0;
      for (int k = 0; k < maps.length; k++) {
        if (aligned[k] || !next || mesh.followsBorder(cell)) {
          double value = maps[k].valueIfAny(point);
          changed |= value != in[extras + 2 + k];
          in[extras + 2 + k] = value;
        }
      }
      last = cell;
      return changed ? nearLast(point[0], point[1]) : out;
    }

    /** At a point, with the maps read at another that is near it. */
    double[] at(double x, double y, double[] near) {
      for (int k = 0; k < maps.length; k++) {
        in[extras + 2 + k] = maps[k].valueIfAny(near);
      }
      last = 0;
      return nearLast(x, y);
    }

    /** At a point where the maps are as at the last. */
    double[] nearLast(double x, double y) {
      in[extras] = x;
      in[extras + 1] = y;
      form.values().evaluate(in, out);
      return out;
    }
  }

  /** Throws if a formula reads a map where it has no value. Any other symbol counts as 1. */
  static void requireData(Term term, double[] point) {
    term.evaluate(symbol -> Cellwise.isPlace(symbol) ? Cellwise.valueAt(symbol, point) : 1);
  }
}
