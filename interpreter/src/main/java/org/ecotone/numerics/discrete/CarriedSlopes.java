package org.ecotone.numerics.discrete;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.CellGradient;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.FluxSize;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Role;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Request;

/**
 * A term whose gradients were taken on their fields' own meshes, and stand as fields on another.
 * Differences across a far smaller cell would lose their digits to rounding.
 */
record CarriedSlopes(Term term, Solution known) {
  /** How far towards its cell's centre a node is moved to decide which side of an edge it is on. */
  private static final double INWARD = 1e-4;

  static CarriedSlopes of(Term term, Solution known, Mesh target) {
    if (!FluxSize.occursIn(term)) {
      return new CarriedSlopes(term, known);
    }
    Map<Symbol, Term> standIns = new HashMap<>();
    Map<Unknown, MeshFunction> slopes = new HashMap<>();
    for (Symbol symbol : term.symbols()) {
      if (symbol instanceof Gradient gradient) {
        if (known.fields().get(gradient.of()) instanceof ElementFunction field
            && !field.mesh().equals(target)) {
          Unknown standIn = new Unknown("slope", slopes.size(), Role.Plain.SAMPLE);
          standIns.put(gradient, standIn.term());
          slopes.put(standIn, slope(field, gradient.axis(), target));
        }
      }
    }
    return new CarriedSlopes(
        term.substitute(standIns::get), known.plus(new Solution(slopes, Map.of(), Set.of())));
  }

  private static ElementFunction slope(ElementFunction field, int axis, Mesh target) {
    CellGradient[] gradients = new CellGradient[field.mesh().cellCount()];
    double[][] values = new double[target.cellCount()][target.nodesPerCell()];
    int source = Mesh.NO_CELL;
    for (int c = 0; c < values.length; c++) {
      Request.check();
      double[] centre = target.centre(c);
      for (int local = 0; local < values[c].length; local++) {
        double[] point = target.position(c, target.reference(local));
        double[] near = Vectors.sum(point, INWARD, Vectors.sum(centre, -1, point));
        source = field.mesh().cellAt(near, source);
        if (field.covers(source)) {
          if (gradients[source] == null) {
            gradients[source] = new CellGradient(field, source);
          }
          values[c][local] = gradients[source].at(axis, point, near);
        }
      }
    }
    return new ElementFunction(target, values, false);
  }
}
