package org.ecotone.language.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Integral;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Uses;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Role;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.ForagerLine;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/**
 * Writes the equations of one strain of foragers. The unknowns are shares of its number, on each
 * patch and in the air, so that they keep their meaning when the strain is vanishingly rare.
 */
public final class ForagerCompiler {
  private final Compiler compiler;
  private final Evaluator evaluator;
  private final Declaration.Foragers strain;
  private final String name;
  private final boolean fast;
  private @Nullable Term number;

  ForagerCompiler(Compiler compiler, Declaration.Foragers strain) {
    this.compiler = compiler;
    this.evaluator = compiler.evaluator();
    this.strain = strain;
    this.name = strain.name().id();
    this.fast = strain.line(ForagerLine.FAST).isPresent();
  }

  public boolean isFinite() {
    return strain.line(ForagerLine.TOTAL).isPresent();
  }

  public Unknown share(Site site) {
    return new Unknown(name, site.member(), fast ? Role.Plain.SHARE : Role.Plain.PRIMARY);
  }

  /** The share in the air; for an unlimited supply, the shares count in units of it. */
  public Term flying() {
    return isFinite() ? air().term() : Term.ONE;
  }

  private Unknown air() {
    return new Unknown(name, Site.ALONE, Role.Plain.FLYING);
  }

  private Term number() {
    if (number == null) {
      Line line =
          strain.line(ForagerLine.TOTAL).or(() -> strain.line(ForagerLine.AIRBORNE)).orElseThrow();
      Context context = evaluator.habitat().on(Site.WHOLE, compiler.scenario());
      Optional<Loop> family = evaluator.model().familyOf(strain);
      Term first = null;
      // The index is in scope here as on every line, but the number belongs to the whole strain.
      for (Site site :
          family.isPresent() && usesIndex(line, family.get())
              ? compiler.sites(strain)
              : List.of(Site.WHOLE)) {
        Context inner =
            family.isEmpty()
                ? context
                : context.withLocal(family.get().variable().id(), Value.Num.exact(site.member()));
        Term term =
            compiler.lower(evaluator.term(line.expr(), inner), Site.WHOLE, line.expr().span());
        if (first != null && !first.equals(term)) {
          throw Failure.invalid(
              line.expr().span(),
              "`"
                  + line.word().id()
                  + "` is one number for all patches, so it cannot depend on the index.",
              "Add it up with `sum`, or put the difference into `immigration`.");
        }
        first = term;
      }
      number = requireNonNull(first);
      new Guard(
              number, false, "The `" + line.word().id() + "` of `" + name + "`", line.expr().span())
          .checkConstant();
    }
    return number;
  }

  private static boolean usesIndex(Line line, Loop family) {
    return Uses.flattened(line.expressions()).stream()
        .anyMatch(
            expr -> expr instanceof Expr.Name used && used.id().equals(family.variable().id()));
  }

  Term density(Site site) {
    return number().over(Term.of(compiler.area(site))).times(share(site).term());
  }

  /** What one forager of the strain eats per time and area on a site. */
  public Term intake(Site site) {
    Term eaten =
        Term.sum(
            compiler.feedings().stream()
                .filter(eats -> eats.predator().id().equals(name))
                .map(eats -> compiler.response(eats, site))
                .toList());
    return eaten.times(share(site).term()).over(Term.of(compiler.area(site)));
  }

  List<Equation> equations() {
    List<Equation> equations = new ArrayList<>();
    List<Equation.Share> balance =
        new ArrayList<>(
            List.of(new Equation.Share(Site.WHOLE, Term.ONE.minus(air().term()), false)));
    for (Site site : compiler.sites(strain)) {
      List<Guard> guards = new ArrayList<>();
      Term arriving = rate(ForagerLine.IMMIGRATION, site, guards).times(flying());
      Term leaving = rate(ForagerLine.EMIGRATION, site, guards);
      Term stay = Calculus.reciprocal(leaving);
      Term share = share(site).term();
      if (fast && leaving.isZero() && !arriving.isZero()) {
        throw Failure.invalid(
            strain.line(ForagerLine.EMIGRATION).orElseThrow().span(),
            "With no emigration, `fast` foragers have no balance to be at.",
            "Leave out `fast`.");
      }
      Term change = fast ? stay.times(arriving).minus(share) : arriving.minus(leaving.times(share));
      equations.add(
          new Equation.Scalar(
              share(site),
              List.of(new Equation.Share(site, change, false)),
              stay,
              guards,
              strain.name().span()));
      balance.add(new Equation.Share(site, share.negate(), false));
    }
    if (isFinite()) {
      equations.add(new Equation.Scalar(air(), balance, Term.ONE, List.of(), strain.name().span()));
    }
    return equations;
  }

  private Term rate(ForagerLine kind, Site site, List<Guard> guards) {
    String word = kind.word();
    Expr expr = strain.line(kind).orElseThrow().expr();
    Term formula =
        evaluator
            .term(expr, evaluator.habitat().on(site, compiler.scenario()))
            .substitute(symbol -> perPatch(symbol, word, site, expr.span()));
    Term rate = compiler.lower(formula, site, expr.span());
    Guard guard =
        new Guard(
            rate,
            false,
            "The "
                + word
                + " of `"
                + name
                + "`"
                + (site.member() == Site.ALONE ? "" : " on `" + site + "`"),
            expr.span());
    if (!guard.checkConstant() && Range.of(rate, symbol -> Range.NON_NEGATIVE).low() < 0) {
      guards.add(guard);
    }
    return rate;
  }

  /** A species' density on a well-mixed patch becomes its mean; nothing else may vary in place. */
  private static @Nullable Term perPatch(Symbol symbol, String word, Site site, Span span) {
    boolean species =
        symbol instanceof Density density
            && !(density.declaration() instanceof Declaration.Foragers);
    if (species && site.shape() instanceof Shape.Mixed mixed) {
      return new Integral(symbol.term(), site.patch(), ((Density) symbol).member(), span)
          .term()
          .over(Term.of(mixed.area()));
    } else if (species || Cellwise.isPlace(symbol)) {
      throw Failure.invalid(
          span,
          "The "
              + word
              + " of foragers is one number for each patch, but `"
              + symbol
              + "` varies within it.",
          "Use `mean(" + symbol + ")`.");
    }
    return null;
  }
}
