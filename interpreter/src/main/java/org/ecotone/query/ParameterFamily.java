package org.ecotone.query;

import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.continuation.ParameterRange;
import org.ecotone.numerics.reduction.ConservationLaws;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/** The model as the parameter of a loop runs over its range. */
record ParameterFamily(QueryContext query, Loop loop, Context context) {
  /** A share of the range that is no round value, where a term might vanish. */
  static final double GENERIC = 0.4142;

  /** Formulas that need more knots than this wiggle too much to follow each turn. */
  static final int MAX_KNOTS = 1000;

  Context at(double value) {
    return query.evaluator().bind(loop.variable(), Num.exact(value), context);
  }

  /** At a value where the model has its usual structure. */
  Context generic() {
    return at(ends().along(GENERIC));
  }

  private Range ends() {
    return query.evaluator().loops().range(loop, context);
  }

  /** The steady problem of these unknowns and all that they depend on, along the range. */
  ParameterRange range(Set<Unknown> wanted) {
    Evaluator evaluator = query.evaluator();
    if (!(evaluator.model().value(loop.variable().id()) instanceof Declaration.Param)
        || loop.to() == null) {
      throw Failure.invalid(loop.span(), "Branches are followed along a range of a parameter.", "");
    }
    Range ends = ends();
    Problem generic = query.compiler(at(ends.along(GENERIC)).scenario()).problem(wanted);
    if (generic.dependsOnTime()) {
      throw Failure.noAnswer(
          null, "The model depends on `t`, so it has no steady states to follow.", "");
    }
    List<Unknown> all = generic.unknowns().stream().filter(Unknown::hasOwner).toList();
    query.countSolve();
    UnaryOperator<Problem> withTotalsHeld = ConservationLaws.of(generic);
    DoubleFunction<Problem> problems =
        value -> {
          evaluator.renewBudget();
          return withTotalsHeld.apply(query.compiler(at(value).scenario()).problem(all));
        };
    List<Expr> species =
        all.stream()
            .map(Unknown::owner)
            .distinct()
            .<Expr>map(name -> new Expr.Name(name, loop.span()))
            .toList();
    NavigableSet<Double> knots =
        Sampling.ofFormulas(
            Dependence.of(evaluator, species, loop.variable(), context), ends, MAX_KNOTS);
    return new ParameterRange(problems, loop.variable().id(), ends, knots);
  }
}
