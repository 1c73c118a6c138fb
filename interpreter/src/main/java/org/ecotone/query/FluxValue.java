package org.ecotone.query;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.ecotone.numerics.discrete.PointSampler;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.FluxSize;
import org.ecotone.problem.Site;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;

/** The size of a flux at one point. */
final class FluxValue {
  /** A point within this share of the shape from a corner lies on it: a hundred nudges. */
  private static final double ON_CORNER = 1e-9;

  private FluxValue() {}

  /** {@code near} is the point moved just inside, which says from which side of an edge to read. */
  static Refinement.Sample sample(
      Formula formula, Observation.View view, double[] point, double[] near) {
    Site site = formula.sites().get(0);
    Term term = view.solution().insert(formula.term(0));
    if (formula.isOnCells(view.solution())) {
      MeshFunction function = formula.resolved(0, view.solution(), new Resolution(0));
      double value = function.at(point, near);
      return view.sample(
          value,
          function.peak(),
          function.truncationAt(near) + view.readingError() * Math.abs(value));
    }
    for (SiteFlux flux : FluxSize.occursIn(term) ? formula.fluxes(0) : List.<SiteFlux>of()) {
      requireOffCorners(
          flux,
          (Mesh) requireNonNull(view.solution().fields().get(flux.equation().unknown())).mesh(),
          point,
          near);
    }
    PointSampler sampler = new PointSampler(term, site, view.solution(), formula.time());
    PointSampler.Reading reading = sampler.read(point, near);
    if (!Double.isFinite(reading.value())) {
      throw Failure.noAnswer(
          null,
          "The flux has no finite value"
              + new DiscretisationFailure.Location(site, point).phrase()
              + ".",
          "");
    }
    double scale = sampler.scale(point, near);
    return view.sample(
        reading.value(),
        Double.isFinite(scale) ? Math.max(scale, reading.magnitude()) : reading.magnitude(),
        reading.truncation() + view.readingError() * reading.magnitude());
  }

  private static void requireOffCorners(SiteFlux flux, Mesh mesh, double[] point, double[] near) {
    int cell = mesh.cellAt(near);
    double[] image = mesh.position(cell, mesh.referenceOf(cell, point));
    double reach = ON_CORNER * mesh.shape().bounds().orElseThrow().longestSide();
    Predicate<double[]> here = place -> Vectors.norm(Vectors.sum(place, -1, image)) <= reach;
    if (Arrays.stream(mesh.atNodes(cell).points()).anyMatch(here)) {
      flux.requireBounded(mesh, here, "Ask at a point beside it, or for a mean around it.");
    }
  }
}
