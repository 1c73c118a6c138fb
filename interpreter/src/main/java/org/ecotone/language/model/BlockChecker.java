package org.ecotone.language.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.ecotone.problem.geometry.Side;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Population;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.ForagerLine;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.LineKind;
import org.ecotone.syntax.SpeciesLine;
import org.ecotone.syntax.Spelling;

/** Checks the lines of a species or of foragers, and what they must add up to. */
final class BlockChecker {

  private final Model model;
  private final ExprChecker exprs;
  private final Population block;
  private final String name;
  private final OptionalInt dimension;

  BlockChecker(Model model, ExprChecker exprs, Population block) {
    this.model = model;
    this.exprs = exprs;
    this.block = block;
    this.name = block.name().id();
    this.dimension =
        model.value(model.patchOf(block)) instanceof Declaration.Patch patch
            ? model.dimension(patch)
            : OptionalInt.of(0);
  }

  void check() {
    List<LineKind> kinds =
        block instanceof Declaration.Species
            ? List.<LineKind>of(SpeciesLine.values())
            : List.<LineKind>of(ForagerLine.values());
    List<String> words = kinds.stream().map(LineKind::word).toList();
    Set<LineKind> seen = new HashSet<>();
    boolean whole = !block.damaged();
    for (Line line : block.lines()) {
      String word = line.word().id();
      if (!words.contains(word)) {
        whole = false;
        exprs.error(
            line.word().span(),
            "No line of "
                + (block instanceof Declaration.Species ? "a species" : "foragers")
                + " starts with `"
                + word
                + "`.",
            Spelling.hint(word, words, "The lines are " + String.join(", ", words) + "."));
        continue;
      }
      LineKind kind = kinds.get(words.indexOf(word));
      LineSyntax syntax = LineSyntax.of(kind);
      if (!seen.add(kind) && !syntax.isRepeatable()) {
        exprs.error(
            line.word().span(),
            "`" + name + "` has two `" + word + "` lines.",
            "Keep one. For different values in different places, use `if … then … else`.");
      } else {
        Scope scope = exprs.scopeOn(block);
        value(line, syntax, scope);
        law(line, syntax);
        toward(line, syntax, scope);
        place(line, syntax, scope);
      }
    }
    if (whole && block instanceof Declaration.Foragers) {
      supply(seen);
    } else if (whole
        && dimension.orElse(1) > 0
        && (block.home() == null || model.value(block.home().id()) != null)) {
      movement(seen);
    }
  }

  private void value(Line line, LineSyntax syntax, Scope scope) {
    String word = line.word().id();
    Expr value = line.value();
    if (value == null) {
      if (syntax == LineSyntax.EDGE) {
        exprs.error(
            line.span(),
            "`" + word + "` needs a rule after it.",
            "For example: boundary absorbing");
      } else if (syntax != LineSyntax.FLAG) {
        exprs.error(line.span(), "`" + word + "` needs a value after it.", "");
      }
      return;
    }
    Runnable check =
        switch (syntax) {
          case FLAG -> () -> exprs.error(line.span(), "`" + word + "` takes no value.", "");
          case EDGE -> () -> exprs.calls.rule(value, scope.forRule());
          case VELOCITY -> () -> exprs.expect(value, velocityKind(), scope);
          case NUMBER, SUMMAND, WITH_LAW, TOWARD -> () -> exprs.expect(value, Kind.NUMBER, scope);
        };
    check.run();
  }

  /** Anything will do where the patch has no dimension, or its text shows none. */
  private Kind velocityKind() {
    int axes = dimension.orElse(0);
    return axes == 0 ? Kind.ANY : axes == 1 ? Kind.NUMBER : Kind.POINT;
  }

  private void law(Line line, LineSyntax syntax) {
    Expr.Name law = line.law();
    if (law != null && (syntax != LineSyntax.WITH_LAW || DiffusionLaw.named(law.id()).isEmpty())) {
      List<String> laws = Arrays.stream(DiffusionLaw.values()).map(DiffusionLaw::word).toList();
      exprs.error(
          law.span(),
          syntax == LineSyntax.WITH_LAW
              ? "There is no diffusion law `" + law.id() + "`."
              : "Only `diffusion` takes `as`.",
          Spelling.hint(law.id(), laws, "The laws are " + String.join(", ", laws) + "."));
    }
  }

