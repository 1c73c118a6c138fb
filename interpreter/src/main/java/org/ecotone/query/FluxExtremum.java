package org.ecotone.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.discrete.PointSampler;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.SitePoints;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.FluxSize;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/**
 * The least or the greatest value of a formula that holds a flux. A flux has a kink at zero, so the
 * formula itself is searched, and no polynomial through it. A flux may also be unbounded, which is
 * told from the corners of its problem, or failing that from a value that rises with each mesh.
 */
final class FluxExtremum {
  /** So many of the highest cells are searched: about all round two vertices. */
  private static final int CANDIDATES = 12;

  /** Nodes only pick the cells to search, so they need not resolve a kink beyond this level. */
  private static final int FINEST_SURVEY = 1;

  /** In the reference cell, about the distance between nodes. */
  private static final double FIRST_STEP = 0.25;

  /** The tip of a kink is known only as well as its place, so that is found almost to rounding. */
  private static final double LAST_STEP = 1e-13;

  /** A cap on the work, since compass search crawls along a ridge that lies askew. */
  private static final int MAX_ROUNDS = 400;

  /** How far towards its cell's centre a point is moved to decide which side of a jump it is on. */
  private static final double INWARD = 1e-5;

  /** A value that has risen so many times in a row, without slowing, has no limit. */
  private static final int RISES = 3;

  /** A rise has not slowed if it is this share of the last. Converging ones are under a fifth. */
  private static final double UNSLOWED = 0.4;

  /** A smaller rise, as a share of the value, may be noise. */
  private static final double LEAST_RISE = 1e-3;

  private static final String HINT =
      "Ask for its `mean`, or for this over a zone that keeps clear of such places.";

  /** A point, the same moved into its cell, and the formula there times the sign. */
  private record Candidate(double[] point, double[] near, double height) {}

  /** The top of one cell, with its error. */
  private record Top(double height, double error) {}

  private final Formula formula;
  private final double sign;
  private final List<Double> heights = new ArrayList<>();

  private FluxExtremum(Formula formula, Sense sense) {
    this.formula = formula;
    this.sign = sense.toMaximum();
  }

  static Num of(QueryContext query, Formula formula, Sense sense) {
    return Refinement.estimate(query, new FluxExtremum(formula, sense)::sample);
  }

  private Refinement.Sample sample(Resolution resolution) {
    Observation.View view = formula.view(resolution);
    Resolution survey = new Resolution(Math.min(FINEST_SURVEY, resolution.level()));
    List<Top> tops = new ArrayList<>();
    double scale = 0;
    double ceiling = Double.NEGATIVE_INFINITY;
    for (int site = 0; site < formula.sites().size(); site++) {
      if (!(formula.resolved(site, view.solution(), survey) instanceof ElementFunction nodal)) {
        throw Failure.noAnswer(
            null,
            "On a large grid a flux has no extreme that cells could find, since it may have no bound at their corners.",
            "Ask for its `mean`, or `plot` it to a grid.");
      }
      double magnitude = magnitude(site, nodal.mesh(), view.solution());
      double size = Double.isFinite(magnitude) ? magnitude : nodal.peak();
      if (nodal.peak() > view.readingError() * size) {
        requireBounded(site, nodal.mesh(), view.solution());
      }
      Term term = formula.term(site);
      tops.addAll(
          tops(
              nodal,
              new PointSampler(term, formula.sites().get(site), view.solution(), formula.time())));
      scale = Math.max(scale, size);
      ceiling = Math.max(ceiling, ceiling(term));
    }
    Top best =
        tops.stream().max(Comparator.comparingDouble(Top::height)).orElseThrow(Extent::emptyZone);
    double noise = view.readingError() * scale;
    requireLimit(best.height(), noise);
    // Any cell may hold the true top, and a well resolved one vouches for a poorly resolved one.
    double least = tops.stream().mapToDouble(top -> top.height() - top.error()).max().orElseThrow();
    double most = tops.stream().mapToDouble(top -> top.height() + top.error()).max().orElseThrow();
    double floor = Math.max(best.height() - least, Math.min(most, ceiling) - best.height());
    // Adding zero turns −0 into 0.
    return view.sample(sign * best.height() + 0.0, scale, floor + noise);
  }

  /** A height that the formula cannot pass, since no density or size is negative. */
  private double ceiling(Term term) {
    Range range =
        Range.of(
            FluxSize.masked(term).term(),
            symbol -> symbol instanceof Unknown ? Range.NON_NEGATIVE : Range.ALL);
    double ceiling = sign > 0 ? range.high() : -range.low();
    return Double.isNaN(ceiling) ? Double.POSITIVE_INFINITY : ceiling;
  }

