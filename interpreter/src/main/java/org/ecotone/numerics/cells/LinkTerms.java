package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Form;
import org.ecotone.problem.symbolic.Strips;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/** One field's fluxes between neighbouring cells along one axis. */
final class LinkTerms {
  private final CellEquations equations;
  private final FieldLayout layout;
  private final int f;
  private final int axis;
  private final int fields;
  private final Form form;

  /** By coefficient, side of a link and cell. */
  private final double[][][] coefficients;

  private final boolean diffusive;
  private final boolean fixed;

  LinkTerms(CellEquations equations, int f, int axis) {
    this.equations = equations;
    this.f = f;
    this.axis = axis;
    layout = equations.layouts().get(f);
    fields = equations.fieldCount();
    LinkFormulas formulas = new LinkFormulas(equations, f, axis);
    diffusive = formulas.diffusive;
    List<Coefficient> symbols =
        Coefficient.in(
            formulas.gains.stream().map(gain -> gain.substitute(LinkTerms::apart)).toList());
    List<Symbol> others = new ArrayList<>(List.of(LinkFormulas.HalfWidth.values()));
    others.addAll(sided(symbols));
    int variables = 2 * fields + equations.scalars().size();
    form =
        new Form(
            formulas.gains,
            StripReader.inputs(sided(equations.unknowns()), equations.scalars(), others),
            variables);
    coefficients =
        symbols.stream()
            .map(symbol -> HalfCells.of(equations.points(), layout, symbol, axis))
            .toArray(double[][][]::new);
    fixed =
        IntStream.range(0, form.entries())
                .allMatch(e -> form.column(e) / 2 == f && !form.reads(e, 0, variables + 1))
            && formulas.gains.stream()
                .allMatch(
                    gain ->
                        gain.substitute(
                                symbol ->
                                    symbol instanceof LinkFormulas.Sided sided
                                            && sided.of() instanceof Unknown
                                        ? Term.ZERO
                                        : null)
                            .isZero());
  }

  /** Keeps a term's coefficients in sight, with no side that could cancel the other. */
  private static @Nullable Term apart(Symbol symbol) {
    return symbol instanceof LinkFormulas.Sided sided
            && sided.side() == 0
            && sided.of() instanceof Coefficient
        ? sided.of().term()
        : null;
  }

  private static List<Symbol> sided(List<? extends Symbol> symbols) {
    return symbols.stream()
        .<Symbol>flatMap(
            symbol ->
                Stream.of(new LinkFormulas.Sided(symbol, 0), new LinkFormulas.Sided(symbol, 1)))
        .toList();
  }

  /** Whether the fluxes are a constant matrix times this field. */
  boolean isFixed() {
    return fixed;
  }

  boolean isDiffusive() {
    return diffusive;
  }

  boolean isEmpty() {
    return fixed && form.entries() == 0;
  }

  /** Work on the links of so many cells from {@code first} on, which the reader has loaded. */
  private interface StripWork {
    void run(StripReader reader, double[] apertures, int first, int count);
  }

  private void forStrips(CellState state, StripWork work) {
    PaddedGrid grid = equations.grid();
    grid.forBandsApart(
        (from, to) -> {
          StripReader reader = new StripReader(form, 2 * fields, state);
          double[] apertures = new double[Strips.LENGTH];
          for (int row = from; row < to; row++) {
            for (int column = 1; column <= grid.columns(); column += Strips.LENGTH) {
              int count = Math.min(Strips.LENGTH, grid.columns() + 1 - column);
              layout.apertures(column, row, count, axis, apertures);
              load(reader, state, column, row, count);
              work.run(reader, apertures, grid.index(column, row), count);
            }
          }
        });
  }

  private void load(StripReader reader, CellState state, int column, int row, int count) {
    double[] widths = layout.mesh.widths[axis];
    int other = reader.firstOther();
    for (int side = 0; side < 2; side++) {
      int first = equations.grid().index(column, row) + side * equations.grid().step(axis);
      for (int g = 0; g < state.fields().length; g++) {
        System.arraycopy(state.fields()[g], first, reader.in[2 * g + side], 0, count);
      }
      for (int k = 0; k < coefficients.length; k++) {
        System.arraycopy(
            coefficients[k][side], first, reader.in[other + 2 + 2 * k + side], 0, count);
      }
      double[] halves = reader.in[other + side];
      for (int i = 0; i < count; i++) {
        halves[i] = 0.5 * widths[(axis == 0 ? column + i : row) + side];
      }
    }
  }

  void addTo(CellState state, double[] residual) {
    int step = equations.grid().step(axis);
    forStrips(
        state,
        (reader, apertures, first, count) -> {
          double[][] gains = reader.values(count, apertures, 0);
          StripReader.addWeighted(residual, first, 1, apertures, 0, gains[0], count);
          StripReader.addWeighted(residual, first + step, 1, apertures, 0, gains[1], count);
        });
  }

  /**
   * Subtracts the Jacobian. A {@code symmetric} one has one array for both directions of its links.
   */
  void subtractSlopes(CellState state, CellMatrix matrix, boolean symmetric) {
    int step = equations.grid().step(axis);
    IntStream.range(0, form.entries())
        .filter(e -> form.column(e) < 2 * fields)
        .forEach(e -> matrix.link(f, form.column(e) / 2, symmetric));
    forStrips(
        state,
        (reader, apertures, first, count) -> {
          double[][] slopes = reader.slopes(count, apertures, 0);
          for (int e = 0; e < slopes.length; e++) {
            int side = form.row(e);
            int column = form.column(e);
            boolean scalar = column >= 2 * fields;
            if (scalar || column % 2 == side) {
              StripReader.addWeighted(
                  matrix.centre(f, scalar ? column - fields : column / 2),
                  first + side * step,
                  -1,
                  apertures,
                  0,
                  slopes[e],
                  count);
            } else if (side == 0 || !symmetric) {
              StripReader.addWeighted(
                  (side == 0 ? matrix.upper : matrix.lower)[f][column / 2][axis],
                  first,
                  -1,
                  apertures,
                  0,
                  slopes[e],
                  count);
            }
          }
        });
  }
}
