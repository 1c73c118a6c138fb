package org.ecotone.language.eval;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;

/**
 * Evaluates the declaration of a patch or a family to its sites, and refuses those without room.
 */
final class SiteBuilder {
  private final Evaluator evaluator;

  /**
   * The patches being built, each with its scenario; to meet one again is to go round in a circle.
   */
  private final Set<Map.Entry<String, Scenario>> building = new HashSet<>();

  SiteBuilder(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Map<Integer, Site> members(Declaration.Patch patch, Scenario scenario) {
    Map.Entry<String, Scenario> key = Map.entry(patch.name().id(), scenario);
    if (!building.add(key)) {
      throw Failure.invalid(
          patch.name().span(),
          "`" + patch.name().id() + "` is defined in terms of itself, or of what lives on it.",
          "");
    }
    try {
      return build(patch, Context.of(scenario));
    } finally {
      building.remove(key);
    }
  }

  private Map<Integer, Site> build(Declaration.Patch patch, Context context) {
    Loop family = patch.family();
    Map<Integer, Site> members = new LinkedHashMap<>();
    List<Value> indices =
        family == null ? List.of(Value.Num.exact(Site.ALONE)) : indices(patch, family, context);
    for (Value index : indices) {
      evaluator.renewBudget();
      if (!(index instanceof Value.Num number) || number.value() != (int) number.value()) {
        throw Failure.invalid(
            patch.span(),
            "The members of a family are numbered with whole numbers.",
            "For a list of sizes, write `[n in 1..length(sizes)]` and `sizes[n]`.");
      }
      Context inner = family == null ? context : context.withLocal(family.variable().id(), index);
      Site site =
          new Site(
              patch.name().id(),
              (int) number.value(),
              evaluator
                  .habitat()
                  .shape(evaluator.evaluate(patch.shape(), inner), inner, patch.shape().span()));
      requireRoom(site, patch.shape().span());
      if (members.put(site.member(), site) != null) {
        throw Failure.invalid(
            patch.span(),
            "Two members of `" + site.patch() + "` have the index " + site.member() + ".",
            "");
      }
    }
    return members;
  }

  private List<Value> indices(Declaration.Patch patch, Loop family, Context context) {
    List<Value> indices = evaluator.loops().values(family, context);
    if (indices.size() > Habitat.MAX_MEMBERS) {
      throw Failure.limit(
          family.span(),
          "`"
              + patch.name().id()
              + "` has "
              + indices.size()
              + " members, which is more than the limit of "
              + Habitat.MAX_MEMBERS
              + ".",
          "");
    } else if (indices.isEmpty()
        || (family.to() != null && !evaluator.loops().ends(family, context).areWhole())) {
      throw Failure.invalid(
          family.span(),
          "A family needs a whole number of members, at least one.",
          "To sweep the count, use a `table` or a list.");
    }
    return indices;
  }

  private static void requireRoom(Site site, Span span) {
    Shape whole = site.shape();
    for (Shape piece : whole.pieces()) {
      double size =
          switch (piece.kind()) {
            case MIXED -> ((Shape.Mixed) piece).area();
            case BALL -> ((Shape.Ball) piece).radius();
            case BOX ->
                IntStream.range(0, piece.dimension())
                    .mapToDouble(((Shape.Box) piece)::length)
                    .min()
                    .orElse(0);
            // An outline is checked when it is made, and cells by their bounds. The others are
            // never pieces.
            case OUTLINE, CELLS, COMBINED, OUTSIDE -> 1;
          };
      if (size < 0 || (size < ShapeFunctions.MIN_SIZE && piece.equals(whole))) {
        throw Failure.invalid(
            span,
            "The size of `" + site + "` is " + Digits.brief(size) + ", but must be positive.",
            "");
      }
    }
    if (whole.bounds().isEmpty() || whole.bounds().get().isEmpty()) {
      throw Failure.invalid(
          span,
          "`" + site + "` is " + (whole.bounds().isEmpty() ? "infinite." : "empty."),
          whole.bounds().isEmpty()
              ? "Cut the hole out of a shape: `disk(2) and not disk(1)`."
              : "");
    }
  }
}
