package org.ecotone.language.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.ecotone.problem.geometry.Side;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Population;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Spelling;

/** Checks the lines of a species or of foragers, and what they must add up to. */
final class BlockChecker {
  private static final List<String> SPECIES_LINES =
      List.of(
          "diffusion",
          "growth",
          "mortality",
          "boundary",
          "initial",
          "drift",
          "taxis",
          "preference");
  private static final List<String> FORAGER_LINES =
      List.of("total", "airborne", "immigration", "emigration", "fast");
  private static final Set<String> REPEATABLE = Set.of("growth", "mortality", "boundary", "taxis");
  private static final List<String> LAWS = List.of("fickian", "ecological", "nondivergent");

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
    List<String> words = block instanceof Declaration.Species ? SPECIES_LINES : FORAGER_LINES;
    Set<String> seen = new HashSet<>();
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
      } else if (!seen.add(word) && !REPEATABLE.contains(word)) {
        exprs.error(
            line.word().span(),
            "`" + name + "` has two `" + word + "` lines.",
            "Keep one. For different values in different places, use `if … then … else`.");
      } else {
        line(line, word, exprs.scopeOn(block));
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

  private void line(Line line, String word, Scope scope) {
    Expr value = line.value();
    if ((value == null) != word.equals("fast")) {
      exprs.error(
          line.span(),
          value == null
              ? "`"
                  + word
                  + "` needs a "
                  + (word.equals("boundary") ? "rule" : "value")
                  + " after it."
              : "`fast` takes no value.",
          word.equals("boundary") ? "For example: boundary absorbing" : "");
    } else if (value != null && word.equals("boundary")) {
      exprs.rule(value, scope.with("density"));
    } else if (value != null) {
      Kind kind =
          word.equals("drift") && dimension.orElse(0) != 1
              ? (dimension.orElse(0) == 0 ? Kind.ANY : Kind.POINT)
              : Kind.NUMBER;
      exprs.expect(value, kind, scope);
    }
    Expr.Name law = line.law();
    if (law != null && (!word.equals("diffusion") || !LAWS.contains(law.id()))) {
      exprs.error(
          law.span(),
          word.equals("diffusion")
              ? "There is no diffusion law `" + law.id() + "`."
              : "Only `diffusion` takes `as`.",
          Spelling.hint(law.id(), LAWS, "The laws are " + String.join(", ", LAWS) + "."));
    }
    Expr toward = line.toward();
    if ((toward != null) != word.equals("taxis")) {
      exprs.error(
          line.span(),
          toward == null
              ? "`taxis` needs something to move toward."
              : "Only `taxis` takes `toward`.",
          "For example: taxis 2 toward food");
    } else if (toward != null) {
      exprs.expect(toward, Kind.NUMBER, scope);
    }
    Expr where = line.where();
    if ((where != null || !line.sides().isEmpty()) && !word.equals("boundary")) {
      exprs.error(
          line.span(),
          "Only `boundary` takes `at` or `where`.",
          "Write `" + word + " if … then … else …`.");
    } else if (where != null) {
      exprs.expect(where, Kind.TRUTH, scope.with("density"));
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
        .limit(2L * dimension.orElse(3))
        .map(Side::toString)
        .toList();
  }

  private void supply(Set<String> seen) {
    if (seen.contains("total") == seen.contains("airborne")) {
      exprs.error(
          block.line("airborne").map(Line::span).orElse(block.name().span()),
          "`"
              + name
              + "` has "
              + (seen.contains("total") ? "both `total` and" : "neither `total` nor")
              + " `airborne`.",
          "Give one: `total C` for a finite population, or `airborne A` for an unlimited supply.");
    }
    for (String rate : List.of("immigration", "emigration")) {
      if (!seen.contains(rate)) {
        exprs.error(
            block.name().span(),
            "`" + name + "` has no `" + rate + "` line.",
            "Foragers need both `immigration` and `emigration`.");
      }
    }
  }

  private void movement(Set<String> seen) {
    Optional<Line> diffusion =
        block
            .line("diffusion")
            .filter(line -> !(line.value() instanceof Expr.Numeral zero && zero.value() == 0));
    for (String word : diffusion.isPresent() ? List.<String>of() : List.of("drift", "taxis")) {
      block
          .line(word)
          .ifPresent(
              line ->
                  exprs.error(
                      line.word().span(),
                      "`" + word + "` needs some `diffusion` as well.",
                      "Add a `diffusion` line, however small."));
    }
    List<Line> rules = block.lines("boundary");
    if (diffusion.isPresent() && !seen.contains("boundary")) {
      exprs.error(
          block.name().span(),
          "`" + name + "` moves, but has no boundary rule.",
          "Say what happens at the edge: add `boundary absorbing` or `boundary reflecting`.");
    } else if (diffusion.isPresent()
        && dimension.isPresent()
        && rules.stream().noneMatch(rule -> rule.sides().isEmpty())) {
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
