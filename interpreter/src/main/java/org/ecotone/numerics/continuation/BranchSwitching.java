package org.ecotone.numerics.continuation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.ecotone.numerics.continuation.ExtendedSystem.Point;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;

/**
 * The first points of branches: from a known steady state, from an invasion threshold, and from a
 * crossing.
 */
public final class BranchSwitching {
  /** How far from the branch that it leaves a new one is entered. */
  private static final double ENTRY = 4e-3;

  /** Densities lie within this factor of 1 in any units. */
  private static final double ANY_UNITS = 1e70;

  private BranchSwitching() {}

  private static Resolution resolution(DiscreteSystem system) {
    return new Resolution(system.dimension() == 1 ? 1 : 0);
  }

  private static Map<Unknown, Double> sizes(DiscreteSystem system, double[] state) {
    return system.primaries().stream()
        .collect(
            Collectors.toMap(
                DofRange::unknown, unit -> unit.peak(state) > 0 ? unit.peak(state) : 1));
  }

  private static DiscreteSystem holding(
      ParameterRange range,
      Set<Unknown> zeros,
      double share,
      Solution solution,
      boolean symmetric) {
    DiscreteSystem planned = ExtendedSystem.plan(range, zeros, share, new Resolution(0), symmetric);
    Map<Site, Mesh> known = new HashMap<>();
    planned
        .problem()
        .fields()
        .forEach(
            field ->
                Optional.ofNullable(solution.fields().get(field.unknown()))
                    .ifPresent(
                        profile -> known.merge(field.site(), profile.mesh(), Mesh::covering)));
    return planned.on(
        planned
            .meshes()
            .covering(new Meshes(known))
            .at(resolution(planned), planned.problem(), Solution.EMPTY));
  }

  /** A steady state at this value of the parameter, heading up the range. */
  public static Optional<BranchSample> from(ParameterRange range, double value, Solution solution) {
    double share = range.share(value);
    DiscreteSystem system = holding(range, solution.zeros(), share, solution, true);
    double[] state = InitialCondition.consistent(system, system.state(solution), 0);
    ExtendedSystem extended =
        new ExtendedSystem(range, solution.zeros(), system, sizes(system, state));
    return extended
        .correct(
            ExtendedSystem.point(state, share),
            extended.alongParameter(1),
            ArclengthContinuation.GOAL)
        .map(point -> new BranchSample(extended, point, resolution(system), sizes(system, state)));
  }

  /** The branch on which absent unknowns enter, from a state that they can just invade. */
  public static Optional<BranchSample> invading(
      ParameterRange range, double value, Solution residents, Solution invader) {
    double share = range.share(value);
    Problem whole = range.problems().apply(value);
    Set<Unknown> zeros =
        whole.vanishing(
            residents.zeros().stream()
                .filter(unknown -> unknown.isPrimary() && !invader.fields().containsKey(unknown))
                .collect(Collectors.toSet()));
    DiscreteSystem system = holding(range, zeros, share, residents.plus(invader), true);
    double[] base = system.state(residents);
    double[] direction = system.state(invader);
    double size = reach(system, base, direction);
    Map<Unknown, Double> sizes = new HashMap<>(sizes(system, base));
    system.primaries().stream()
        .filter(unit -> unit.peak(direction) > 0)
        .forEach(unit -> sizes.put(unit.unknown(), size * unit.peak(direction)));
    return enter(
        new ExtendedSystem(range, zeros, system, sizes),
        ExtendedSystem.point(base, share),
        ExtendedSystem.point(direction, 0),
        sizes);
  }

  /** The size at which an invader has a marked effect, on itself or on the residents. */
  private static double reach(DiscreteSystem system, double[] base, double[] direction) {
    double[] rest = system.residual(base, 0, false);
    double rate = TimeScales.of(system, Vectors.sum(base, 1 / ANY_UNITS, direction), 0).rate();
    double[] linear = new double[0];
    for (double size = 1 / ANY_UNITS; size < ANY_UNITS; size *= 2) {
      double[] state = Vectors.sum(base, size, direction);
      double[] change = Vectors.sum(system.residual(state, 0, false), -1, rest);
      double[] held = system.mass(state);
      linear = linear.length == 0 ? Vectors.scaled(1 / size, change) : linear;
      double[] bend = Vectors.sum(change, -size, linear);
      if (system.primaries().stream()
          .anyMatch(
              unit ->
                  unit.peak(held) > 0
                      && Math.abs(unit.sum(unit.peak(direction) > 0 ? bend : change))
                          > 0.01 * rate * unit.sum(held))) {
        return 20 * size;
      }
    }
    return 1;
  }

  /**
   * The branch that crosses at a point, in the direction {@code sign} of the critical eigenvector.
   */
  static Optional<BranchSample> crossing(BranchSample near, Mesh.Mode mode, double sign) {
    ExtendedSystem old = near.extended();
    DiscreteSystem system =
        holding(
            old.range,
            old.zeros,
            near.point().share(),
            near.solution(),
            mode.odd() == 0 && !near.point().system().hiddenModes().isEmpty());
    double[] base = system.state(near.solution());
    ExtendedSystem extended = new ExtendedSystem(old.range, old.zeros, system, near.sizes());
    return new ShiftInvertArnoldi(system, base, TimeScales.of(system, base, 0))
        .unstable(Mesh.Mode.SYMMETRIC, ArclengthContinuation.ROUGH).stream()
            .min(Comparator.comparingDouble(eigen -> eigen.value().abs()))
            .flatMap(
                eigen ->
                    enter(
                        extended,
                        ExtendedSystem.point(base, near.point().share()),
                        ExtendedSystem.point(Vectors.scaled(3 * sign, eigen.direction().get()), 0),
                        near.sizes()));
  }

  private static Optional<BranchSample> enter(
      ExtendedSystem extended, double[] base, double[] direction, Map<Unknown, Double> sizes) {
    double[] unit = extended.unit(direction);
    Optional<Point> point = Optional.empty();
    for (double length = ENTRY; point.isEmpty() && length > 1e-3 * ENTRY; length /= 8) {
      double[] guess = Vectors.sum(base, length, unit);
      double[] state =
          InitialCondition.consistent(
              extended.reference, Arrays.copyOf(guess, guess.length - 1), 0);
      point =
          extended.correct(
              ExtendedSystem.point(state, guess[guess.length - 1]),
              unit,
              ArclengthContinuation.GOAL);
    }
    return point.map(
        found -> new BranchSample(extended, found, resolution(extended.reference), sizes));
  }
}
