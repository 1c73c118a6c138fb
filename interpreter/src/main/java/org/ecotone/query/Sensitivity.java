package org.ecotone.query;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Scenario;
import org.ecotone.language.eval.Value;
import org.ecotone.numerics.attractor.TransverseExponent;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.reduction.Adjoint;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;

/**
 * Where habitat matters: the product of an invader's left and right eigenfunctions, with total 1.
 * It stands in for the invader's density, so it can be plotted and integrated as one.
 */
final class Sensitivity implements Context.Moment {
  private final RefinementSequence<Solution> sequence;
  private final RefinementSequence<TransverseExponent.Rate> right;

  private Sensitivity(QueryContext query, Set<Unknown> invaders, Scenario scenario) {
    Invasions.Setting setting = new Invasions(query).setting(invaders, scenario);
    Problem linear = Adjoint.symmetrised(setting.linear());
    Problem adjoint =
        Adjoint.of(linear)
            .filter(
                unused ->
                    !linear.dependsOnTime()
                        && linear.components().size() == 1
                        && linear.fields().stream().anyMatch(Equation.Field::isContinuous)
                        && linear.unknowns().stream().allMatch(Unknown::isPrimary))
            .orElseThrow(
                () ->
                    Failure.noAnswer(
                        null,
                        "`sensitivity` needs a moving invader on one patch, with local, steady equations.",
                        "Ask `derivative(invasion(…), p)` for a parameter that acts in one zone."));
    Compiler compiler = query.compiler(scenario);
    Map<Unknown, Term> densities =
        linear.fields().stream()
            .collect(
                Collectors.toMap(
                    Equation.Field::unknown,
                    field ->
                        compiler.density(
                            requireNonNull(
                                query.evaluator().model().value(field.unknown().owner())),
                            field.site())));
    right = query.growthRate(linear, setting.residents(), OptionalDouble.empty());
    RefinementSequence<TransverseExponent.Rate> left =
        query.growthRate(adjoint, setting.residents(), OptionalDouble.empty());
    sequence =
        new RefinementSequence<>(
            (resolution, below) -> {
              if (!right.at(resolution.level()).background().isSteady()) {
                throw Failure.noAnswer(
                    null,
                    "The other species do not settle, so `sensitivity` has no steady map.",
                    "");
              }
              Solution both =
                  right
                      .at(resolution.level())
                      .principal()
                      .vector()
                      .plus(
                          left.at(resolution.level()).principal().vector().renamed(Adjoint::twin));
              Function<Equation.Field, Term> product =
                  field -> Adjoint.twin(field.unknown()).term().times(field.storage());
              double total =
                  linear.fields().stream()
                      .mapToDouble(
                          field ->
                              Sampler.resolve(
                                      product.apply(field),
                                      field.support(),
                                      field.site(),
                                      both,
                                      0,
                                      resolution)
                                  .sums()
                                  .integral())
                      .sum();
              return new Solution(
                  linear.fields().stream()
                      .collect(
                          Collectors.toMap(
                              Equation.Field::unknown,
                              field -> {
                                Term weight =
                                    Calculus.derivative(
                                        requireNonNull(densities.get(field.unknown())),
                                        field.unknown());
                                return Sampler.resolve(
                                    product.apply(field).over(weight.times(Term.of(total))),
                                    field.support(),
                                    field.site(),
                                    both,
                                    0,
                                    resolution);
                              })),
                  Map.of(),
                  Set.of());
            });
  }

  static Value of(QueryContext query, Expr.Call call, Context context) {
    Context moment =
        context.at(
            new Sensitivity(
                query,
                new Invasions(query).invaders(call.arguments(), context),
                context.scenario()));
    Evaluator evaluator = query.evaluator();
    return new Value.Field(
        Term.sum(
            call.arguments().stream().map(argument -> evaluator.term(argument, moment)).toList()),
        false);
  }

  Observation.View view(Resolution resolution) {
    return new Observation.View(
        sequence.at(resolution.level()), 1e-11, List.of(right.at(resolution.level()).background()));
  }
}
