package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Normal;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Form;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Where each symbol of a site stands in its kernels' input: the fields with their gradients, the
 * scalars, the given fields with their gradients, place and time, the normal, and whatever is
 * constant on a cell or a face.
 */
final class KernelInputs {
  /** A step in a boundary rule is read on the edge itself, where {@code x > 0} is false at 0. */
  private record OnFace(Term step) implements Symbol {}

  final int slots;
  final int fieldCount;
  final List<Unknown> scalars = new ArrayList<>();
  final List<Unknown> givens = new ArrayList<>();
  final int firstScalar;
  final int firstGiven;
  final int firstAxis;
  final int time;
  final int firstNormal;
  private final int dimension;
  private final List<Symbol> symbols = new ArrayList<>();
  private final List<Symbol> constants = new ArrayList<>();
  private final int firstConstant;

  /** {@code inside} and {@code onEdge} hold every term that will be compiled. */
  KernelInputs(
      SiteEquations equations,
      List<Term> inside,
      List<Term> onEdge,
      int dimension,
      Solution background) {
    this.dimension = dimension;
    slots = 1 + dimension;
    fieldCount = equations.fields().size();
    Set<Symbol> seen = new LinkedHashSet<>(equations.owners());
    inside.forEach(term -> collect(term, this::inside, seen));
    onEdge.forEach(term -> collect(term, this::onEdge, seen));
    equations.fields().forEach(field -> addField(field.unknown()));
    Set<Unknown> known = new HashSet<>();
    equations.fields().forEach(field -> known.add(field.unknown()));
    for (Symbol symbol : seen) {
      Unknown unknown = Unknown.behind(symbol);
      if (unknown != null && known.add(unknown)) {
        (background.fields().containsKey(unknown) ? givens : scalars).add(unknown);
      } else if (symbol instanceof PiecewiseConstant || symbol instanceof OnFace) {
        constants.add(symbol);
      }
    }
    firstScalar = symbols.size();
    symbols.addAll(scalars);
    firstGiven = symbols.size();
    givens.forEach(this::addField);
    firstAxis = symbols.size();
    symbols.addAll(Axis.SPACE);
    time = symbols.size();
    symbols.add(Axis.T);
    firstNormal = symbols.size();
    symbols.addAll(List.of(new Normal(0), new Normal(1), new Normal(2)));
    firstConstant = symbols.size();
    symbols.addAll(constants);
  }

  private static void collect(Term term, UnaryOperator<Term> compiled, Set<Symbol> seen) {
    seen.addAll(compiled.apply(term).symbols());
    // A comparison is compiled apart too, where its own steps may be grouped differently.
    Breakpoints.steps(term).stream()
        .filter(step -> !Cellwise.isOfPlace(step))
        .forEach(step -> seen.addAll(compiled.apply(step).symbols()));
  }

  private void addField(Unknown unknown) {
    symbols.add(unknown);
    for (int d = 0; d < dimension; d++) {
      symbols.add(new Gradient(unknown, d));
    }
  }

  private Term inside(Term term) {
    return Cellwise.wrap(flattened(term));
  }

  private Term onEdge(Term term) {
    return flattened(term)
        .rewrite(
            part ->
                part instanceof Term.Node node && node.op().isStep() && Cellwise.isOfPlace(node)
                    ? new OnFace(node).term()
                    : null);
  }

  /** On a radial mesh nothing varies across the radius. */
  private Term flattened(Term term) {
    return term.substitute(
        symbol ->
            symbol instanceof Gradient gradient && gradient.axis() >= dimension ? Term.ZERO : null);
  }

  Form compileInside(List<Term> terms) {
    return new Form(terms.stream().map(this::inside).toList(), symbols, firstGiven);
  }

  Form compileOnEdge(List<Term> terms) {
    return new Form(terms.stream().map(this::onEdge).toList(), symbols, firstGiven);
  }

  /** The constants of a cell with this centre, on a face with this middle. */
  double[] constants(double[] centre, double[] middle) {
    double[] values = new double[constants.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          constants.get(i) instanceof OnFace face
              ? face.step()
                  .evaluate(
                      symbol -> Cellwise.valueAt(symbol, symbol instanceof Axis ? middle : centre))
              : Cellwise.valueIfAny(constants.get(i), centre);
    }
    return values;
  }

  void setConstants(double[] in, double[] values) {
    System.arraycopy(values, 0, in, firstConstant, values.length);
  }
}
