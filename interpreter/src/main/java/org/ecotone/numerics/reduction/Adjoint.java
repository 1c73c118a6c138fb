package org.ecotone.numerics.reduction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Role;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * The adjoint of a linear problem, found by exchanging the trial and test functions in its weak
 * form (Evans 2010, section 6.2). It has the same eigenvalues, and its eigenfunctions are the left
 * ones.
 */
public final class Adjoint {
  private Adjoint() {}

  /** Empty unless the problem is local, and its boundary conditions do not couple its fields. */
  public static Optional<Problem> of(Problem linear) {
    List<Equation.Field> fields = linear.fields();
    if (fields.size() < linear.equations().size()
        || fields.stream().anyMatch(field -> isCoupledAtEdge(field, linear))) {
      return Optional.empty();
    }
    Term form = Term.ZERO;
    Term stored = Term.ZERO;
    Map<Unknown, Unknown> originals = new HashMap<>();
    for (Equation.Field field : fields) {
      Unknown test = twin(field.unknown());
      originals.put(test, field.unknown());
      form = form.plus(Term.choose(field.support(), test.term().times(field.source()), Term.ZERO));
      stored = stored.plus(test.term().times(field.storage()));
      for (int d = 0; d < field.flux().size(); d++) {
        form = form.plus(new Gradient(test, d).term().times(field.flux().get(d)));
      }
    }
    List<Equation> equations = new ArrayList<>();
    for (Equation.Field field : fields) {
      equations.add(transposed(field, form, stored, originals));
    }
    return Optional.of(new Problem(equations));
  }

  /** A second name for a field: that of its left eigenfunction. */
  public static Unknown twin(Unknown unknown) {
    return unknown.as(new Role.Dual(unknown.role()));
  }

  private static boolean isCoupledAtEdge(Equation.Field field, Problem linear) {
    Predicate<Symbol> other =
        symbol ->
            !symbol.equals(field.unknown()) && linear.unknowns().contains(Unknown.behind(symbol));
    return field.edge().stream().anyMatch(rule -> rule.term().mentions(other));
  }

  /** The equation that the bilinear forms give when this field is the test function. */
  private static Equation transposed(
      Equation.Field field, Term form, Term stored, Map<Unknown, Unknown> originals) {
    Unknown self = field.unknown();
    List<Term> flux =
        IntStream.range(0, field.flux().size())
            .mapToObj(d -> coefficient(form, new Gradient(self, d), originals))
            .toList();
    return new Equation.Field(
        self,
        field.site(),
        field.support(),
        coefficient(stored, self, originals),
        coefficient(form, self, originals),
        flux,
        field.edge(),
        field.initial(),
        field.traits(),
        List.of(),
        field.span());
  }

  /** What multiplies a symbol in a bilinear form, with the twins given their original names. */
  private static Term coefficient(Term form, Symbol of, Map<Unknown, Unknown> originals) {
    return Calculus.derivative(form, of)
        .substitute(
            symbol -> {
              Unknown original = originals.get(Unknown.behind(symbol));
              if (original == null) {
                return null;
              }
              return symbol instanceof Gradient gradient
                  ? new Gradient(original, gradient.axis()).term()
                  : original.term();
            });
  }
}
