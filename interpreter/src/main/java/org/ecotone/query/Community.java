package org.ecotone.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Scenario;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.attractor.AlternativeStarts;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.attractor.AttractorOrbit;
import org.ecotone.numerics.attractor.TransverseExponent;
import org.ecotone.numerics.attractor.UnstableSteadyState;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.time.Trajectory;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.query.Permanence.Boundary;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;

/**
 * The states in which some species are missing, and who can invade each. Stages of one species
 * count as one.
 */
public final class Community {
  private static final int MAX_SPECIES = 10;

  private final QueryContext query;
  private final Scenario scenario;
  private final Compiler compiler;
  private final Problem whole;
  private final List<Set<String>> groups = new ArrayList<>();
  private final List<Boundary> states = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();

  public Community(QueryContext query, Scenario scenario) {
    this.query = query;
    this.scenario = scenario;
    compiler = query.compiler(scenario);
    whole = compiler.everything();
    compiler.present(Declaration.Species.class).forEach(species -> group(species.name().id()));
    if (groups.size() > MAX_SPECIES) {
      throw Failure.limit(
          null,
          "There are "
              + groups.size()
              + " species, but subcommunities are surveyed for at most "
              + MAX_SPECIES
              + ".",
          "");
    }
    List<Integer> sets =
        IntStream.range(0, 1 << groups.size())
            .boxed()
            .sorted(Comparator.comparingInt(Integer::bitCount))
            .toList();
    sets.subList(0, sets.size() - 1).forEach(this::visit);
  }

  /**
   * Puts a species with all that keep it from staying at zero; one with a source of its own is
   * never missing.
   */
  private void group(String name) {
    Set<String> names = new LinkedHashSet<>(List.of(name));
    while (!whole.vanishing(unknowns(names)).containsAll(unknowns(names))) {
      UnaryOperator<Term> zero = Problem.clearing(whole.heldAtZero(unknowns(names)));
      List<Unknown> read =
          whole.fields().stream()
              .filter(field -> names.contains(field.unknown().owner()))
              .flatMap(field -> field.map(zero).reads().stream())
              .toList();
      if (!names.addAll(
          whole.neededFor(read).fields().stream()
              .map(field -> field.unknown().owner())
              .filter(
                  owner ->
                      read.stream()
                          .anyMatch(other -> other.owner().equals(owner) || !other.isPrimary()))
              .toList())) {
        return;
      }
    }
    groups.stream()
        .filter(other -> !Collections.disjoint(other, names))
        .toList()
        .forEach(
            other -> {
              names.addAll(other);
              groups.remove(other);
            });
    groups.add(names);
  }

  private Set<Unknown> unknowns(Set<String> names) {
    return whole.unknowns().stream()
        .filter(unknown -> unknown.isPrimary() && names.contains(unknown.owner()))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private Set<Unknown> zerosOutside(int members) {
    return whole.heldAtZero(
        unknowns(
            IntStream.range(0, groups.size())
                .filter(i -> (members >> i & 1) == 0)
                .boxed()
                .flatMap(i -> groups.get(i).stream())
                .collect(Collectors.toSet())));
  }

  private List<String> names() {
    return groups.stream().map(group -> String.join("+", group)).toList();
  }

  private Attractor confirmed(RefinementSequence<Attractor> sequence) {
    List<Attractor> seen = new ArrayList<>();
    Num agreement =
        Refinement.estimate(
            query,
            resolution -> {
              seen.add(sequence.at(resolution.level()));
              return new Refinement.Sample(0, 1, 0, List.of(sequence.at(resolution.level())));
            });
    if (agreement.error() > 0) {
      throw Failure.noAnswer(
          null, "The outcome cannot be decided. " + query.remarks().obstacle(), "");
    }
    return seen.get(seen.size() - 1);
  }

  private boolean holdsAll(int members, Attractor state) {
    return IntStream.range(0, groups.size())
        .noneMatch(
            i ->
                (members >> i & 1) == 1
                    && state.solution().zeros().containsAll(unknowns(groups.get(i))));
  }

  private void visit(int members) {
    Problem face = whole.without(zerosOutside(members));
    List<Boundary> attractors =
        states.stream()
            .filter(
                state ->
                    state.attracting()
                        && (state.members() & ~members) == 0
                        && state.resists(members))
            .toList();
    int first = states.size();
    try {
      RefinementSequence<Attractor> sequence = query.attractor(face, compiler.season());
      reached(members, face, sequence, first);
      if (!face.fields().isEmpty()
          && !(isLotkaVolterra(face) && (states.size() > first || !attractors.isEmpty()))) {
        explore(members, face, new AlternativeStarts(face, sequence.at(0).solution()), first);
      }
      List<Boundary> found = List.copyOf(states.subList(first, states.size()));
      long attracting = found.stream().filter(Boundary::attracting).count();
      // On a line the steady states are all that there is; elsewhere, what parts two attractors is
      // not known.
      boolean onLine =
          face.equations().size() == 1
              && face.fields().get(0).site().dimension() == 0
              && !face.dependsOnTime();
      if (attracting > 0) {
        if (found.stream().anyMatch(state -> state.state().kind() == Attractor.Kind.IRREGULAR)
            || (!onLine && attracting + attractors.size() > 1)) {
          doubts.add(
              Permanence.list(members, names()) + " has long-run states that were not all found");
        }
      } else if (attractors.size() > 1
          && attractors.stream().mapToInt(Boundary::members).reduce(0, (a, b) -> a | b)
              == members) {
        if (found.isEmpty()) {
          unstable(
              members,
              face,
              attractors.stream()
                  .map(one -> one.state().solution().withZeros(zerosOutside(one.members())))
                  .toList());
        }
      } else if (attractors.isEmpty()) {
        doubts.add(
            Permanence.list(members, names())
                + " should coexist, but do not from their initial densities");
      }
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NO_ANSWER) {
        throw failure;
      }
      doubts.add(
          "for "
              + Permanence.list(members, names())
              + ": "
              + failure.sentence().replaceFirst("\\.$", ""));
    }
  }

