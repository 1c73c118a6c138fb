package org.ecotone.numerics.cells;

import java.util.List;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.GridFailure;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Term;

/**
 * A site's equations with their cells. Known fields have become formulas of place.
 *
 * @param shares the integrands that belong to scalars
 * @param owners for each of those, its scalar's position in {@code scalars}
 */
record CellEquations(
    CellPoints points,
    List<Equation.Field> fields,
    List<FieldLayout> layouts,
    List<Term> shares,
    List<Integer> owners,
    List<Unknown> scalars) {
  PaddedGrid grid() {
    return points.mesh.grid;
  }

  int fieldCount() {
    return fields.size();
  }

  List<Unknown> unknowns() {
    return fields.stream().map(Equation.Field::unknown).toList();
  }

  FluxParts flux(int f, int axis) {
    Equation.Field field = fields.get(f);
    return FluxParts.of(
        field.unknown(), field.isContinuous() ? field.flux().get(axis) : Term.ZERO, axis);
  }

  /** What multiplies a field's gradient in the source of another, as in an adjoint. */
  Term carried(int f, int of, int axis) {
    Term factor =
        Calculus.derivative(fields.get(f).source(), new Gradient(fields.get(of).unknown(), axis));
    if (factor.mentions(Gradient.class::isInstance)) {
      throw new GridFailure.GradientInSource().failure().at(fields.get(f).span());
    }
    return factor;
  }
}
