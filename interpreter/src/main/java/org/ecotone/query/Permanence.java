package org.ecotone.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/**
 * The verdict on permanence, by the invasion graph where that is acyclic (Hofbauer and Schreiber
 * 2022), and otherwise by an average Lyapunov function. An empty verdict means that the criteria
 * cannot decide.
 */
record Permanence(Optional<Boolean> verdict, String reason) {

  /**
   * A state with some species missing: its members as bits, and each missing one's invasion rate.
   */
  record Boundary(
      int members, Survey.Kind kind, boolean attracting, Attractor state, Map<Integer, Num> rates) {
    /** Whether all of these species that are missing surely decline. */
    boolean resists(int species) {
      return rates.entrySet().stream()
          .allMatch(
              rate ->
                  (species >> rate.getKey() & 1) == 0
                      || rate.getValue().value() < -rate.getValue().error());
    }

    /** Whether none of these species that are missing surely declines. */
    private boolean admits(int species) {
      return rates.entrySet().stream()
          .allMatch(
              rate ->
                  (species >> rate.getKey() & 1) == 0
                      || rate.getValue().value() >= -rate.getValue().error());
    }

    private boolean leadsTo(Boundary other) {
      // Within one community, paths lead from the states that do not attract.
      return (members != other.members || (!attracting && other.attracting))
          && admits(other.members)
          && other.rates.entrySet().stream()
              .allMatch(
                  rate ->
                      (members >> rate.getKey() & 1) == 0
                          || rate.getValue().value() <= rate.getValue().error());
    }
  }

  static String list(int members, List<String> names) {
    return IntStream.range(0, names.size())
        .filter(i -> (members >> i & 1) == 1)
        .mapToObj(names::get)
        .collect(Collectors.joining(", ", "{", "}"));
  }

  /** {@code doubts} say which boundary states may be missing from the list. */
  static Permanence of(List<Boundary> states, List<String> names, List<String> doubts) {
    for (Boundary state : states) {
      if (state.resists(-1)) {
        return new Permanence(
            Optional.of(false),
            "nothing can invade "
                + list(state.members(), names)
                + (state.attracting() ? "" : " at its unstable steady state"));
      }
    }
    List<List<Boundary>> onward = states.stream().map(state -> reachable(state, states)).toList();
    List<Integer> circling =
        IntStream.range(0, states.size())
            .filter(i -> onward.get(i).contains(states.get(i)))
            .boxed()
            .toList();
    for (int i : circling) {
      List<Boundary> circle = onward.get(i);
      boolean closed =
          circle.stream()
              .allMatch(state -> onward.get(states.indexOf(state)).contains(states.get(i)));
      if (closed && weights(circle, names.size(), -1).isPresent()) {
        return new Permanence(
            Optional.of(false),
            "the cycle of invasions among "
                + circle.stream()
                    .map(state -> list(state.members(), names))
                    .collect(Collectors.joining(", "))
                + " attracts");
      }
    }
    Optional<Boundary> neutral =
        states.stream()
            .filter(
                state ->
                    state.rates().values().stream().noneMatch(rate -> rate.value() > rate.error()))
            .findFirst();
    if (!doubts.isEmpty() || neutral.isPresent()) {
      return new Permanence(
          Optional.empty(),
          neutral
              .map(
                  state ->
                      "an invasion rate at "
                          + list(state.members(), names)
                          + " cannot be told from zero")
              .orElseGet(() -> doubts.get(0)));
    } else if (circling.isEmpty()) {
      return new Permanence(
          Optional.of(true),
          "every state with a species missing can be invaded, and no invasions go round in a circle");
    }
    return weights(states, names.size(), 1)
        .map(
            weights ->
                new Permanence(
                    Optional.of(true),
                    "invasions go round in a circle, but their rates have a positive weighted sum at every state, with weights "
                        + IntStream.range(0, names.size())
                            .mapToObj(i -> names.get(i) + " " + Digits.significant(weights[i], 3))
                            .collect(Collectors.joining(", "))))
        .orElseGet(
            () ->
                new Permanence(
                    Optional.empty(),
                    "invasions go round in a circle that can be shown neither to repel nor to attract"));
  }

  private static List<Boundary> reachable(Boundary start, List<Boundary> states) {
    List<Boundary> found = new ArrayList<>(states.stream().filter(start::leadsTo).toList());
    for (int i = 0; i < found.size(); i++) {
      states.stream()
          .filter(found.get(i)::leadsTo)
          .filter(state -> !found.contains(state))
          .toList()
          .forEach(found::add);
    }
    return found;
  }

  /**
   * Positive weights under which the rates, at their least favourable, sum to the given sign at
   * every state.
   */
  private static Optional<double[]> weights(List<Boundary> states, int species, double sign) {
    List<double[]> rows = new ArrayList<>();
    for (Boundary state : states) {
      double[] row = new double[species + 2];
      state.rates().forEach((i, rate) -> row[i] = sign * rate.value() - rate.error());
      rows.add(Vectors.scaled(1 / Vectors.peak(row), row));
    }
    // The last two variables are the positive and negative parts of the margin.
    double[] margin = new double[species + 2];
    margin[species] = 1;
    margin[species + 1] = -1;
    List<LinearConstraint> constraints = new ArrayList<>();
    rows.forEach(
        row ->
            constraints.add(
                new LinearConstraint(Vectors.sum(row, -1, margin), Relationship.GEQ, 0)));
    constraints.add(
        new LinearConstraint(
            IntStream.range(0, species + 2).mapToDouble(i -> i < species ? 1 : 0).toArray(),
            Relationship.EQ,
            1));
    double[] best =
        new SimplexSolver(1e-12, 10, 1e-14)
            .optimize(
                new MaxIter(100_000),
                new LinearObjectiveFunction(margin, 0),
                new LinearConstraintSet(constraints),
                GoalType.MAXIMIZE,
                new NonNegativeConstraint(true),
                PivotSelectionRule.BLAND)
            .getPoint();
    return rows.stream().allMatch(row -> Vectors.dot(row, best) > 1e-12)
        ? Optional.of(best)
        : Optional.empty();
  }

  Value answer() {
    return Value.Truth.of(
        verdict.orElseThrow(
            () ->
                Failure.noAnswer(
                    null, sentence(), "`community` shows the states and their invasion rates.")));
  }

  String sentence() {
    return verdict
            .map(permanent -> permanent ? "Permanent" : "Not permanent")
            .orElse("The criteria cannot decide permanence")
        + ": "
        + reason
        + ".";
  }
}
