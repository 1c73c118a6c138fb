package org.ecotone.query;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ecotone.compile.Compiler;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Sampler;
import org.ecotone.discrete.Solution;
import org.ecotone.eval.Context;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.Scenario;
import org.ecotone.eval.Value;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Failure;
import org.ecotone.solve.Adjoint;
import org.ecotone.solve.Ladder;
import org.ecotone.solve.Solver;
import org.ecotone.symbolic.Calculus;
import org.ecotone.symbolic.Term;
import org.ecotone.syntax.Expr;

/**
 * Where habitat matters: the product of an invader's left and right eigenfunctions, with total 1.
 * It stands in for the invader's density, so it can be plotted and integrated as one.
 */
final class Sensitivity implements Context.Moment {
  private final Ladder<Solution> ladder;
  private final Ladder<Solver.Rate> right;

  private Sensitivity(Answers answers, Set<Unknown> invaders, Scenario scenario) {
    Invasions.Setting setting = new Invasions(answers).setting(invaders, scenario);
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
    Compiler compiler = answers.compiler(scenario);
    Map<Unknown, Term> densities =
        linear.fields().stream()
            .collect(
                Collectors.toMap(
                    Equation.Field::unknown,
                    field ->
                        compiler.density(
                            requireNonNull(
                                answers.evaluator().model().value(field.unknown().owner())),
                            field.site())));
    right = answers.solver().invasion(linear, setting.residents(), 0);
    Ladder<Solver.Rate> left = answers.solver().invasion(adjoint, setting.residents(), 0);
    ladder =
        new Ladder<>(
            (resolution, below) -> {
              if (!right.at(resolution.level()).residents().isSteady()) {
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

  static Value of(Answers answers, Expr.Call call, Context context) {
    Context moment =
        context.at(
            new Sensitivity(
                answers,
                new Invasions(answers).invaders(call.arguments(), context),
                context.scenario()));
    Evaluator evaluator = answers.evaluator();
    return new Value.Field(
        Term.sum(
            call.arguments().stream().map(argument -> evaluator.term(argument, moment)).toList()),
        false);
  }

  Observation.View view(Resolution resolution) {
    return new Observation.View(
        ladder.at(resolution.level()), 1e-11, List.of(right.at(resolution.level()).residents()));
  }
}