  /**
   * Where every rate per head is linear, each orbit's average is the one steady state, and so are
   * its invasion rates.
   */
  private boolean isLotkaVolterra(Problem face) {
    return !whole.dependsOnTime()
        && face.fields().size() == face.equations().size()
        && whole.fields().stream()
            .allMatch(
                field ->
                    field.site().dimension() == 0
                        && field
                            .pointwiseRate()
                            .filter(
                                rate ->
                                    rate.symbols().stream()
                                        .allMatch(
                                            symbol ->
                                                Calculus.derivative(rate, symbol)
                                                    instanceof Term.Const))
                            .isPresent());
  }

  /**
   * Adds the attractor that a start leads to, if it has all the members and is not among the states
   * from {@code first} on.
   */
  private void reached(
      int members, Problem face, RefinementSequence<Attractor> sequence, int first) {
    Predicate<Attractor> known =
        state ->
            !holdsAll(members, state)
                || states.stream()
                    .skip(first)
                    .anyMatch(other -> AlternativeStarts.isSame(other.state(), state));
    if (states.size() > first && known.test(sequence.at(0))) {
      return;
    }
    Attractor state = confirmed(sequence);
    if (known.test(state)) {
      return;
    }
    add(members, face, sequence, Survey.Kind.of(state), true);
    if (!state.isSteady() && compiler.season().isEmpty()) {
      Trajectory orbit = AttractorOrbit.of(face, state, new Resolution(0));
      unstable(
          members,
          face,
          IntStream.range(0, 24)
              .mapToObj(i -> orbit.at(state.time() + i * state.period() / 24))
              .toList());
    }
  }

  /** Looks for the states that the initial densities do not lead to. */
  private void explore(int members, Problem face, AlternativeStarts starts, int first) {
    for (Problem other : starts.extremes()) {
      reached(members, face, query.attractor(other, compiler.season()), first);
    }
    List<Solution> steady = starts.steadyStates(true);
    for (Solution state : steady) {
      if (states.stream()
          .skip(first)
          .noneMatch(
              other ->
                  other.attracting()
                      && other.state().isSteady()
                      && AlternativeStarts.isSame(other.state().solution(), state))) {
        reached(members, face, query.attractor(starts.beside(state), compiler.season()), first);
      }
    }
    for (Solution state : steady) {
      if (states.stream()
          .skip(first)
          .noneMatch(
              other ->
                  other.state().isSteady()
                      && AlternativeStarts.isSame(other.state().solution(), state))) {
        unstable(members, face, List.of(state));
      }
    }
  }

  /** A saddle between two outcomes, or the equilibrium inside a cycle, is a boundary state too. */
  private void unstable(int members, Problem face, List<Solution> around) {
    add(members, face, UnstableSteadyState.among(face, around), Survey.Kind.UNSTABLE_STEADY, false);
  }

