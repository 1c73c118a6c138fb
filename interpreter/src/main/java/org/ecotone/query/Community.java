package org.ecotone.query;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Scenario;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;

/** The subcommunities of a model, who can invade each, and whether the whole is permanent. */
public final class Community {
  /** Each species doubles the number of subcommunities; this many have a thousand. */
  private static final int MAX_SPECIES = 10;

  private final QueryContext query;
  private final Scenario scenario;
  private final Compiler compiler;
  private final Problem whole;
  private final SpeciesGroups groups;
  private final BoundarySearch.Result boundary;

  /** Searches all the subcommunities. */
  public Community(QueryContext query, Scenario scenario) {
    this.query = query;
    this.scenario = scenario;
    compiler = query.compiler(scenario);
    whole = compiler.everything();
    groups =
        new SpeciesGroups(
            whole,
            compiler.present(Declaration.Species.class).stream()
                .map(species -> species.name().id())
                .toList());
    if (groups.count() > MAX_SPECIES) {
      throw Failure.limit(
          null,
          "There are "
              + groups.count()
              + " species, but subcommunities are surveyed for at most "
              + MAX_SPECIES
              + ".",
          "");
    }
    boundary = BoundarySearch.run(query, compiler, whole, groups);
  }

  Permanence permanence() {
    InvasionGraph graph = new InvasionGraph(boundary.vertices(), groups.count());
    Permanence found = new Permanence(groups.labels(), graph.decide(boundary.gaps()));
    // The criteria assume bounded orbits, and mutualists may be bounded only when alone.
    if (found.verdict().orElse(false) && graph.hasMutualists()) {
      try {
        query.attractor(whole, compiler.season()).at(0);
      } catch (Failure failure) {
        return new Permanence(
            groups.labels(), new PermanenceReason.MayBeUnbounded(unanswered(failure)));
      }
    }
    return found;
  }

  /** The boundary states, what becomes of all species together, and the verdict. */
  public Survey survey() {
    List<Survey.State> states =
        boundary.found().stream().map(one -> describe(one.vertex(), one.state())).toList();
    Optional<Survey.State> together = Optional.empty();
    Optional<Failure> unsettled = Optional.empty();
    try {
      together = together();
    } catch (Failure failure) {
      unsettled = Optional.of(unanswered(failure));
    }
    return new Survey(states, together, unsettled, permanence());
  }

  /** A failure that says only that there is no answer. Any other is thrown on. */
  private static Failure unanswered(Failure failure) {
    if (failure.kind() != Failure.Kind.NO_ANSWER) {
      throw failure;
    }
    return failure;
  }

  private Optional<Survey.State> together() {
    SpeciesSet all = SpeciesSet.all(groups.count());
    Attractor state = BoundarySearch.confirmed(query, query.attractor(whole, compiler.season()));
    return groups.allPresent(all, state)
        ? Optional.of(
            new Survey.State(groups.labels(), Survey.Kind.of(state), means(state, all), Map.of()))
        : Optional.empty();
  }

  private Survey.State describe(BoundaryState vertex, Attractor state) {
    List<String> labels = groups.labels();
    Map<String, Num> rates = new LinkedHashMap<>();
    vertex.rates().forEach((i, rate) -> rates.put(labels.get(i), rate));
    return new Survey.State(
        vertex.members().select(labels), vertex.kind(), means(state, vertex.members()), rates);
  }

  private Map<String, Num> means(Attractor state, SpeciesSet members) {
    if (!state.isSteady() || members.isEmpty()) {
      return Map.of();
    }
    Set<Unknown> missing = groups.zerosOutside(members);
    Set<Unknown> zeros =
        Stream.concat(missing.stream(), state.solution().zeros().stream())
            .collect(Collectors.toSet());
    Context context =
        Context.of(scenario)
            .at(new Observation.Phase(scenario, whole, state.solution().withZeros(zeros)));
    Map<String, Num> means = new LinkedHashMap<>();
    for (Declaration.Species species : compiler.present(Declaration.Species.class)) {
      String name = species.name().id();
      if (!missing.containsAll(groups.unknowns(Set.of(name)))) {
        Formula density =
            new Formula(
                query, compiler.sites(species), site -> compiler.density(species, site), context);
        means.put(name, new SpatialIntegral(query, density).mean());
      }
    }
    return means;
  }
}
