package org.ecotone.branch;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.ecotone.branch.Sheet.Point;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Solution;
import org.ecotone.discrete.Start;
import org.ecotone.discrete.Unit;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Mesh;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.solve.Spectrum;

/**
 * The first points of branches: from a known steady state, from an invasion threshold, and from a
 * crossing.
 */
public final class Starts {
  /** How far from the branch that it leaves a new one is entered. */
  private static final double ENTRY = 4e-3;

  /** Densities lie within this factor of 1 in any units. */
  private static final double ANY_UNITS = 1e70;

  private Starts() {}

  private static Resolution resolution(DiscreteSystem system) {
    return new Resolution(system.dimension() == 1 ? 1 : 0);
  }

  private static Map<Unknown, Double> sizes(DiscreteSystem system, double[] state) {
    return system.primaries().stream()
        .collect(
            Collectors.toMap(Unit::unknown, unit -> unit.peak(state) > 0 ? unit.peak(state) : 1));
  }

  private static DiscreteSystem holding(
      Course course, Set<Unknown> zeros, double share, Solution solution, boolean symmetric) {
    DiscreteSystem planned = Sheet.plan(course, zeros, share, new Resolution(0), symmetric);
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
  public static Optional<Station> from(Course course, double value, Solution solution) {
    double share = course.share(value);
    DiscreteSystem system = holding(course, solution.zeros(), share, solution, true);
    double[] state = Start.consistent(system, system.state(solution), 0);
    Sheet sheet = new Sheet(course, solution.zeros(), system, sizes(system, state));
    return sheet
        .correct(Sheet.point(state, share), sheet.alongParameter(1), Follower.GOAL)
        .map(point -> new Station(sheet, point, resolution(system), sizes(system, state)));
  }

  /** The branch on which absent unknowns enter, from a state that they can just invade. */
  public static Optional<Station> invading(
      Course course, double value, Solution residents, Solution invader) {
    double share = course.share(value);
    Problem whole = course.problems().apply(value);
    Set<Unknown> zeros =
        whole.vanishing(
            residents.zeros().stream()
                .filter(unknown -> unknown.isPrimary() && !invader.fields().containsKey(unknown))
                .collect(Collectors.toSet()));
    DiscreteSystem system = holding(course, zeros, share, residents.plus(invader), true);
    double[] base = system.state(residents);
    double[] direction = system.state(invader);
    double size = reach(system, base, direction);
    Map<Unknown, Double> sizes = new HashMap<>(sizes(system, base));
    system.primaries().stream()
        .filter(unit -> unit.peak(direction) > 0)
        .forEach(unit -> sizes.put(unit.unknown(), size * unit.peak(direction)));
    return enter(
        new Sheet(course, zeros, system, sizes),
        Sheet.point(base, share),
        Sheet.point(direction, 0),
        sizes);
  }

  /** The size at which an invader has a marked effect, on itself or on the residents. */
  private static double reach(DiscreteSystem system, double[] base, double[] direction) {
    double[] rest = system.residual(base, 0, false);
    double rate = Pace.of(system, Vectors.sum(base, 1 / ANY_UNITS, direction), 0).rate();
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
  static Optional<Station> crossing(Station near, Mesh.Mode mode, double sign) {
    Sheet old = near.sheet();
    DiscreteSystem system =
        holding(
            old.course,
            old.zeros,
            near.point().share(),
            near.solution(),
            mode.odd() == 0 && !near.point().system().hiddenModes().isEmpty());
    double[] base = system.state(near.solution());
    Sheet sheet = new Sheet(old.course, old.zeros, system, near.sizes());
    return new Spectrum(system, base, Pace.of(system, base, 0))
        .unstable(Mesh.Mode.SYMMETRIC, Follower.ROUGH).stream()
            .min(Comparator.comparingDouble(eigen -> eigen.value().abs()))
            .flatMap(
                eigen ->
                    enter(
                        sheet,
                        Sheet.point(base, near.point().share()),
                        Sheet.point(Vectors.scaled(3 * sign, eigen.direction().get()), 0),
                        near.sizes()));
  }

  private static Optional<Station> enter(
      Sheet sheet, double[] base, double[] direction, Map<Unknown, Double> sizes) {
    double[] unit = sheet.unit(direction);
    Optional<Point> point = Optional.empty();
    for (double length = ENTRY; point.isEmpty() && length > 1e-3 * ENTRY; length /= 8) {
      double[] guess = Vectors.sum(base, length, unit);
      double[] state = Start.consistent(sheet.reference, Arrays.copyOf(guess, guess.length - 1), 0);
      point = sheet.correct(Sheet.point(state, guess[guess.length - 1]), unit, Follower.GOAL);
    }
    return point.map(found -> new Station(sheet, found, resolution(sheet.reference), sizes));
  }
}
