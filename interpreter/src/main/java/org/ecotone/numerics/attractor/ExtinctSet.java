package org.ecotone.numerics.attractor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.reduction.Adjoint;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Parallel;

/**
 * The unknowns that are zero in a search for the long-run state, and whether those that died out
 * can come back.
 */
final class ExtinctSet {
  /** How large a returning unknown starts, where its size before it vanished is not known. */
  private static final double SEED = 1e-12;

  private final Problem problem;
  private final Set<Unknown> neverThere;
  private final Set<Unknown> extinct = new LinkedHashSet<>();
  private final Map<Unknown, Double> lastSizes = new HashMap<>();
  private final Map<Unknown, Integer> returns = new HashMap<>();
  private Set<Unknown> lastTogether = Set.of();
  private final Set<Unknown> marginal = new HashSet<>();
  private boolean collapsed;

  /** {@code known} are the zeros of a coarser solution. */
  ExtinctSet(Problem whole, Set<Unknown> known) {
    neverThere = whole.empty();
    problem = whole.without(neverThere);
    problem.unknowns().stream()
        .filter(unknown -> unknown.isPrimary() && known.contains(unknown))
        .forEach(extinct::add);
  }

  Set<Unknown> all() {
    Set<Unknown> all = new HashSet<>(neverThere);
    all.addAll(zeros());
    return all;
  }

  private Set<Unknown> zeros() {
    return extinct.isEmpty() ? Set.of() : problem.vanishing(extinct);
  }

  Problem present() {
    return problem.without(zeros());
  }

  Set<Unknown> returned() {
    return returns.keySet();
  }

  int mostReturns() {
    return returns.values().stream().max(Integer::compare).orElse(0);
  }

  /** Whether several unknowns dragged each other to zero, though one of them could live alone. */
  boolean collapsed() {
    return collapsed;
  }

  void add(Set<Unknown> unknowns, DiscreteSystem system, double[] last) {
    extinct.addAll(unknowns);
    unknowns.forEach(unknown -> lastSizes.put(unknown, system.unit(unknown).peak(last)));
    lastTogether = unknowns;
  }

  /**
   * Whether something was left out that would neither grow nor decline when rare, and so was lost
   * only slowly, if at all.
   */
  boolean anyMarginal() {
    return !marginal.isEmpty();
  }

  /**
   * Whether one of those has no crowding to make it fall, and so may have stopped short of zero.
   */
  boolean mayLinger() {
    return marginal.stream()
        .anyMatch(
            unknown ->
                problem.equation(unknown) instanceof Equation.Field field
                    && Calculus.quotient(field.source(), unknown)
                        .filter(perHead -> !perHead.mentions(unknown::equals))
                        .isPresent());
  }

  /** Takes back a loss that has not happened yet. */
  void restore(Set<Unknown> unknowns) {
    extinct.removeAll(unknowns);
  }

  /**
   * Restores whatever grows when rare in this state, and gives its starting values. Other rates go
   * into {@code margins}.
   */
  Solution invaders(
      Attractor state,
      double firstRate,
      OptionalDouble season,
      Resolution resolution,
      Map<Unknown, Double> margins) {
    Set<Unknown> zeros = zeros();
    Problem moving = present();
    List<Unknown> fields =
        extinct.stream()
            .filter(
                unknown ->
                    zeros.contains(unknown) && problem.equation(unknown) instanceof Equation.Field)
            .toList();
    List<Problem> groups =
        fields.isEmpty() ? List.of() : problem.linearised(zeros).neededFor(fields).components();
    List<PrincipalEigenpair> rates =
        Parallel.map(groups.size(), i -> rate(groups.get(i), moving, state, season, resolution));
    Map<Unknown, ElementFunction> seeds = new HashMap<>();
    marginal.clear();
    for (int i = 0; i < groups.size(); i++) {
      PrincipalEigenpair rate = rates.get(i);
      Set<Unknown> members = groups.get(i).unknowns();
      double threshold = Math.max(10 * rate.noise(), 1e-13 * rate.scale());
      if (!(rate.value() > threshold)) {
        margins.put(members.iterator().next(), rate.value());
        // Where all rates fade together, one is small only beside those of the start.
        if (rate.value() >= -Math.max(threshold, 1e-13 * firstRate)
            && members.stream().anyMatch(lastSizes::containsKey)) {
          marginal.addAll(members);
        }
      } else if (members.stream().anyMatch(this::fellTogether)
          && rate.value() > 1e-3 * rate.scale()) {
        collapsed = true;
      } else {
        double size =
            members.stream()
                .map(lastSizes::get)
                .filter(last -> last != null && last > 1e-200)
                .mapToDouble(Double::doubleValue)
                .min()
                .orElse(SEED);
        rate.vector()
            .fields()
            .forEach((unknown, profile) -> seeds.put(unknown, profile.magnitude(size)));
        members.forEach(unknown -> returns.merge(unknown, 1, Integer::sum));
        extinct.removeAll(members);
      }
    }
    return new Solution(seeds, Map.of(), Set.of());
  }

  /** Ratio-dependent predation can take both species to zero, where no linearisation holds. */
  private boolean fellTogether(Unknown unknown) {
    if (!lastTogether.contains(unknown)) {
      return false;
    }
    Term source =
        problem.equation(unknown) instanceof Equation.Field field ? field.source() : Term.ZERO;
    Optional<Term> perHead = Calculus.quotient(source, unknown);
    return perHead.isPresent()
        && lastTogether.stream()
            .anyMatch(other -> !other.equals(unknown) && perHead.get().mentions(other::equals))
        && Double.isNaN(perHead.get().evaluate(symbol -> lastTogether.contains(symbol) ? 0 : 1));
  }

  /**
   * Whether a group's own equations, not linearised, make each of its members fall from a trace.
   */
  private boolean declinesFromTrace(Set<Unknown> group, Attractor state) {
    Set<Unknown> others = new HashSet<>(zeros());
    others.removeAll(group);
    DiscreteSystem system =
        new DiscreteSystem(
            problem.without(others),
            state.meshes(),
            state.solution().only(unknown -> !problem.unknowns().contains(unknown)));
    double[] trace = system.state(state.solution());
    List<DofRange> members =
        system.primaries().stream().filter(unit -> group.contains(unit.unknown())).toList();
    members.forEach(
        unit ->
            Arrays.fill(
                trace,
                unit.from(),
                unit.to(),
                SEED * lastSizes.getOrDefault(unit.unknown(), SEED)));
    double[] change = system.residual(trace, state.time(), true);
    return members.stream()
        .allMatch(unit -> IntStream.range(unit.from(), unit.to()).allMatch(i -> change[i] <= 0));
  }

  private PrincipalEigenpair rate(
      Problem group,
      Problem moving,
      Attractor state,
      OptionalDouble season,
      Resolution resolution) {
    try {
      return TransverseExponent.rate(
          Adjoint.symmetrised(group), moving, state, season, resolution, null);
    } catch (Failure failure) {
      boolean together = group.unknowns().stream().anyMatch(this::fellTogether);
      if (failure.kind() != Failure.Kind.NO_ANSWER
          || !(together || (state.isSteady() && declinesFromTrace(group.unknowns(), state)))) {
        throw failure;
      }
      // No linear rate exists, but the equations themselves rule out a return.

      return new PrincipalEigenpair(Double.NEGATIVE_INFINITY, Solution.EMPTY, state.meshes(), 0, 1);
    }
  }
}
