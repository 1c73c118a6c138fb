package org.ecotone.language.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.model.PrimitiveRule;
import org.ecotone.problem.Equation.EdgeRule;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Side;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.SpeciesLine;

/** Expands a species' boundary lines down to the three primitive rules. */
final class EdgeRules {

  /** A primitive rule with its argument. */
  record Rule(PrimitiveRule primitive, Term amount) {}

  private final Evaluator evaluator;
  private final Site site;
  private final Context context;
  private final BiFunction<Term, Span, Term> lower;
  private final Function<Rule, Term> translate;
  private final List<EdgeRule> rules = new ArrayList<>();

  EdgeRules(
      Evaluator evaluator,
      Site site,
      Context context,
      BiFunction<Term, Span, Term> lower,
      Function<Rule, Term> translate) {
    this.evaluator = evaluator;
    this.site = site;
    this.context = context;
    this.lower = lower;
    this.translate = translate;
  }

  List<EdgeRule> of(Declaration.Species species) {
    for (Line line : species.lines(SpeciesLine.BOUNDARY)) {
      Term sides = line.sides().isEmpty() ? Term.ONE : Term.ZERO;
      for (Expr.Name name : line.sides()) {
        Side side =
            Side.named(name.id())
                .filter(Side.of(site.shape())::contains)
                .orElseThrow(
                    () ->
                        Failure.invalid(
                            name.span(),
                            "`" + site.patch() + "` has no side `" + name.id() + "`.",
                            "Pick part of a round edge with a condition, as in `where x > 0`."));
        sides = sides.or(side.term());
      }
      Expr where = line.where();
      Term condition =
          where == null ? Term.ONE : lower.apply(evaluator.condition(where, context), where.span());
      expand(line.expr(), context, sides, condition, line.span());
    }
    return List.copyOf(rules);
  }

  private void expand(Expr rule, Context scope, Term sides, Term condition, Span line) {
    if (condition.isZero()) {
      return;
    }
    if (rule instanceof Expr.Conditional choice) {
      Term chosen = lower.apply(evaluator.condition(choice.condition(), scope), line);
      expand(choice.no(), scope, sides, chosen.is(1) ? Term.ZERO : condition, line);
      expand(choice.yes(), scope, sides, condition.and(chosen), line);
      return;
    }
    Expr.Name name = rule instanceof Expr.Call call ? call.callee() : (Expr.Name) rule;
    List<Expr> arguments = rule instanceof Expr.Call call ? call.arguments() : List.of();
    Optional<Declaration.Callable> declared =
        evaluator.model().callable(Declaration.Role.BOUNDARY, name);
    try {
      if (declared.isPresent()) {
        expand(
            declared.get().body(),
            evaluator.enter(
                declared.get(),
                arguments.stream().map(argument -> evaluator.evaluate(argument, scope)).toList(),
                scope),
            sides,
            condition,
            line);
        return;
      }
      Rule primitive =
          new Rule(
              PrimitiveRule.named(name.id()).orElseThrow(),
              lower.apply(evaluator.term(arguments.get(0), scope), line));
      add(new EdgeRule(sides, kind(primitive, line), translate.apply(primitive)), condition, line);
    } catch (Failure failure) {
      throw failure.at(line);
    }
  }

  /** How the rule enters the equation. A density that it fixes must not be negative. */
  private static EdgeRule.Kind kind(Rule rule, Span line) {
    return switch (rule.primitive()) {
      case VALUE -> {
        new Guard(rule.amount(), false, "The density at the edge", line).checkConstant();
        yield EdgeRule.Kind.DIRICHLET;
      }
      case OUTFLOW, SLOPE -> EdgeRule.Kind.FLUX;
    };
  }

  /**
   * A condition that changes with time or density switches between the fluxes of this rule and the
   * earlier ones.
   */
  private void add(EdgeRule rule, Term condition, Span line) {
    if (Cellwise.isOfPlace(condition)) {
      rules.add(new EdgeRule(rule.where().and(condition), rule.kind(), rule.term()));
      return;
    }
    if (!canSwitch(rule) || rules.isEmpty()) {
      throw switching(line);
    }
    for (EdgeRule earlier : List.copyOf(rules)) {
      Term both = earlier.where().and(rule.where());
      boolean meets =
          Side.of(site.shape()).isEmpty()
              || Side.of(site.shape()).stream()
                  .anyMatch(
                      side ->
                          !both.substitute(
                                  symbol ->
                                      symbol instanceof Side
                                          ? Term.of(symbol == side ? 1 : 0)
                                          : null)
                              .isZero());
      if (meets && !canSwitch(earlier)) {
        throw switching(line);
      } else if (meets) {
        rules.add(
            new EdgeRule(
                both, EdgeRule.Kind.FLUX, Term.choose(condition, rule.term(), earlier.term())));
      }
    }
  }

  /** A constraint removes unknowns from the discrete system, so it cannot come and go. */
  private static boolean canSwitch(EdgeRule rule) {
    return switch (rule.kind()) {
      case FLUX -> true;
      case DIRICHLET -> false;
    };
  }

  private static Failure switching(Span line) {
    return Failure.invalid(
        line,
        "A condition on time or density can only switch between two flux rules.",
        "For a nearly lethal edge, use `leaky` with a large rate.");
  }
}