  private void add(
      int members,
      Problem face,
      RefinementSequence<Attractor> sequence,
      Survey.Kind kind,
      boolean attracting) {
    Set<Unknown> zeros = zerosOutside(members);
    Problem linear = whole.linearised(zeros);
    Map<Integer, Num> rates = new TreeMap<>();
    for (int i = 0; i < groups.size(); i++) {
      Set<Unknown> invaders = unknowns(groups.get(i));
      if ((members >> i & 1) == 0) {
        rates.put(
            i,
            new Invasions(query)
                .rate(
                    TransverseExponent.of(
                        linear.neededFor(invaders), face, sequence, compiler.season()),
                    invaders));
      }
    }
    states.add(new Boundary(members, kind, attracting, confirmed(sequence), rates));
  }

  Permanence permanence() {
    Permanence found = Permanence.of(states, names(), doubts);
    return found.verdict().orElse(false) && hasMutualists()
        ? unsettled()
            .map(reason -> new Permanence(Optional.empty(), "all together, " + reason))
            .orElse(found)
        : found;
  }

  /**
   * Whether two species each invade faster with the other present. They can then grow without bound
   * together, though each is bounded alone.
   */
  private boolean hasMutualists() {
    return IntStream.range(0, groups.size())
        .anyMatch(i -> IntStream.range(0, i).anyMatch(j -> helps(i, j) && helps(j, i)));
  }

  private boolean helps(int helper, int invader) {
    Num alone = states.get(0).rates().get(invader);
    return states.stream()
        .filter(state -> (state.members() >> helper & 1) == 1)
        .map(state -> state.rates().get(invader))
        .anyMatch(
            rate ->
                rate != null
                    && alone != null
                    && rate.value() - rate.error() > alone.value() + alone.error());
  }

  /** Why the whole community reaches no long-run state, if it does not. */
  private Optional<String> unsettled() {
    try {
      query.attractor(whole, compiler.season()).at(0);
      return Optional.empty();
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NO_ANSWER) {
        throw failure;
      }
      return Optional.of(failure.sentence().replaceFirst("\\.$", ""));
    }
  }

  /** The boundary states, what becomes of all species together, and the verdict. */
  public Survey survey() {
    List<Survey.State> found = new ArrayList<>();
    for (Boundary state : states) {
      Map<String, Num> rates = new LinkedHashMap<>();
      state.rates().forEach((i, rate) -> rates.put(names().get(i), rate));
      found.add(
          new Survey.State(
              members(state.members()),
              state.kind(),
              means(state.state(), state.members()),
              rates));
    }
    int all = (1 << groups.size()) - 1;
    Optional<Survey.State> together = Optional.empty();
    Optional<Failure> unsettled = Optional.empty();
    try {
      Attractor state = confirmed(query.attractor(whole, compiler.season()));
      if (holdsAll(all, state)) {
        together =
            Optional.of(
                new Survey.State(names(), Survey.Kind.of(state), means(state, all), Map.of()));
      }
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NO_ANSWER) {
        throw failure;
      }
      unsettled = Optional.of(failure);
    }
    Permanence permanence = permanence();
    return new Survey(
        names(), found, together, unsettled, permanence.verdict(), permanence.sentence());
  }

  private List<String> members(int bits) {
    return IntStream.range(0, groups.size())
        .filter(i -> (bits >> i & 1) == 1)
        .mapToObj(names()::get)
        .toList();
  }

  private Map<String, Num> means(Attractor state, int members) {
    if (!state.isSteady() || members == 0) {
      return Map.of();
    }
    Context context =
        Context.of(scenario)
            .at(
                new Observation.Phase(
                    scenario,
                    whole,
                    state
                        .solution()
                        .withZeros(
                            Stream.concat(
                                    zerosOutside(members).stream(),
                                    state.solution().zeros().stream())
                                .collect(Collectors.toSet()))));
    Map<String, Num> means = new LinkedHashMap<>();
    for (Declaration.Species species : compiler.present(Declaration.Species.class)) {
      String name = species.name().id();
      if (!zerosOutside(members).containsAll(unknowns(Set.of(name)))) {
        Formula density =
            new Formula(
                query, compiler.sites(species), site -> compiler.density(species, site), context);
        means.put(name, new Aggregates(query).integral(density, true));
      }
    }
    return means;
  }
}
