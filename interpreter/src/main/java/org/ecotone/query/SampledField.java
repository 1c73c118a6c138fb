package org.ecotone.query;

import java.util.List;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.SitePoints;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.Site;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Span;

/** A formula of place on one site, resolved well enough to draw. */
public final class SampledField {
  /** An error of this share of a picture's range would show in it. */
  private static final double VISIBLE = 1e-2;

  private final Site site;
  private final MeshFunction function;

  private SampledField(Site site, MeshFunction function) {
    this.site = site;
    this.function = function;
  }

  /** One picture for each site that the formula lies on. Its coordinates must be free. */
  public static List<SampledField> of(
      QueryContext query, Value.Field field, Context context, Span span) {

    Formula formula =
        new Formula(
            query,
            field.term(),
            Term.ONE,
            Extent.sharedSites(query, field.term(), List.of(), context, span),
            context);
    SpatialIntegral integral = new SpatialIntegral(query, formula);
    Value.Num mean = integral.mean();
    if (!(mean.error() <= VISIBLE * mean.scale())) {
      throw Accuracy.shortfall(mean, VISIBLE, query.remarks()).at(span);
    }
    Resolution resolution = integral.finest();
    Solution solution = formula.view(resolution).solution();
    return IntStream.range(0, formula.sites().size())
        .mapToObj(
            i ->
                new SampledField(formula.sites().get(i), formula.resolved(i, solution, resolution)))
        .toList();
  }

  public Site site() {
    return site;
  }

  /** The value at a point with three coordinates; NaN outside the site. */
  public double at(double[] point) {
    return SitePoints.nudgedInto(site, Term.ONE, point)
        .map(near -> function.at(point, near))
        .orElse(Double.NaN);
  }
}
