package org.ecotone.numerics.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import org.ecotone.numerics.cells.CellMesh;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.FeatureCells;
import org.ecotone.numerics.discrete.MeshPlanner;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.TableRead;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Request;

/**
 * Keeps time steps from passing over a jump or a short event in the formulas, and meshes from
 * missing a feature that moves. Each part of each formula is bounded by interval arithmetic (Moore,
 * Kearfott and Cloud 2009), so an event is found however it is spelled, within the budget of {@link
 * Feature}'s search. Halving a step until its stages show all that the bounds do is our own rule.
 */
public final class ForcingEvents {
  /** So many halvings take any step below the spacing of doubles at its end. */
  private static final int MAX_HALVINGS = 60;

  /** The search for a jump starts this far on: past the last, but before the formulas are read. */
  private static final double SEARCH_ULPS = Rosenbrock.MARGIN_ULPS / 2;

  /**
   * A search is blind to the first billionth of its stretch; one this much shorter sees into that.
   */
  private static final double ZOOM = 1e-6;

  /** The parts of the formulas that jump or bend with time alone. */
  private final Set<Term.Node> jumps = new LinkedHashSet<>();

  /**
   * Whether a table is read. A step may then span all its rows, and the table's end bounds their
   * number, so the jumps after the first are not counted against the limit.
   */
  private final boolean tabulated;

  /** The parts that could rise and fall with time alone. */
  private final List<Feature> pulses;

  /** By site, the features that depend on both place and time. */
  private final Map<Site, List<Feature>> moving = new HashMap<>();

  private final Map<Site, FeatureCells> cells = new HashMap<>();

  /** By unknown, the parts of the formulas that could be narrow in it. */
  private final Map<Unknown, List<Feature>> responses = new HashMap<>();

  public ForcingEvents(Problem problem) {
    List<Term> terms = new ArrayList<>();
    for (Equation equation : problem.equations()) {
      for (Feature response : Feature.ofResponses(equation.terms(), Unknown.class::isInstance)) {
        // Thresholds are crossed as events.
        if (response.symbols().size() == 1 && Breakpoints.steps(response.term()).isEmpty()) {
          responses
              .computeIfAbsent((Unknown) response.symbols().get(0), unused -> new ArrayList<>())
              .add(response);
        }
      }
      List<Term> own =
          equation.terms().stream()
              .filter(term -> term.mentions(symbol -> symbol == Axis.T))
              .toList();
      terms.addAll(own);
      if (equation instanceof Equation.Field field) {
        addMoving(field.site(), own);
      } else if (!own.isEmpty()) {
        ((Equation.Scalar) equation)
            .shares()
            .forEach(share -> addMoving(share.site(), List.of(share.term())));
      }
    }
    terms.forEach(term -> jumps.addAll(Breakpoints.steps(term)));
    jumps.removeIf(jump -> jump.mentions(symbol -> symbol != Axis.T));
    tabulated = terms.stream().anyMatch(TableRead::occursIn);
    pulses =
        Feature.of(terms, Axis.class::isInstance).stream()
            .filter(feature -> feature.symbols().equals(List.of(Axis.T)))
            .toList();
  }

  private void addMoving(Site site, List<Term> terms) {
    Feature.of(terms, Axis.class::isInstance).stream()
        .filter(Feature::mixesPlaceAndTime)
        .forEach(feature -> moving.computeIfAbsent(site, unused -> new ArrayList<>()).add(feature));
  }

  private FeatureCells cells(Site site, Meshes meshes) {
    return cells.compute(
        site,
        (unused, known) ->
            meshes.of(site) instanceof Mesh mesh
                ? (known != null && known.mesh().equals(mesh) ? known : new FeatureCells(mesh))
                : new FeatureCells(boxAround(site)));
  }

  /**
   * Elements that stand in for a grid's cells, which are too many to search and cannot be halved.
   */
  private static Mesh boxAround(Site site) {
    return MeshPlanner.plan(
        new Site(site.patch(), site.member(), site.shape().bounds().orElseThrow()),
        List.of(),
        new Resolution(0));
  }

