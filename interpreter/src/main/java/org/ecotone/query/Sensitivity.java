package org.ecotone.query;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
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
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.reduction.Adjoint;
import org.ecotone.numerics.reduction.Symmetrisation;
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
  /** The relative error that iteration is taken to leave in the eigenfunctions. */
  private static final double EIGENFUNCTION_NOISE = 1e-11;

  private final Problem linear;
  private final Map<Unknown, Term> densities;
  private final RefinementSequence<TransverseExponent.Rate> right;
  private final RefinementSequence<TransverseExponent.Rate> left;
  private final RefinementSequence<Solution> sequence;

  private Sensitivity(QueryContext query, Set<Unknown> invaders, Scenario scenario) {
    Invasions.Setting setting = new Invasions(query).setting(invaders, scenario);
    linear = Symmetrisation.of(setting.linear());
    Problem adjoint = adjoint(linear);
    densities = densities(query, linear, scenario);
    right = query.growthRate(linear, setting.residents(), OptionalDouble.empty());
    left = query.growthRate(adjoint, setting.residents(), OptionalDouble.empty());
    sequence = new RefinementSequence<>((resolution, below) -> normalisedProduct(resolution));
  }

  private static Problem adjoint(Problem linear) {
    return Adjoint.of(linear)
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
  }

  /** Each field's density in terms of its unknown, which may have been scaled. */
  private static Map<Unknown, Term> densities(
      QueryContext query, Problem linear, Scenario scenario) {
    Compiler compiler = query.compiler(scenario);
    return linear.fields().stream()
        .collect(
            Collectors.toMap(
                Equation.Field::unknown,
                field ->
                    compiler.density(
                        requireNonNull(query.evaluator().model().value(field.unknown().owner())),
                        field.site())));
  }

  private Solution normalisedProduct(Resolution resolution) {
    TransverseExponent.Rate rate = right.at(resolution.level());
    if (!rate.background().isSteady()) {
      throw Failure.noAnswer(
          null, "The other species do not settle, so `sensitivity` has no steady map.", "");
    }
    Solution both =
        rate.principal()
            .vector()
            .plus(left.at(resolution.level()).principal().vector().renamed(Adjoint::twin));
    double total =
        linear.fields().stream()
            .mapToDouble(
                field -> resolved(product(field), field, both, resolution).sums().integral())
            .sum();
    Map<Unknown, MeshFunction> fields = new HashMap<>();
    for (Equation.Field field : linear.fields()) {
      Unknown unknown = field.unknown();
      Term weight = Calculus.derivative(requireNonNull(densities.get(unknown)), unknown);
      Term share =
          field.site().metric().onGround(product(field)).over(weight.times(Term.of(total)));
      fields.put(unknown, resolved(share, field, both, resolution));
    }
    return new Solution(fields, Map.of(), Set.of());
  }

  private static Term product(Equation.Field field) {
    return Adjoint.twin(field.unknown()).term().times(field.storage());
  }

  private static MeshFunction resolved(
      Term term, Equation.Field field, Solution solution, Resolution resolution) {
    return Sampler.resolve(term, field.support(), field.site(), solution, 0, resolution);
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
        sequence.at(resolution.level()),
        EIGENFUNCTION_NOISE,
        List.of(right.at(resolution.level()).background()));
  }
}
