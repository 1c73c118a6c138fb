package org.ecotone.query;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value.Num;

/**
 * The criteria for permanence. An acyclic graph whose every state can be invaded is permanent
 * (Hofbauer and Schreiber 2022); where there is a cycle, an {@link AverageLyapunov} function may
 * decide. A verdict holds for all rates within their errors. One of permanence also needs bounded
 * orbits, and that no boundary state is missing.
 */
final class InvasionGraph {
  private final List<BoundaryState> states;
  private final int species;

  /** The first of the {@code states} is that with no species. */
  InvasionGraph(List<BoundaryState> states, int species) {
    this.states = states;
    this.species = species;
  }

  /** {@code gaps} say why boundary states may be missing. */
  PermanenceReason decide(List<PermanenceReason> gaps) {
    for (BoundaryState state : states) {
      if (state.isUninvadable()) {
        return new PermanenceReason.Uninvadable(state.members(), state.attracts());
      }
    }
    List<Set<Integer>> reachable =
        IntStream.range(0, states.size()).mapToObj(this::reachableFrom).toList();
    List<Integer> onCycles =
        IntStream.range(0, states.size())
            .filter(i -> reachable.get(i).contains(i))
            .boxed()
            .toList();
    for (int i : onCycles) {
      boolean closed = reachable.get(i).stream().allMatch(j -> reachable.get(j).contains(i));
      List<BoundaryState> cycle = reachable.get(i).stream().map(states::get).toList();
      if (closed && AverageLyapunov.attracts(cycle, species)) {
        return new PermanenceReason.AttractingCycle(
            cycle.stream().map(BoundaryState::members).toList());
      }
    }
    for (BoundaryState state : states) {
      if (!state.isInvadable()) {
        return new PermanenceReason.NeutralRate(state.members());
      }
    }
    if (!gaps.isEmpty()) {
      return gaps.get(0);
    } else if (onCycles.isEmpty()) {
      return new PermanenceReason.Acyclic();
    }
    return AverageLyapunov.repellingWeights(states, species)
        .<PermanenceReason>map(PermanenceReason.RepellingCycle::new)
        .orElseGet(PermanenceReason.UndecidedCycle::new);
  }

  /** The states at the end of paths of one step or more, breadth first. */
  private Set<Integer> reachableFrom(int start) {
    Set<Integer> found = new LinkedHashSet<>();
    Deque<Integer> queue = new ArrayDeque<>(List.of(start));
    while (!queue.isEmpty()) {
      BoundaryState from = states.get(queue.remove());
      for (int i = 0; i < states.size(); i++) {
        if (!found.contains(i) && from.leadsTo(states.get(i))) {
          found.add(i);
          queue.add(i);
        }
      }
    }
    return found;
  }

  /** Whether two species each surely invade faster with the other present. */
  boolean hasMutualists() {
    return IntStream.range(0, species)
        .anyMatch(i -> IntStream.range(0, i).anyMatch(j -> helps(i, j) && helps(j, i)));
  }

  private boolean helps(int helper, int invader) {
    Num alone = states.get(0).rates().get(invader);
    return states.stream()
        .filter(state -> state.members().contains(helper))
        .map(state -> state.rates().get(invader))
        .anyMatch(
            rate ->
                rate != null
                    && alone != null
                    && rate.value() - rate.error() > alone.value() + alone.error());
  }
}
