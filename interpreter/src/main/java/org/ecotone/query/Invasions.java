package org.ecotone.query;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.ecotone.compile.Compiler;
import org.ecotone.eval.Context;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.Operands;
import org.ecotone.eval.Scenario;
import org.ecotone.eval.Value;
import org.ecotone.eval.Value.Num;
import org.ecotone.model.Kind;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Failure;
import org.ecotone.solve.Adjoint;
import org.ecotone.solve.Ladder;
import org.ecotone.solve.Principal;
import org.ecotone.solve.Similarity;
import org.ecotone.solve.Solver;
import org.ecotone.solve.State;
import org.ecotone.symbolic.Term;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;

/** The growth rate of species when they are rare and the others have settled without them. */
final class Invasions {
  private final Answers answers;

  Invasions(Answers answers) {
    this.answers = answers;
  }

  Num rate(List<Expr> arguments, Context context) {
    return rate(invaders(arguments, context), context.scenario());
  }

  Set<Unknown> invaders(List<Expr> arguments, Context context) {
    Evaluator evaluator = answers.evaluator();
    Set<Unknown> invaders = new LinkedHashSet<>();
    for (Expr argument : arguments) {
      Value.Handle handle =
          Operands.as(
              Value.Handle.class,
              Kind.SPECIES,
              evaluator.evaluate(argument, context),
              argument.span());
      if (!(handle.declaration() instanceof Declaration.Species species)) {
        throw Failure.invalid(
            argument.span(),
            "Foragers do not breed, so they have no invasion rate.",
            "Compare strains by `intake` or `net_energy`, with the rare one at `total 0`.");
      } else if (context.scenario().removed().contains(handle.name())) {
        throw Failure.invalid(
            argument.span(),
            "`" + handle.name() + "` has been removed by `without`.",
            "`invasion` itself leaves the invader out while the others settle.");
      }
      invaders.addAll(
          answers
              .compiler(context.scenario())
              .unknowns(species, evaluator.habitat().sites(handle, context)));
    }
    return invaders;
  }

  Num rate(Set<Unknown> invaders, Scenario scenario) {
    Setting setting = setting(invaders, scenario);
    Optional<Similarity> similar = Similarity.of(setting.linear());
    Ladder<Solver.Rate> ladder =
        answers
            .solver()
            .invasion(
                similar
                    .map(Similarity::unit)
                    .orElseGet(() -> Adjoint.symmetrised(setting.linear())),
                setting.residents(),
                answers.compiler(scenario).season());
    return rate(
        similar.isEmpty()
            ? ladder
            : new Ladder<>(
                (resolution, below) ->
                    new Solver.Rate(
                        similar.get().restore(ladder.at(resolution.level()).principal()),
                        ladder.at(resolution.level()).residents())),
        invaders);
  }

  Num rate(Ladder<Solver.Rate> ladder, Set<Unknown> invaders) {
    return Refinement.estimate(
        answers,
        resolution -> {
          Solver.Rate rate = ladder.at(resolution.level());
          Principal principal = rate.principal();
          if (!Double.isFinite(principal.value())) {
            throw Failure.noAnswer(
                null,
                "`"
                    + invaders.iterator().next().owner()
                    + "` has nowhere to live: its zone is empty.",
                "");
          }
          if (rate.residents().kind() == State.Kind.IRREGULAR) {
            answers
                .remarks()
                .blame(
                    "The other species fluctuate irregularly, so this is a long-run estimate with three standard errors.");
          }
          double scale =
              Math.max(
                  Math.max(principal.scale(), Math.abs(principal.value())),
                  rate.residents().rate());
          return new Refinement.Sample(
              principal.value(),
              scale,
              principal.noise() + rate.residents().noise() * scale,
              List.of(rate.residents()));
        });
  }

  /** The invaders' equations while they are rare, and those of the species that these depend on. */
  record Setting(Problem linear, Problem residents) {}

  Setting setting(Set<Unknown> invaders, Scenario scenario) {
    Compiler compiler = answers.compiler(scenario);
    Problem whole = compiler.problem(invaders);
    Set<Unknown> small = whole.heldAtZero(invaders);
    Problem others = whole.without(small);
    Set<Unknown> empty = others.empty();
    requireNoSource(whole, invaders, small);
    Problem linear = whole.linearised(small).map(Problem.clearing(empty)).neededFor(invaders);
    return new Setting(linear, others.without(empty).neededFor(linear.givens()));
  }

  private static void requireNoSource(Problem whole, Set<Unknown> invaders, Set<Unknown> small) {
    UnaryOperator<Term> zero = Problem.clearing(small);
    for (Equation.Field field : whole.fields()) {
      if (small.contains(field.unknown()) && !field.vanishes(zero)) {
        String name = field.unknown().owner();
        Set<String> group = new LinkedHashSet<>();
        invaders.forEach(invader -> group.add(invader.owner()));
        int size = group.size();
        field.map(zero).reads().stream()
            .map(Unknown::owner)
            .filter(owner -> !owner.isEmpty())
            .forEach(group::add);
        throw Failure.noAnswer(
            null,
            "`" + name + "` has a source, so it is never rare and has no invasion rate.",
            group.size() > size
                ? "If these are stages of one species, ask `invasion("
                    + String.join(", ", group)
                    + ")`."
                : "Some term of its growth or boundary is not zero when `" + name + "` is.");
      }
    }
  }
}