  private void toward(Line line, LineSyntax syntax, Scope scope) {
    Expr toward = line.toward();
    if ((toward != null) != (syntax == LineSyntax.TOWARD)) {
      exprs.error(
          line.span(),
          toward == null
              ? "`taxis` needs something to move toward."
              : "Only `taxis` takes `toward`.",
          "For example: taxis 2 toward food");
    } else if (toward != null) {
      exprs.expect(toward, Kind.NUMBER, scope);
    }
  }

  private void place(Line line, LineSyntax syntax, Scope scope) {
    Expr where = line.where();
    if ((where != null || !line.sides().isEmpty()) && syntax != LineSyntax.EDGE) {
      exprs.error(
          line.span(),
          "Only `boundary` takes `at` or `where`.",
          "Write `" + line.word().id() + " if … then … else …`.");
    } else if (where != null) {
      exprs.expect(where, Kind.TRUTH, scope.forRule());
    }
    for (Expr.Name side : line.sides()) {
      if (!sides().contains(side.id())) {
        exprs.error(
            side.span(),
            "`" + model.patchOf(block) + "` has no side `" + side.id() + "`.",
            Spelling.hint(
                side.id(),
                sides(),
                sides().isEmpty()
                    ? "A well-mixed patch has no edge."
                    : "Its sides are " + String.join(", ", sides()) + "."));
      }
    }
  }

  private List<String> sides() {
    return Arrays.stream(Side.values())
        .limit(2L * dimension.orElse(Axis.SPACE.size()))
        .map(Side::toString)
        .toList();
  }

  private void supply(Set<LineKind> seen) {
    if (seen.contains(ForagerLine.TOTAL) == seen.contains(ForagerLine.AIRBORNE)) {
      exprs.error(
          block.line(ForagerLine.AIRBORNE).map(Line::span).orElse(block.name().span()),
          "`"
              + name
              + "` has "
              + (seen.contains(ForagerLine.TOTAL) ? "both `total` and" : "neither `total` nor")
              + " `airborne`.",
          "Give one: `total C` for a finite population, or `airborne A` for an unlimited supply.");
    }
    for (ForagerLine rate : List.of(ForagerLine.IMMIGRATION, ForagerLine.EMIGRATION)) {
      if (!seen.contains(rate)) {
        exprs.error(
            block.name().span(),
            "`" + name + "` has no `" + rate.word() + "` line.",
            "Foragers need both `immigration` and `emigration`.");
      }
    }
  }

  private void movement(Set<LineKind> seen) {
    Optional<Line> diffusion =
        block
            .line(SpeciesLine.DIFFUSION)
            .filter(line -> !(line.value() instanceof Expr.Numeral zero && zero.value() == 0));
    for (SpeciesLine kind : SpeciesLine.values()) {
      if (diffusion.isEmpty() && needsDiffusion(kind)) {
        block
            .line(kind)
            .ifPresent(
                line ->
                    exprs.error(
                        line.word().span(),
                        "`" + kind.word() + "` needs some `diffusion` as well.",
                        "Add a `diffusion` line, however small."));
      }
    }
    if (diffusion.isPresent()) {
      coverage(seen);
    }
  }

  /** Transport without diffusion is hyperbolic, which the finite elements do not solve. */
  private static boolean needsDiffusion(SpeciesLine kind) {
    return switch (kind) {
      case DRIFT, TAXIS -> true;
      case DIFFUSION, GROWTH, MORTALITY, BOUNDARY, INITIAL, PREFERENCE -> false;
    };
  }

  /** A species that moves needs a rule at every side. */
  private void coverage(Set<LineKind> seen) {
    List<Line> rules = block.lines(SpeciesLine.BOUNDARY);
    if (!seen.contains(SpeciesLine.BOUNDARY)) {
      exprs.error(
          block.name().span(),
          "`" + name + "` moves, but has no boundary rule.",
          "Say what happens at the edge: add `boundary absorbing` or `boundary reflecting`.");
    } else if (dimension.isPresent() && rules.stream().noneMatch(rule -> rule.sides().isEmpty())) {
      List<String> bare = new ArrayList<>(sides());
      rules.forEach(rule -> rule.sides().forEach(side -> bare.remove(side.id())));
      if (!bare.isEmpty()
          && rules.stream()
              .flatMap(rule -> rule.sides().stream())
              .allMatch(side -> sides().contains(side.id()))) {
        exprs.error(
            block.name().span(),
            "`" + name + "` has no boundary rule at " + String.join(", ", bare) + ".",
            "Add one, as in `boundary reflecting at " + bare.get(0) + "`.");
      }
    }
  }
}
