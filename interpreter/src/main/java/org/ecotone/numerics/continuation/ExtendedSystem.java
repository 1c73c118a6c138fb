package org.ecotone.numerics.continuation;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;

/**
 * The discrete systems of a course that share one numbering, so that one vector is a state of each.
 * Their meshes stretch with the shapes. A point is the state with the share of the range as one
 * more entry.
 */
final class ExtendedSystem {
  /** A density that is corrected to less than this share of its guess has left its branch. */
  private static final double COLLAPSE = 0.05;

  /** Unless the guess was shorter than this, and so only rounding. */
  private static final double NOISE = 1e-12;

  private static final double NUDGE = 2e-6;

  /** A point of a branch and its unit tangent. */
  record Point(double[] at, double[] tangent, DiscreteSystem system, int iterations) {
    double share() {
      return at[at.length - 1];
    }

    double[] state() {
      return Arrays.copyOf(at, at.length - 1);
    }

    double parameterSlope() {
      return tangent[tangent.length - 1];
    }
  }

  final ParameterRange range;
  final Set<Unknown> zeros;
  final DiscreteSystem reference;

  /** Dividing a point by this makes lengths along the branch comparable with 1. */
  private final double[] metric;

  ExtendedSystem(
      ParameterRange range,
      Set<Unknown> zeros,
      DiscreteSystem reference,
      Map<Unknown, Double> sizes) {
    this.range = range;
    this.zeros = zeros;
    this.reference = reference;
    metric = Arrays.copyOf(reference.metric(new double[reference.size()]), reference.size() + 1);
    metric[reference.size()] = 1;
    double crowd = Math.sqrt(reference.primaries().size());
    // Other unknowns follow from the primary ones, and do not count towards length.
    reference
        .units()
        .forEach(
            unit ->
                unit.scale(
                    metric,
                    unit.isPrimary()
                        ? 2 * crowd * sizes.getOrDefault(unit.unknown(), 1.0)
                        : 1e100));
  }

  static DiscreteSystem plan(
      ParameterRange range,
      Set<Unknown> zeros,
      double share,
      Resolution resolution,
      boolean symmetric) {
    Problem problem = range.problems().apply(range.value(share)).without(zeros);
    return new DiscreteSystem(
        problem, Meshes.plan(problem, Solution.EMPTY, resolution, symmetric), Solution.EMPTY);
  }

  /** The system at a share, unless the model has no meaning there or another structure. */
  Optional<DiscreteSystem> at(double share) {
    try {
      // At a round value a term may vanish, and a symmetry or an unknown with it.
      Problem problem =
          range.problems().apply(range.value(share * (1 - 3e-14) + 1.7e-14)).without(zeros);
      return reference
          .meshes()
          .carriedTo(
              Meshes.plan(
                  problem, Solution.EMPTY, new Resolution(0), !reference.hiddenModes().isEmpty()))
          .map(meshes -> new DiscreteSystem(problem, meshes, Solution.EMPTY))
          .filter(system -> system.units().equals(reference.units()));
    } catch (Failure failure) {
      if (failure.kind() == Failure.Kind.LIMIT) {
        throw failure;
      }
      return Optional.empty();
    }
  }

  double dot(double[] a, double[] b) {
    return Vectors.dot(Vectors.quotient(a, metric), Vectors.quotient(b, metric));
  }

  double[] unit(double[] direction) {
    return Vectors.scaled(1 / Math.sqrt(dot(direction, direction)), direction);
  }

  double[] alongParameter(double sign) {
    double[] direction = new double[metric.length];
    direction[metric.length - 1] = sign;
    return direction;
  }

  static double[] point(double[] state, double share) {
    double[] point = Arrays.copyOf(state, state.length + 1);
    point[state.length] = share;
    return point;
  }

  /** The point of the branch at this distance along another's tangent. */
  Optional<Point> step(Point from, double length, double goal) {
    return correct(Vectors.sum(from.at(), length, from.tangent()), from.tangent(), goal);
  }

  /**
   * Newton's method in the plane through {@code guess} at right angles to {@code direction} (Keller
   * 1977).
   */
  Optional<Point> correct(double[] guess, double[] direction, double goal) {
    int n = reference.size();
    double[] at = guess;
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 1; iteration <= 12; iteration++) {
      Optional<DiscreteSystem> system = at(at[n]);
      if (system.isEmpty()) {
        break;
      }
      double[] state = Arrays.copyOf(at, n);
      double[] residual = system.get().residual(state, 0, false);
      double[] response = byParameter(state, at[n], residual, goal < 1e-8);
      LinearSolver solver =
          system
              .get()
              .factor(
                  Linearisation.steady(
                      state,
                      system.get().hasScalars()
                          ? 1e-10 * TimeScales.of(system.get(), state, 0).rate()
                          : 0));
      solver.solve(residual);
      solver.solve(response);
      double[] tangent = point(response, 1);
      double[] move = point(residual, 0);
      Vectors.add(move, -dot(move, direction) / dot(tangent, direction), tangent);
      double size = Math.sqrt(dot(move, move));
      at = Vectors.sum(at, 1, move);
      if (size < goal || (size < 1e-7 && size > 0.5 * previous)) {
        int count = iteration;
        double[] found = at;
        return (move[n] == 0 ? system : at(at[n]))
            .filter(there -> !hasCollapsed(there, guess, found))
            .map(
                there ->
                    new Point(
                        found,
                        unit(Vectors.scaled(Math.signum(dot(tangent, direction)), tangent)),
                        there,
                        count));
      } else if (!(size < Math.min(0.5, iteration > 2 ? previous : 1))) {
        break;
      }
      previous = size;
    }
    return Optional.empty();
  }

  /** ∂F/∂share by differences: one-sided where that is exact enough, or the only way. */
  private double[] byParameter(double[] state, double share, double[] here, boolean central) {
    double step = share > 0.5 ? -NUDGE : NUDGE;
    Optional<double[]> inward = at(share + step).map(system -> system.residual(state, 0, false));
    Optional<double[]> outward =
        central || inward.isEmpty()
            ? at(share - step).map(system -> system.residual(state, 0, false))
            : Optional.empty();
    return Vectors.scaled(
        1 / (step * (inward.isPresent() && outward.isPresent() ? 2 : 1)),
        Vectors.sum(inward.orElse(here), -1, outward.orElse(here)));
  }

  /** A point of another sheet as a guess on this one: its state and its tangent. */
  Optional<Point> adopt(Point other, double goal) {
    double[] state = reference.state(other.system().solution(other.state()));
    double[] direction =
        reference.state(
            other.system().solution(Arrays.copyOf(other.tangent(), other.tangent().length - 1)));
    return correct(
        point(state, other.share()), unit(point(direction, other.parameterSlope())), goal);
  }

  /** Whether Newton's method fell from a rare species' branch to the one without it. */
  private boolean hasCollapsed(DiscreteSystem system, double[] guess, double[] found) {
    return system.primaries().stream()
        .anyMatch(
            unit -> {
              double[] others = guess.clone();
              unit.scale(others, 0);
              double[] part = Vectors.sum(guess, -1, others);
              return dot(part, part) > NOISE * NOISE
                  && Math.abs(system.mean(unit, found)) < COLLAPSE * system.mean(unit, guess);
            });
  }
}
