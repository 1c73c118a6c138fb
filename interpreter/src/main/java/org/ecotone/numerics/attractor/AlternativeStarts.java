package org.ecotone.numerics.attractor;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.nonlinear.Newton;
import org.ecotone.numerics.nonlinear.SteadySolver;
import org.ecotone.numerics.reduction.DoubleRoot;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Term;

/**
 * Starts, other than a problem's own, from which its other long-run states are reached. For one
 * field, and for two that each lower the other's rate, every state lies between those from the
 * extreme starts (Smith 1995, chapter 2). For others they are a wide search, but no proof. The
 * fields of one owner move together.
 */
public final class AlternativeStarts {
  /** The extreme starts lie this factor above every characteristic size, and its square below. */
  private static final double BEYOND = 30;

  /** Each owner's start is lowered by this share more, to keep off the line between two alike. */
  private static final double SKEW = 0.3;

  /** A start beside a state is far enough from it to be told apart. */
  private static final double BESIDE = 10 * StateComparison.SAME;

  /** Bounds on the work: the starts of Newton's method for each field, and the fields. */
  private static final int THOROUGH_STARTS = 40;

  private static final int QUICK_STARTS = 6;
  private static final int MAX_FIELDS = 12;

  /** With no mesh, a resolution only sets how far Newton's method goes. */
  private static final Resolution ROOTS = new Resolution(1);

  private final Problem problem;
  private final List<String> owners;

  /** By owner, the characteristic sizes of its first field, ascending. */
  private final Map<String, List<Double>> sizes = new HashMap<>();

  /** {@code known} is some long-run state, or empty. */
  public AlternativeStarts(Problem problem, Solution known) {
    this.problem = problem;
    List<Equation.Field> fields =
        problem.fields().stream().filter(field -> field.unknown().isPrimary()).toList();
    owners = fields.stream().map(field -> field.unknown().owner()).distinct().toList();
    CharacteristicSizes characteristic = new CharacteristicSizes(fields, known);
    for (Equation.Field field : fields) {
      sizes.computeIfAbsent(field.unknown().owner(), owner -> characteristic.of(field));
    }
  }

  private List<Double> sizesOf(Unknown unknown) {
    return requireNonNull(sizes.get(unknown.owner()));
  }

  /** The problem from each extreme start: all low or all high, and each owner against the rest. */
  public List<Problem> extremes() {
    if (Uniqueness.holdsFor(problem) && Uniqueness.startsPositive(problem)) {
      return List.of();
    }
    Set<Set<String>> choices = new LinkedHashSet<>(List.of(Set.of(), Set.copyOf(owners)));
    for (String owner : owners) {
      choices.add(Set.of(owner));
      choices.add(
          owners.stream().filter(other -> !other.equals(owner)).collect(Collectors.toSet()));
    }
    return choices.stream().map(high -> from(unknown -> extreme(unknown, high))).toList();
  }

  private double extreme(Unknown unknown, Set<String> high) {
    List<Double> own = sizesOf(unknown);
    double size =
        high.contains(unknown.owner())
            ? own.get(own.size() - 1) * BEYOND
            : own.get(0) / (BEYOND * BEYOND);
    return size / (1 + SKEW * owners.indexOf(unknown.owner()));
  }

  /** The problem from just beside a state, if that is uniform. */
  public Problem beside(Solution state) {
    return from(
        unknown -> {
          MeshFunction.Sums sums = requireNonNull(state.fields().get(unknown)).sums();
          return (1 + BESIDE) * sums.integral() / sums.area();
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

  /** Whether no field varies in space. */
  public boolean isWellMixed() {
    return problem.fields().stream().allMatch(field -> field.site().dimension() == 0);
  }

  /**
   * The steady states of a small well-mixed problem, stable or not, in which no field is zero, by
   * Newton's method from starts spread about the characteristic sizes. For one field these bracket
   * each change of sign.
   */
  public List<Solution> steadyStates(boolean thorough) {
    if (!isWellMixed()
        || owners.isEmpty()
        || problem.dependsOnTime()
        || problem.fields().size() > MAX_FIELDS) {
      return List.of();
    }
    DiscreteSystem system =
        new DiscreteSystem(
            problem, Meshes.plan(problem, Solution.EMPTY, ROOTS, true), Solution.EMPTY);
    List<Solution> found = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    int trials = (thorough ? THOROUGH_STARTS : QUICK_STARTS) * problem.fields().size();
    for (int trial = 0; trial < trials; trial++) {
      positiveRoot(system, randomStart(system, trial, trials, random))
          .filter(
              root ->
                  found.stream()
                      .noneMatch(
                          other ->
                              BasinCriterion.coincide(system, root, other, StateComparison.SAME)))
          .ifPresent(root -> found.add(system.solution(root)));
    }
    return List.copyOf(found);
  }

  /** Later trials stray further from the characteristic sizes. */
  private double[] randomStart(
      DiscreteSystem system, int trial, int trials, SplittableRandom random) {
    double spread = Math.log(BEYOND) * Math.pow((trial + 1.0) / trials, 2);
    double[] start = new double[system.size()];
    for (Equation.Field field : problem.fields()) {
      List<Double> own = sizesOf(field.unknown());
      int choice = problem.fields().size() == 1 ? trial % own.size() : random.nextInt(own.size());
      start[system.range(field.unknown()).from()] =
          own.get(choice) * Math.exp(spread * random.nextDouble(-1, 1));
    }
    return InitialCondition.consistent(system, start, 0);
  }

  private static Optional<double[]> positiveRoot(DiscreteSystem system, double[] start) {
    TimeScales scales = TimeScales.of(system, start, 0);
    return SteadySolver.solve(system, start, Double.POSITIVE_INFINITY, ROOTS, scales)
        .filter(root -> root.vanished().isEmpty())
        .map(Newton.Root::state)
        .filter(root -> DoubleRoot.lostInRounding(system, root, scales).isEmpty());
  }
}
