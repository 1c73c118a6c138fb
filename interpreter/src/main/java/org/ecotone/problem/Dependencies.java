package org.ecotone.problem;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Searches of the graph in which each equation points to the unknowns that it reads. */
final class Dependencies {
  private Dependencies() {}

  /** Those of the defined unknowns that are wanted, or that a wanted one depends on. */
  static Set<Unknown> needed(Map<Unknown, Equation> defined, Collection<Unknown> wanted) {
    Set<Unknown> needed = new HashSet<>();
    Deque<Unknown> pending = new ArrayDeque<>(wanted);
    while (!pending.isEmpty()) {
      Equation equation = defined.get(pending.pop());
      if (equation != null && needed.add(equation.unknown())) {
        pending.addAll(equation.reads());
      }
    }
    return needed;
  }

  /** The unknowns that depend on this one, directly or not, and itself. */
  static Set<Unknown> dependents(List<Equation> equations, Unknown source) {
    Map<Unknown, List<Unknown>> readers = new HashMap<>();
    equations.forEach(
        equation ->
            equation
                .reads()
                .forEach(
                    read ->
                        readers
                            .computeIfAbsent(read, key -> new ArrayList<>())
                            .add(equation.unknown())));
    Set<Unknown> found = new HashSet<>();
    Deque<Unknown> pending = new ArrayDeque<>(List.of(source));
    while (!pending.isEmpty()) {
      Unknown next = pending.pop();
      if (found.add(next)) {
        pending.addAll(readers.getOrDefault(next, List.of()));
      }
    }
    return found;
  }

  /** The connected components in the order of their first equations, by union and find. */
  static List<List<Equation>> components(Set<Unknown> defined, List<Equation> equations) {
    Map<Unknown, Unknown> parent = new HashMap<>();
    for (Equation equation : equations) {
      for (Unknown read : equation.reads()) {
        if (defined.contains(read)) {
          Unknown target = root(parent, equation.unknown());
          parent.put(root(parent, read), target);
        }
      }
    }
    Map<Unknown, List<Equation>> groups = new LinkedHashMap<>();
    equations.forEach(
        equation ->
            groups
                .computeIfAbsent(root(parent, equation.unknown()), key -> new ArrayList<>())
                .add(equation));
    return List.copyOf(groups.values());
  }

  private static Unknown root(Map<Unknown, Unknown> parent, Unknown start) {
    Unknown root = start;
    while (!parent.getOrDefault(root, root).equals(root)) {
      root = parent.getOrDefault(root, root);
    }
    parent.put(start, root);
    return root;
  }
}
