package org.ecotone.numerics.attractor;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.nonlinear.Newton;
import org.ecotone.numerics.nonlinear.SteadySolver;
import org.ecotone.numerics.reduction.DoubleRoot;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;

/**
 * Starts, other than a problem's own, from which its other long-run states are reached. For one
 * species, and for two that compete, every state lies between those from the extreme starts (Smith
 * 1995, chapter 2). For others they are a wide search, but no proof.
 */
public final class AlternativeStarts {
  /**
   * Densities are scanned for changes of sign over this many decades either way, which any units
   * fall within.
   */
  private static final int DECADES = 45;

  private static final int PER_DECADE = 12;

  /**
   * The extreme starts lie this factor beyond every density at which something is known to happen.
   */
  private static final double BEYOND = 30;

  /** Two states whose means differ by less than this share are one, at the coarsest resolution. */
  private static final double SAME = 1e-4;

  private static final int STARTS_PER_UNKNOWN = 40;
  private static final int QUICK_STARTS = 6;
  private static final int MAX_UNKNOWNS = 12;

  private final Problem problem;
  private final List<String> species;

  /**
   * By species, the densities that matter, ascending: its own start, its known size, and where its
   * growth changes sign.
   */
  private final Map<String, NavigableSet<Double>> levels = new HashMap<>();

  /** {@code known} is some long-run state, or empty. */
  public AlternativeStarts(Problem problem, Solution known) {
    this.problem = problem;
    List<Equation.Field> fields =
        problem.fields().stream().filter(field -> field.unknown().isPrimary()).toList();
    species = fields.stream().map(field -> field.unknown().owner()).distinct().toList();
    Map<Unknown, Double> sizes = new HashMap<>(known.scalars());
    for (Equation.Field field : fields) {
      ElementFunction profile = known.fields().get(field.unknown());
      double start =
          field.initial() instanceof Term.Const level && level.value() > 0 ? level.value() : 1;
      sizes.put(field.unknown(), profile != null && profile.peak() > 0 ? profile.peak() : start);
    }
    for (Equation.Field field : fields) {
      NavigableSet<Double> own =
          levels.computeIfAbsent(field.unknown().owner(), name -> new TreeSet<>());
      if (own.isEmpty()) {
        own.add(sizes.getOrDefault(field.unknown(), 1.0));
        DoubleStream.of(0.1, 0.5, 0.9)
            .limit(field.site().dimension() == 0 ? 1 : 3)
            .forEach(share -> scan(field, share, sizes, own));
      }
    }
  }

  private static void scan(
      Equation.Field field, double share, Map<Unknown, Double> sizes, Set<Double> found) {
    Shape.Box box = field.site().shape().bounds().orElseThrow();
    double[] place = new double[3];
    Arrays.setAll(place, d -> d < box.dimension() ? box.low().get(d) + share * box.length(d) : 0);
    Term growth =
        Term.sum(field.traits().sources().stream().map(Guard::term).toList())
            .substitute(
                symbol ->
                    symbol.equals(field.unknown())
                        ? null
                        : Term.of(
                            Cellwise.isPlace(symbol)
                                ? Cellwise.valueIfAny(symbol, place)
                                : symbol instanceof Unknown other
                                    ? sizes.getOrDefault(other, 0.0)
                                    : 0));
    Term gross = Calculus.magnitude(growth);
    double before = 0;
    for (int k = -DECADES * PER_DECADE; k <= DECADES * PER_DECADE; k++) {
      double density =
          sizes.getOrDefault(field.unknown(), 1.0) * Math.pow(10, (double) k / PER_DECADE);
      double change = growth.evaluate(symbol -> density);
      // A sign that rounding could have made is none.
      if (Math.abs(change) > 1e-6 * gross.evaluate(symbol -> density)) {
        if (before * change < 0) {
          found.add(density);
        }
        before = Math.signum(change);
      }
    }
  }

  private Range range(String name) {
    NavigableSet<Double> own = requireNonNull(levels.get(name));
    return new Range(own.first() / (BEYOND * BEYOND), own.last() * BEYOND);
  }

  /**
   * The problem from each extreme start: all rare or all abundant, and each species against the
   * rest.
   */
  public List<Problem> extremes() {
    if (problem.equations().size() == 1
        && Uniqueness.holds(problem.equations().get(0))
        && problem.fields().get(0).initial() instanceof Term.Const start
        && start.value() > 0) {
      return List.of();
    }
    Set<Set<String>> abundant = new LinkedHashSet<>(List.of(Set.of(), Set.copyOf(species)));
    for (String name : species) {
      abundant.add(Set.of(name));
      abundant.add(
          species.stream().filter(other -> !other.equals(name)).collect(Collectors.toSet()));
    }
    // Unequal factors keep a start off the line between two species that are alike.
    return abundant.stream()
        .map(
            high ->
                from(
                    unknown ->
                        (high.contains(unknown.owner())
                                ? range(unknown.owner()).high()
                                : range(unknown.owner()).low())
                            / (1 + 0.3 * species.indexOf(unknown.owner()))))
        .toList();
  }

