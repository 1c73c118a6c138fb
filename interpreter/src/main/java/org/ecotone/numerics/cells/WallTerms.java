package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Normal;
import org.ecotone.problem.symbolic.Form;
import org.ecotone.problem.symbolic.Strips;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/** One field's fluxes through the walls on which one edge rule holds. */
final class WallTerms {
  private final int f;
  private final int fields;
  private final List<EdgeFaces.Face> faces;
  private final int[] cells;
  private final double[] lengths;
  private final Form form;

  /** By input after the time, its value on each wall. */
  private final double[][] data;

  private final boolean closed;

  WallTerms(CellEquations equations, int f, int rule) {
    this.f = f;
    fields = equations.fieldCount();
    Equation.Field field = equations.fields().get(f);
    faces = equations.layouts().get(f).faces.stream().filter(face -> face.rule() == rule).toList();
    cells = faces.stream().mapToInt(face -> face.wall().cell()).toArray();
    lengths = faces.stream().mapToDouble(face -> face.wall().length()).toArray();
    List<Term> formulas =
        faces.isEmpty()
            ? List.of(Term.ZERO, Term.ZERO)
            : new WallFormulas(equations, f, field.edge().get(rule)).terms;
    closed = formulas.get(0).isZero();
    List<Term> terms = formulas.stream().map(Coefficient::hoisted).toList();
    List<Symbol> others =
        new ArrayList<>(List.of(WallFormulas.Depth.DEPTH, new Normal(0), new Normal(1)));
    List<double[]> columns =
        new ArrayList<>(
            List.of(
                each(EdgeFaces.Face::depth),
                each(face -> face.wall().normalX()),
                each(face -> face.wall().normalY())));
    for (Coefficient symbol : Coefficient.in(terms)) {
      FieldFormula.Reader reader =
          new FieldFormula(equations.points().mesh, symbol.formula()).new Reader();
      others.add(symbol);
      columns.add(each(face -> read(reader, face, formulas.get(0))));
    }
    data = columns.toArray(double[][]::new);
    form =
        new Form(
            terms,
            StripReader.inputs(equations.unknowns(), equations.scalars(), others),
            fields + equations.scalars().size());
  }

  private static double read(FieldFormula.Reader reader, EdgeFaces.Face face, Term whole) {
    double value = reader.onWall(face.wall(), face.near());
    if (Double.isNaN(value)) {
      PointFormulas.requireData(whole, face.near());
    }
    return value;
  }

  private double[] each(ToDoubleFunction<EdgeFaces.Face> value) {
    return faces.stream().mapToDouble(value).toArray();
  }

  /** Work on so many walls from {@code first} on, which the reader has loaded. */
  private interface StripWork {
    void run(StripReader reader, int first, int count);
  }

  private void forStrips(CellState state, StripWork work) {
    StripReader reader = new StripReader(form, fields, state);
    for (int first = 0; first < cells.length; first += Strips.LENGTH) {
      int count = Math.min(Strips.LENGTH, cells.length - first);
      for (int k = 0; k < data.length; k++) {
        System.arraycopy(data[k], first, reader.in[reader.firstOther() + k], 0, count);
      }
      for (int g = 0; g < fields; g++) {
        for (int i = 0; i < count; i++) {
          reader.in[g][i] = state.fields()[g][cells[first + i]];
        }
      }
      work.run(reader, first, count);
    }
  }

  private void add(double[] target, double factor, double[] values, int first, int count) {
    for (int i = 0; i < count; i++) {
      target[cells[first + i]] += factor * lengths[first + i] * values[i];
    }
  }

  void addTo(CellState state, double[] residual) {
    if (!closed) {
      forStrips(
          state,
          (reader, first, count) ->
              add(residual, 1, reader.values(count, lengths, first)[0], first, count));
    }
  }

  void subtractSlopes(CellState state, CellMatrix matrix) {
    if (closed) {
      return;
    }
    forStrips(
        state,
        (reader, first, count) -> {
          double[][] slopes = reader.slopes(count, lengths, first);
          for (int e = 0; e < slopes.length; e++) {
            if (form.row(e) == 0) {
              add(matrix.centre(f, form.column(e)), -1, slopes[e], first, count);
            }
          }
        });
  }

  /** Notes the field's slope towards each wall that lies across an axis. */
  void addSlopesAtWalls(CellState state, Map<Integer, Double> slopes) {
    forStrips(
        state,
        (reader, first, count) -> {
          double[] outward = reader.values(count, lengths, first)[1];
          for (int i = 0; i < count; i++) {
            Wall wall = faces.get(first + i).wall();
            if (wall.side().isPresent() && Double.isFinite(outward[i])) {
              int axis = Math.abs(wall.normalX()) > Math.abs(wall.normalY()) ? 0 : 1;
              boolean high = wall.normalX() + wall.normalY() > 0;
              slopes.put(FaceValues.key(wall.cell(), axis, high), high ? outward[i] : -outward[i]);
            }
          }
        });
  }
}
