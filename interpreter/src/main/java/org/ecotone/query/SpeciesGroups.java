package org.ecotone.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Term;

/**
 * The species of a model that can be missing. Those that can be missing only together, such as the
 * stages of one, form a group, which counts as one species.
 */
final class SpeciesGroups {
  private final Problem whole;
  private final List<Set<String>> groups = new ArrayList<>();

  SpeciesGroups(Problem whole, List<String> species) {
    this.whole = whole;
    species.forEach(name -> missingWith(name).ifPresent(this::merge));
  }

  /** A species with all that keep it from staying at zero; empty if it has a source of its own. */
  private Optional<Set<String>> missingWith(String name) {
    Set<String> names = new LinkedHashSet<>(List.of(name));
    while (!whole.vanishing(unknowns(names)).containsAll(unknowns(names))) {
      if (!names.addAll(suppliers(names))) {
        return Optional.empty();
      }
    }
    return Optional.of(names);
  }

  /** The species on which the equations of these still depend when these are zero. */
  private List<String> suppliers(Set<String> names) {
    UnaryOperator<Term> zero = Problem.clearing(whole.heldAtZero(unknowns(names)));
    List<Unknown> read =
        whole.fields().stream()
            .filter(field -> names.contains(field.unknown().owner()))
            .flatMap(field -> field.map(zero).reads().stream())
            .toList();
    return whole.neededFor(read).fields().stream()
        .map(field -> field.unknown().owner())
        .filter(
            owner ->
                read.stream().anyMatch(other -> other.owner().equals(owner) || !other.isPrimary()))
        .toList();
  }

  private void merge(Set<String> names) {
    List<Set<String>> overlapping =
        groups.stream().filter(other -> !Collections.disjoint(other, names)).toList();
    overlapping.forEach(names::addAll);
    groups.removeAll(overlapping);
    groups.add(names);
  }

  int count() {
    return groups.size();
  }

  /** For the user to read; a group is known by its position. */
  List<String> labels() {
    return groups.stream().map(group -> String.join("+", group)).toList();
  }

  /** The densities of one group. */
  Set<Unknown> unknowns(int group) {
    return unknowns(groups.get(group));
  }

  /** The densities of the named species. */
  Set<Unknown> unknowns(Set<String> names) {
    return whole.unknowns().stream()
        .filter(unknown -> unknown.isPrimary() && names.contains(unknown.owner()))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The unknowns that are zero when only these groups are there. */
  Set<Unknown> zerosOutside(SpeciesSet members) {
    return whole.heldAtZero(
        unknowns(
            IntStream.range(0, count())
                .filter(i -> !members.contains(i))
                .boxed()
                .flatMap(i -> groups.get(i).stream())
                .collect(Collectors.toSet())));
  }

  boolean allPresent(SpeciesSet members, Attractor state) {
    return members.select(groups).stream()
        .noneMatch(group -> state.solution().zeros().containsAll(unknowns(group)));
  }
}