  private double magnitude(int index, Mesh mesh, Solution solution) {
    Site site = formula.sites().get(index);
    Term parts = FluxSize.magnitude(solution.insert(formula.term(index)), site.shape());
    return Sampler.sample(parts, formula.support(index), site, mesh, solution, formula.time())
        .peak();
  }

  private List<Top> tops(ElementFunction nodal, PointSampler sampler) {
    double[][] values = nodal.values();
    int[] top = new int[values.length];
    for (int c = 0; c < values.length; c++) {
      for (int local = 0; local < values[c].length; local++) {
        top[c] = sign * values[c][local] > sign * values[c][top[c]] ? local : top[c];
      }
    }
    return IntStream.range(0, values.length)
        .filter(nodal::covers)
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -sign * values[c][top[c]]))
        .limit(nodal.mesh().dimension() == 1 ? values.length : CANDIDATES)
        .map(c -> climb(nodal.mesh(), c, top[c], sign * values[c][top[c]], sampler))
        .map(
            found ->
                new Top(found.height(), sampler.read(found.point(), found.near()).truncation()))
        .toList();
  }

  /** A compass search within one cell. The node's own height serves where it is only a limit. */
  private Candidate climb(Mesh mesh, int cell, int node, double height, PointSampler sampler) {
    Request.check();
    double[] at = mesh.reference(node);
    Candidate start = candidate(mesh, cell, at, sampler);
    Candidate best =
        Double.isFinite(start.height()) ? start : new Candidate(start.near(), start.near(), height);
    double step = FIRST_STEP;
    for (int round = 0; round < MAX_ROUNDS && step > LAST_STEP; round++) {
      boolean moved = false;
      for (int move = 0; move < 2 * at.length; move++) {
        double[] trial = at.clone();
        trial[move / 2] += move % 2 == 0 ? step : -step;
        trial = mesh.clamp(trial);
        Candidate next = candidate(mesh, cell, trial, sampler);
        if (next.height() > best.height()) {
          best = next;
          at = trial;
          moved = true;
        }
      }
      step *= moved ? 1 : 0.5;
    }
    return best;
  }

  private Candidate candidate(Mesh mesh, int cell, double[] reference, PointSampler sampler) {
    double[] point = mesh.position(cell, reference);
    double[] near = Vectors.sum(point, INWARD, Vectors.sum(mesh.centre(cell), -1, point));
    return new Candidate(point, near, sign * sampler.value(point, near));
  }

  /**
   * An unbounded flux matters only where the formula follows it, as {@code min(flux, 1)} does not.
   */
  private void requireBounded(int index, Mesh mesh, Solution solution) {
    Site site = formula.sites().get(index);
    Term term = Cellwise.wrap(solution.insert(formula.term(index)));
    Predicate<double[]> matters =
        corner ->
            touches(mesh, formula.support(index), site, corner)
                && followsFlux(term, solution, corner);
    for (SiteFlux flux : FluxSize.occursIn(term) ? formula.fluxes(index) : List.<SiteFlux>of()) {
      flux.requireBounded(mesh, matters, HINT);
    }
  }

  private static boolean touches(Mesh mesh, Term region, Site site, double[] corner) {
    return SitePoints.nudgedInto(site, region, corner).isPresent()
        || Cellwise.valueAt(region, mesh.centre(mesh.cellAt(corner))) == 1;
  }

  private boolean followsFlux(Term term, Solution solution, double[] corner) {
    FluxSize.Masked masked = FluxSize.masked(term);
    Range range =
        Range.of(
            masked.term(),
            symbol -> {
              if (symbol instanceof Unknown unknown) {
                MeshFunction field = solution.fields().get(unknown);
                return field == null ? Range.NON_NEGATIVE : new Range(0, field.peak());
              }
              return symbol instanceof PiecewiseConstant map
                  ? map.range()
                  : Range.at(symbol == Axis.T ? formula.time() : Cellwise.valueAt(symbol, corner));
            });
    return !Double.isFinite(sign > 0 ? range.high() : range.low());
  }

  private void requireLimit(double height, double noise) {
    heights.add(height);
    int last = heights.size() - 1;
    IntToDoubleFunction rise = back -> heights.get(last - back) - heights.get(last - back - 1);
    double least = Math.max(noise, LEAST_RISE * Math.abs(height));
    if (last >= RISES
        && IntStream.range(0, RISES).allMatch(back -> rise.applyAsDouble(back) > least)
        && IntStream.range(1, RISES)
            .allMatch(back -> rise.applyAsDouble(back - 1) > UNSLOWED * rise.applyAsDouble(back))) {
      throw Failure.noAnswer(
          null,
          "This grows with each finer mesh, so the flux seems to have no bound.",
          "That happens where two `boundary` rules disagree at a corner. " + HINT);
    }
  }
}
