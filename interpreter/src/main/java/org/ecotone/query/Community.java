package org.ecotone.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.compile.Compiler;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Solution;
import org.ecotone.eval.Context;
import org.ecotone.eval.Scenario;
import org.ecotone.eval.Value;
import org.ecotone.eval.Value.Num;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.query.Permanence.Boundary;
import org.ecotone.run.Failure;
import org.ecotone.solve.Ladder;
import org.ecotone.solve.OtherStarts;
import org.ecotone.solve.State;
import org.ecotone.solve.Trajectory;
import org.ecotone.symbolic.Calculus;
import org.ecotone.symbolic.Term;
import org.ecotone.syntax.Declaration;

/**
 * The states in which some species are missing, and who can invade each. Stages of one species
 * count as one.
 */
public final class Community {
  private static final int MAX_SPECIES = 10;

  private final Answers answers;
  private final Scenario scenario;
  private final Compiler compiler;
  private final Problem whole;
  private final List<Set<String>> groups = new ArrayList<>();
  private final List<Boundary> states = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();

  public Community(Answers answers, Scenario scenario) {
    this.answers = answers;
    this.scenario = scenario;
    compiler = answers.compiler(scenario);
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

  private State confirmed(Ladder<State> ladder) {
    List<State> seen = new ArrayList<>();
    Num agreement =
        Refinement.estimate(
            answers,
            resolution -> {
              seen.add(ladder.at(resolution.level()));
              return new Refinement.Sample(0, 1, 0, List.of(ladder.at(resolution.level())));
            });
    if (agreement.error() > 0) {
      throw Failure.noAnswer(
          null, "The outcome cannot be decided. " + answers.remarks().obstacle(), "");
    }
    return seen.get(seen.size() - 1);
  }

  private boolean holdsAll(int members, State state) {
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
      Ladder<State> ladder = answers.solver().longRun(face, compiler.season());
      reached(members, face, ladder, first);
      if (!face.fields().isEmpty()
          && !(isLotkaVolterra(face) && (states.size() > first || !attractors.isEmpty()))) {
        explore(members, face, new OtherStarts(face, ladder.at(0).solution()), first);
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
        if (found.stream().anyMatch(state -> state.state().kind() == State.Kind.IRREGULAR)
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
  private void reached(int members, Problem face, Ladder<State> ladder, int first) {
    Predicate<State> known =
        state ->
            !holdsAll(members, state)
                || states.stream()
                    .skip(first)
                    .anyMatch(other -> OtherStarts.isSame(other.state(), state));
    if (states.size() > first && known.test(ladder.at(0))) {
      return;
    }
    State state = confirmed(ladder);
    if (known.test(state)) {
      return;
    }
    add(
        members,
        face,
        ladder,
        state.isSteady()
            ? "stable steady state"
            : state.kind() == State.Kind.CYCLE ? "cycle" : "irregular",
        true);
    if (!state.isSteady() && compiler.season() == 0) {
      Trajectory orbit = answers.solver().orbit(face, state, new Resolution(0));
      unstable(
          members,
          face,
          IntStream.range(0, 24)
              .mapToObj(i -> orbit.at(state.time() + i * state.period() / 24))
              .toList());
    }
  }

  /** Looks for the states that the initial densities do not lead to. */
  private void explore(int members, Problem face, OtherStarts starts, int first) {
    for (Problem other : starts.extremes()) {
      reached(members, face, answers.solver().longRun(other, compiler.season()), first);
    }
    List<Solution> steady = starts.steadyStates(true, answers.control());
    for (Solution state : steady) {
      if (states.stream()
          .skip(first)
          .noneMatch(
              other ->
                  other.attracting()
                      && other.state().isSteady()
                      && OtherStarts.isSame(other.state().solution(), state))) {
        reached(
            members,
            face,
            answers.solver().longRun(starts.beside(state), compiler.season()),
            first);
      }
    }
    for (Solution state : steady) {
      if (states.stream()
          .skip(first)
          .noneMatch(
              other ->
                  other.state().isSteady()
                      && OtherStarts.isSame(other.state().solution(), state))) {
        unstable(members, face, List.of(state));
      }
    }
  }

  /** A saddle between two outcomes, or the equilibrium inside a cycle, is a boundary state too. */
  private void unstable(int members, Problem face, List<Solution> around) {
    add(members, face, answers.solver().balance(face, around), "unstable steady state", false);
  }

  private void add(
      int members, Problem face, Ladder<State> ladder, String kind, boolean attracting) {
    Set<Unknown> zeros = zerosOutside(members);
    Problem linear = whole.linearised(zeros);
    Map<Integer, Num> rates = new TreeMap<>();
    for (int i = 0; i < groups.size(); i++) {
      Set<Unknown> invaders = unknowns(groups.get(i));
      if ((members >> i & 1) == 0) {
        rates.put(
            i,
            new Invasions(answers)
                .rate(
                    answers
                        .solver()
                        .invasion(linear.neededFor(invaders), face, ladder, compiler.season()),
                    invaders));
      }
    }
    states.add(new Boundary(members, kind, attracting, confirmed(ladder), rates));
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
      answers.solver().longRun(whole, compiler.season()).at(0);
      return Optional.empty();
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NO_ANSWER) {
        throw failure;
      }
      return Optional.of(failure.sentence().replaceFirst("\\.$", ""));
    }
  }

  /** The survey in words. */
  public String survey(Function<Value, String> digits) {
    StringBuilder text = new StringBuilder();
    for (Boundary state : states) {
      text.append(Permanence.list(state.members(), names()))
          .append(state.members() == 0 ? "" : ": " + state.kind())
          .append(densities(state.state(), state.members(), digits))
          .append('\n');
      state
          .rates()
          .forEach(
              (i, rate) ->
                  text.append("  ")
                      .append(names().get(i))
                      .append(
                          rate.mayBeZero()
                              ? " is neutral"
                              : rate.value() > 0 ? " invades" : " cannot invade")
                      .append(", at rate ")
                      .append(digits.apply(rate))
                      .append('\n'));
    }
    int all = (1 << groups.size()) - 1;
    try {
      State state = confirmed(answers.solver().longRun(whole, compiler.season()));
      String kind =
          !holdsAll(all, state)
              ? "not reached from the initial densities"
              : state.isSteady()
                  ? "stable steady state" + densities(state, all, digits)
                  : state.kind() == State.Kind.CYCLE ? "cycle" : "irregular";
      text.append(Permanence.list(all, names())).append(": ").append(kind).append('\n');
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NO_ANSWER) {
        throw failure;
      }
      text.append(Permanence.list(all, names()))
          .append(": ")
          .append(failure.sentence())
          .append('\n');
    }
    return text + permanence().sentence();
  }

  private String densities(State state, int members, Function<Value, String> digits) {
    if (!state.isSteady() || members == 0) {
      return "";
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
    return compiler.present(Declaration.Species.class).stream()
        .filter(
            species -> !zerosOutside(members).containsAll(unknowns(Set.of(species.name().id()))))
        .map(
            species -> {
              Num mean =
                  new Aggregates(answers)
                      .integral(
                          new Formula(
                              answers,
                              compiler.sites(species),
                              site -> compiler.density(species, site),
                              context),
                          true,
                          resolution -> {});
              return species.name().id() + " " + digits.apply(mean);
            })
        .collect(Collectors.joining(", ", ", with mean ", ""));
  }
}