  /** The problem from just beside a state, if that is uniform. */
  public Problem beside(Solution state) {
    return from(
        unknown -> {
          ElementFunction.Sums sums = requireNonNull(state.fields().get(unknown)).sums();
          return (1 + 10 * SAME) * sums.integral() / sums.area();
        });
  }

  private Problem from(ToDoubleFunction<Unknown> start) {
    return new Problem(
        problem.equations().stream()
            .map(
                equation ->
                    equation instanceof Equation.Field field && field.unknown().isPrimary()
                        ? field.starting(Term.of(start.applyAsDouble(field.unknown())), Term.ONE)
                        : equation)
            .toList());
  }

  public boolean isWellMixed() {
    return problem.fields().stream().allMatch(field -> field.site().dimension() == 0);
  }

  /**
   * The steady states of a small well-mixed problem, stable or not, that have every species
   * present, by Newton's method from starts spread over their ranges. For one species these bracket
   * each change of sign.
   */
  public List<Solution> steadyStates(boolean thorough) {
    if (!isWellMixed()
        || species.isEmpty()
        || problem.dependsOnTime()
        || problem.fields().size() > MAX_UNKNOWNS) {
      return List.of();
    }
    Resolution resolution = new Resolution(1);
    DiscreteSystem system =
        new DiscreteSystem(
            problem, Meshes.plan(problem, Solution.EMPTY, resolution, true), Solution.EMPTY);
    List<double[]> found = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    int count = (thorough ? STARTS_PER_UNKNOWN : QUICK_STARTS) * problem.fields().size();
    for (int trial = 0; trial < count; trial++) {
      double[] start = new double[system.size()];
      for (Equation.Field field : problem.fields()) {
        List<Double> own = List.copyOf(requireNonNull(levels.get(field.unknown().owner())));
        // Later trials stray further from the densities that matter.
        double spread = Math.log(BEYOND) * Math.pow((trial + 1.0) / count, 2);
        start[system.unit(field.unknown()).from()] =
            own.get(problem.fields().size() == 1 ? trial % own.size() : random.nextInt(own.size()))
                * Math.exp(spread * random.nextDouble(-1, 1));
      }
      double[] state = InitialCondition.consistent(system, start, 0);
      SteadySolver.solve(
              system, state, Double.POSITIVE_INFINITY, resolution, TimeScales.of(system, state, 0))
          .filter(
              root ->
                  root.vanished().isEmpty()
                      && DoubleRoot.lostInRounding(
                              system, root.state(), TimeScales.of(system, state, 0))
                          .isEmpty())
          .map(Newton.Root::state)
          .filter(
              root ->
                  found.stream()
                      .noneMatch(
                          other -> Transient.coincide(system, root, system.solution(other), SAME)))
          .ifPresent(found::add);
    }
    return found.stream().map(system::solution).toList();
  }

  /** Whether two long-run states are plainly the same attractor. */
  public static boolean isSame(Attractor one, Attractor other) {
    if (!one.solution().zeros().equals(other.solution().zeros())) {
      return false;
    } else if (one.kind() != other.kind()) {
      // Seasons may leave a steady state still, and a path that nears it is closed as a cycle.
      return (one.isSteady() || other.isSteady())
          && (one.isSteady() ? other : one).kind() == Attractor.Kind.CYCLE
          && isSame(one.solution(), other.solution());
    }
    // A free cycle is caught at any phase, and so is known by its period.
    return (!one.isSteady() && one.time() == 0)
        ? Math.abs(one.period() / other.period() - 1) < 10 * SAME
        : isSame(one.solution(), other.solution(), 100 * SAME);
  }

  public static boolean isSame(Solution one, Solution other) {
    return isSame(one, other, SAME);
  }

  private static boolean isSame(Solution one, Solution other, double within) {
    return one.fields().entrySet().stream()
        .filter(entry -> entry.getKey().isPrimary())
        .allMatch(
            entry -> {
              ElementFunction twin = other.fields().get(entry.getKey());
              double total = entry.getValue().sums().integral();
              return twin != null && Math.abs(twin.sums().integral() - total) <= within * total;
            });
  }
}