  /** The longest step, up to {@code length}, whose stages show all that happens within it. */
  double safeLength(Rosenbrock method, double time, double length) {
    if (pulses.isEmpty() && moving.isEmpty() && jumps.isEmpty()) {
      return length;
    }
    double safe = length;
    // Where the first rates are all but zero, the first step is vast beside the times of the
    // events.
    for (double span = ZOOM * length; span > Math.max(time, Double.MIN_NORMAL); span *= ZOOM) {
      if (nextJump(time, time + span) < time + span
          || halvedForFeatures(method, time, span) < span) {
        safe = span;
      }
    }
    return halvedForFeatures(method, time, safe);
  }

  private double halvedForFeatures(Rosenbrock method, double time, double length) {
    Meshes meshes = method.system().meshes();
    double safe = length;
    for (Feature pulse : pulses) {
      safe =
          halved(
              safe,
              trial -> {
                Range[] box = {new Range(time, nextJump(time, time + trial))};
                return pulse.hides(box, pulse.sampled(box, method.tableau().samples()), 0);
              });
    }
    for (Map.Entry<Site, List<Feature>> site : moving.entrySet()) {
      for (Feature feature :
          meshes.bySite().containsKey(site.getKey()) ? site.getValue() : List.<Feature>of()) {
        FeatureCells own = cells(site.getKey(), meshes);
        FeatureCells seen =
            meshes.of(site.getKey()) instanceof CellMesh grid
                ? own.showing(feature, time, grid.typicalWidth())
                : own;
        safe = halved(safe, trial -> seen.hidesBetween(feature, time, time + trial));
      }
    }
    return safe;
  }

  private static double halved(double length, DoublePredicate tooLong) {
    double safe = length;
    for (int halvings = 0; halvings < MAX_HALVINGS && tooLong.test(safe); halvings++) {
      safe /= 2;
    }
    return safe;
  }

  /**
   * Whether a step carried the mean of some unknown across a narrow response without sampling it.
   */
  boolean skipsResponse(Rosenbrock method, double[] before, double[] after) {
    DiscreteSystem system = method.system();
    for (Map.Entry<Unknown, List<Feature>> entry : responses.entrySet()) {
      if (system.problem().unknowns().contains(entry.getKey())) {
        DofRange range = system.range(entry.getKey());
        Range[] box = {
          Range.at(system.mean(range, before)).hull(Range.at(system.mean(range, after)))
        };
        if (entry.getValue().stream()
            .anyMatch(
                feature ->
                    feature.hides(box, feature.sampled(box, method.tableau().samples()), 0)
                        || feature.isStepLike(box))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The meshes, refined wherever a moving feature passes between two times. */
  public Meshes resolving(Meshes meshes, double from, double to) {
    Map<Site, Mesh> finer = new HashMap<>();
    moving.forEach(
        (site, features) -> {
          if (meshes.elements(site).isEmpty()) {
            return;
          }
          FeatureCells current = cells(site, meshes).resolving(features, from);
          double length = to - from;
          for (double time = from; time < to; ) {
            Request.check();
            double start = time;
            double end = Math.min(to, time + length);
            FeatureCells resolved = current.resolving(features, end);
            current = resolved;
            boolean hidden =
                length > Breakpoints.RESOLUTION * to
                    && features.stream()
                        .anyMatch(feature -> resolved.hidesBetween(feature, start, end));
            time = hidden ? start : end;
            length = hidden ? (end - start) / 2 : 2 * length;
          }
          finer.put(site, current.mesh());
        });
    return finer.isEmpty() ? meshes : meshes.with(finer);
  }

  /** The first jump after {@code from}, or {@code to} if there is none before it. */
  double nextJump(double from, double to) {
    if (jumps.isEmpty()) {
      return to;
    }
    double start = from + SEARCH_ULPS * Math.ulp(to);
    if (!(start < to)) {
      return to;
    }
    return tabulated
        ? Breakpoints.first(Axis.T, jumps, start, to)
        : Breakpoints.along(Axis.T, jumps, start, to)[1];
  }
}
