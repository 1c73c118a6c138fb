package org.ecotone.query;

import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.GridFormulas;
import org.ecotone.problem.geometry.Gridded;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Span;

/**
 * The land that a map of a formula shows. A species or a zone in it says which patch that is.
 * Without one it is all the patches in the plane, or if there are none, its grids' cells with data.
 */
final class MappedLand {
  /** Up to so many sites become one shape, so that land which they share counts once. */
  private static final int MAX_JOINED = 16;

  private MappedLand() {}

  /**
   * A figure follows the rule of questions, unless that leaves a formula of grids with no patch.
   */
  static List<Site> ofFigure(QueryContext query, Term term, Context context, Span span) {
    return Cellwise.unwrap(term).mentions(Gridded.class::isInstance)
            && query.evaluator().model().all(Declaration.Patch.class).size() != 1
        ? of(query, term, context, span)
        : Extent.sharedSites(query, term, List.of(), context, span);
  }

  static List<Site> of(QueryContext query, Term term, Context context, Span span) {
    if (term.mentions(Density.class::isInstance)) {
      return Extent.sharedSites(query, term, List.of(), context, span);
    }
    List<Site> sites = planar(query.evaluator(), context);
    if (sites.isEmpty()) {
      return List.of(new Site(span.excerpt(), Site.ALONE, cellsWithData(term, span)));
    } else if (sites.size() == 1 || sites.size() > MAX_JOINED) {
      return sites;
    }
    Shape all =
        sites.stream()
            .map(Site::shape)
            .reduce((a, b) -> new Shape.Combined(true, a, b))
            .orElseThrow();
    return List.of(new Site(span.excerpt(), Site.ALONE, all));
  }

  private static List<Site> planar(Evaluator evaluator, Context context) {
    return evaluator.model().all(Declaration.Patch.class).stream()
        .flatMap(
            patch ->
                evaluator
                    .habitat()
                    .sites(patch.name().id(), Site.ALONE, context.scenario())
                    .stream())
        .filter(site -> site.dimension() == 2)
        .toList();
  }

  private static Shape cellsWithData(Term term, Span span) {
    if (!GridFormulas.isOfGrids(term)) {
      throw Failure.invalid(
          span,
          "This model has no patch in the plane to make a map of.",
          "Declare one, as in `patch land = cells(…)`.");
    }
    Shape cells = GridFormulas.cells(term, false);
    if (cells.bounds().orElseThrow().isEmpty()) {
      throw Failure.noAnswer(span, "This is NODATA in every cell.", "");
    }
    return cells;
  }
}
