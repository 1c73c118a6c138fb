package org.ecotone.command;

import java.util.List;
import java.util.Optional;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Habitat;
import org.ecotone.language.eval.Scenario;
import org.ecotone.language.eval.Value;
import org.ecotone.numerics.discrete.Measures;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Diagnostic;

/** Finds zones that cover no part of their patch, on any of its members. */
final class StrayZones {
  /** Irrational, so that no sample falls on a round coordinate, where a condition may change. */
  private static final double OFFSET = Math.sqrt(0.2);

  /** Points along each axis. Most zones hold one of them, which saves measuring on a mesh. */
  private static final int SAMPLES = 9;

  /** A larger family would take a noticeable time to go through, so it gets no warning. */
  private static final int MAX_MEMBERS = 1000;

  private StrayZones() {}

  static Optional<Diagnostic> warning(
      Declaration.Zone zone, Evaluator evaluator, Scenario scenario) {
    Habitat habitat = evaluator.habitat();
    String patch = habitat.patchOf(zone);
    List<Site> sites = habitat.sites(patch, Site.ALONE, scenario);
    if (sites.size() > MAX_MEMBERS) {
      return Optional.empty();
    }
    for (Site site : sites) {
      Shape.Box whole = site.shape().bounds().orElseThrow();
      Shape.Box own =
          evaluator.evaluate(zone.shape(), habitat.on(site, scenario))
                  instanceof Value.Region region
              ? region.shape().bounds().orElse(whole)
              : whole;
      Term inside = habitat.extent(zone, site, scenario).and(site.shape().contains());
      // A zone of no size is switched off, not astray.
      if ((site.dimension() > 0 && own.isEmpty()) || isSeen(inside, own) || isSeen(inside, whole)) {
        return Optional.empty();
      }
    }
    for (Site site : sites) {
      if (site.dimension() > 0 && Measures.area(site, habitat.extent(zone, site, scenario)) > 0) {
        return Optional.empty();
      }
    }
    return Optional.of(
        Diagnostic.warning(
            zone.shape().span(),
            "The zone `"
                + zone.name().id()
                + "` lies outside `"
                + (zone.home() == null ? patch : zone.home().id())
                + "`, so it is empty.",
            sites.size() == 1
                ? "`" + patch + "` is " + Display.shape(sites.get(0).shape()) + "."
                : ""));
  }

  private static boolean isSeen(Term inside, Shape.Box box) {
    for (int k = 0; k < Math.pow(SAMPLES, box.dimension()); k++) {
      double[] point = new double[3];
      int rest = k;
      for (int d = 0; d < box.dimension(); d++) {
        // Off the round numbers, where a zone may merely touch its patch.
        point[d] = box.low().get(d) + box.length(d) * (rest % SAMPLES + OFFSET) / SAMPLES;
        rest /= SAMPLES;
      }
      if (inside.evaluate(symbol -> Cellwise.valueIfAny(symbol, point)) == 1) {
        return true;
      }
    }
    return false;
  }
}
