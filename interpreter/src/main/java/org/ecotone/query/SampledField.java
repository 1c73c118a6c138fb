package org.ecotone.query;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.SitePoints;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.CellAveraging;
import org.ecotone.numerics.mesh.CellMeans;
import org.ecotone.numerics.mesh.MapPieces;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.mesh.PiecewiseSmooth;
import org.ecotone.problem.Site;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Gridded;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** A formula of place on one site, resolved well enough to draw. */
public final class SampledField {
  /** An error of this share of a picture's range would show in it. */
  private static final double VISIBLE = 1e-2;

  private final Site site;
  private final Formula formula;
  private final int index;

  /** Null for a formula of grids, which is read from their cells and needs no mesh to be drawn. */
  private final @Nullable MeshFunction function;

  private SampledField(Formula formula, int index, @Nullable MeshFunction function) {
    this.site = formula.sites().get(index);
    this.formula = formula;
    this.index = index;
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
            MappedLand.ofFigure(query, field.term(), context, span),
            context);
    if (isOfGrids(formula)) {
      return unmeshed(formula);
    }
    SpatialIntegral integral = new SpatialIntegral(query, formula);
    drawable(query, integral, span);
    return at(formula, integral.finest());
  }

  /** Whether it is a formula of place alone in which, or in whose patch, there is a grid. */
  private static boolean isOfGrids(Formula formula) {
    return IntStream.range(0, formula.sites().size())
        .allMatch(
            i -> {
              Site site = formula.sites().get(i);
              return site.dimension() == 2
                  && Cellwise.isOfPlace(formula.term(i))
                  && Stream.of(formula.term(i), site.shape().contains())
                      .anyMatch(term -> Cellwise.unwrap(term).mentions(Gridded.class::isInstance));
            });
  }

  /** For a formula of place. Only one that is {@link MapPieces#isOfMaps of maps} then has means. */
  static List<SampledField> unmeshed(Formula formula) {
    return IntStream.range(0, formula.sites().size())
        .mapToObj(i -> new SampledField(formula, i, null))
        .toList();
  }

  /** The mean, which must be known well enough for a picture. */
  static Value.Num drawable(QueryContext query, SpatialIntegral integral, Span span) {
    Value.Num mean = integral.mean();
    if (!(mean.error() <= VISIBLE * mean.scale())) {
      throw Accuracy.shortfall(mean, VISIBLE, query.remarks()).at(span);
    }
    return mean;
  }

  static List<SampledField> at(Formula formula, Resolution resolution) {
    Solution solution = formula.view(resolution).solution();
    return IntStream.range(0, formula.sites().size())
        .mapToObj(i -> new SampledField(formula, i, formula.resolved(i, solution, resolution)))
        .toList();
  }

  public Site site() {
    return site;
  }

  /** Whether it is read from grids, with no mesh, so that its values are exact. */
  public boolean isOfGrids() {
    return function == null;
  }

  /** The value at a point with three coordinates; NaN outside the site. */
  public double at(double[] point) {
    return SitePoints.nudgedInto(site, Term.ONE, point)
        .map(near -> function == null ? ofGrids(near) : function.at(point, near))
        .orElse(Double.NaN);
  }

  /** The same for a run of nearby points, which may miss the very edge. It is for one thread. */
  public ToDoubleFunction<double[]> reader() {
    Term inside = site.shape().contains();
    ToDoubleFunction<double[]> value = function == null ? this::ofGrids : pieces().reader();
    return point -> Cellwise.valueAt(inside, point) == 1 ? value.applyAsDouble(point) : Double.NaN;
  }

  private double ofGrids(double[] point) {
    double value = Cellwise.valueAt(formula.term(index), point);
    if (!Double.isFinite(value)) {
      throw Failure.noAnswer(
          null,
          "This has no finite value"
              + new DiscretisationFailure.Location(site, point).phrase()
              + ".",
          "");
    }
    return value;
  }

  /**
   * On a site in the plane, its mean over the site's part of each cell of a lattice in the frame.
   */
  public CellMeans means(Lattice lattice) {
    return CellAveraging.of(pieces(), site.shape(), lattice, Optional.empty());
  }

  /** The same for a lattice that is turned or curved in the frame, in its own coordinates. */
  public CellMeans means(Lattice lattice, Transform toFrame) {
    return CellAveraging.of(pieces(), site.shape(), lattice, Optional.of(toFrame));
  }

  private PiecewiseSmooth pieces() {
    return function == null
        ? new MapPieces(formula.term(index), site.shape(), this::ofGrids)
        : function.pieces();
  }
}
