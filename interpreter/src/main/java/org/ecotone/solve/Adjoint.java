package org.ecotone.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.geometry.Cellwise;
import org.ecotone.geometry.Shape;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.symbolic.Calculus;
import org.ecotone.symbolic.Symbol;
import org.ecotone.symbolic.Term;

/** Changes of variable in a linear problem. */
public final class Adjoint {
  /** Below this Péclet number drift does no harm. */
  private static final double MILD = 8;

  private Adjoint() {}

  /**
   * Divides a drifting field by exp(∫v/2D), which keeps the eigenvalues. Otherwise the
   * eigenfunction spans so many orders of magnitude that rounding in its tail decides them.
   */
  public static Problem symmetrised(Problem linear) {
    if (linear.equations().size() != 1
        || !(linear.equations().get(0) instanceof Equation.Field field)
        || !field.isContinuous()
        || field.traits().drift().stream().allMatch(Term::isZero)) {
      return linear;
    }
    List<Term> tilt =
        field.traits().drift().stream()
            .map(speed -> speed.over(field.traits().diffusivity().times(Term.of(2))))
            .toList();
    Shape.Box box = field.site().shape().bounds().orElseThrow();
    boolean gradient =
        tilt.stream()
            .allMatch(
                part ->
                    part instanceof Term.Const || (tilt.size() == 1 && Cellwise.isOfPlace(part)));
    if (!gradient
        || tilt.stream()
            .allMatch(
                part ->
                    part instanceof Term.Const known
                        && 2 * Math.abs(known.value()) * box.longestSide() < MILD)) {
      return linear;
    }
    Equation.Field tilted =
        field.map(
            term ->
                term.substitute(
                    symbol ->
                        symbol instanceof Gradient slope && slope.of().equals(field.unknown())
                            ? slope
                                .term()
                                .plus(tilt.get(slope.axis()).times(field.unknown().term()))
                            : null));
    Term carried =
        Term.sum(
            IntStream.range(0, tilt.size())
                .mapToObj(d -> tilt.get(d).times(tilted.flux().get(d)))
                .toList());
    return new Problem(List.of(tilted.with(tilted.support(), tilted.source().minus(carried))));
  }

  /**
   * The problem whose eigenfunction is the left one of this. It must be local, and its edges must
   * not couple its fields.
   */
  public static Optional<Problem> of(Problem linear) {
    List<Equation.Field> fields = linear.fields();
    if (fields.size() < linear.equations().size()
        || fields.stream()
            .anyMatch(
                field ->
                    field.edge().stream()
                        .anyMatch(
                            rule ->
                                rule.term()
                                    .mentions(
                                        symbol ->
                                            !symbol.equals(field.unknown())
                                                && linear
                                                    .unknowns()
                                                    .contains(Unknown.behind(symbol)))))) {
      return Optional.empty();
    }
    Term form = Term.ZERO;
    Term stored = Term.ZERO;
    for (Equation.Field field : fields) {
      Unknown test = twin(field.unknown());
      form = form.plus(Term.choose(field.support(), test.term().times(field.source()), Term.ZERO));
      stored = stored.plus(test.term().times(field.storage()));
      for (int d = 0; d < field.flux().size(); d++) {
        form = form.plus(new Gradient(test, d).term().times(field.flux().get(d)));
      }
    }
    Map<Unknown, Unknown> back =
        fields.stream()
            .collect(Collectors.toMap(field -> twin(field.unknown()), Equation.Field::unknown));
    BiFunction<Term, Symbol, Term> coefficient =
        (term, of) ->
            Calculus.derivative(term, of)
                .substitute(
                    symbol -> {
                      Unknown original = back.get(Unknown.behind(symbol));
                      return original == null
                          ? null
                          : symbol instanceof Gradient slope
                              ? new Gradient(original, slope.axis()).term()
                              : original.term();
                    });
    List<Equation> equations = new ArrayList<>();
    for (Equation.Field f : fields) {
      Term whole = form;
      List<Term> flux =
          IntStream.range(0, f.flux().size())
              .mapToObj(d -> coefficient.apply(whole, new Gradient(f.unknown(), d)))
              .toList();
      equations.add(
          new Equation.Field(
              f.unknown(),
              f.site(),
              f.support(),
              coefficient.apply(stored, f.unknown()),
              coefficient.apply(form, f.unknown()),
              flux,
              f.edge(),
              f.initial(),
              f.traits(),
              List.of(),
              f.span()));
    }
    return Optional.of(new Problem(equations));
  }

  /** A second name for a field: that of its left eigenfunction. */
  public static Unknown twin(Unknown unknown) {
    return new Unknown(unknown.owner(), unknown.member(), unknown.detail() + "*");
  }
}
