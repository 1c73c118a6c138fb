package org.ecotone.solve;

import java.lang.ref.SoftReference;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Reach;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Solution;
import org.ecotone.linear.Vectors;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Solves problems and remembers the results. They are keyed by the problems themselves, so a change
 * to a model invalidates exactly the results that depended on it, and the order of questions
 * changes no answer.
 */
public final class Solver {
  private static final int REMEMBERED = 3000;

  /** An invader's rate together with the state that it invades. */
  public record Rate(Principal principal, State residents) {}

  private final Control control;
  private final Memo<Ladder<State>> states = new Memo<>();
  private final Memo<Ladder<Rate>> rates = new Memo<>();
  private final Memo<Ladder<Trajectory>> trajectories = new Memo<>();

  public Solver(Control control) {
    this.control = control;
  }

  public Control control() {
    return control;
  }

  /** Where a closed problem goes in the long run. {@code season} is 0 if none is declared. */
  public Ladder<State> longRun(Problem problem, double season) {
    return states.get(
        List.of(problem, season),
        () ->
            problem.isEmpty()
                ? new Ladder<>((resolution, below) -> State.NOTHING)
                : staged(problem, season));
  }

  /**
   * Independent groups are solved apart, and so is an equation that nothing reads and whose history
   * is of no account.
   */
  private Ladder<State> staged(Problem problem, double season) {
    Ladder<Problem> held =
        new Ladder<>((resolution, below) -> Conservation.holding(problem, control));
    Ladder<State> joint =
        new Ladder<>(
            (resolution, below) ->
                Settler.settle(held.at(0), Solution.EMPTY, resolution, season, below, control));
    List<Problem> groups = problem.components();
    if (groups.size() > 1) {
      List<Ladder<State>> ladders = groups.stream().map(group -> longRun(group, season)).toList();
      return new Ladder<>(
          (resolution, below) -> {
            List<State> parts =
                control.map(ladders.size(), i -> ladders.get(i).at(resolution.level()));
            return parts.stream().allMatch(State::isSteady)
                ? State.union(parts, Solution.union(parts.stream().map(State::solution).toList()))
                : joint.at(resolution.level());
          });
    }
    Set<Unknown> read = new HashSet<>();
    problem
        .equations()
        .forEach(
            equation ->
                equation.reads().stream()
                    .filter(other -> !other.equals(equation.unknown()))
                    .forEach(read::add));
    Optional<Equation> last =
        problem.equations().size() < 2
            ? Optional.empty()
            : problem.equations().stream()
                .filter(
                    equation -> !read.contains(equation.unknown()) && Uniqueness.holds(equation))
                .findFirst();
    if (last.isEmpty()) {
      return joint;
    }
    Problem own = new Problem(List.of(last.get()));
    Ladder<State> upstream =
        longRun(problem.only(unknown -> !own.unknowns().contains(unknown)), season);
    return new Ladder<>(
        (resolution, below) -> {
          State first = upstream.at(resolution.level());
          if (!first.isSteady()) {
            return joint.at(resolution.level());
          }
          State second =
              Settler.settle(
                  own,
                  first.solution(),
                  resolution,
                  season,
                  below != null && below.isSteady() ? below.forgotten() : null,
                  control);
          return State.union(List.of(first, second), second.solution());
        });
  }

  /** The growth rate of a linear problem whose givens are the unknowns of {@code residents}. */
  public Ladder<Rate> invasion(Problem linear, Problem residents, double season) {
    return rates.get(
        List.of(linear, residents, season),
        () -> invasion(linear, residents, longRun(residents, season), season));
  }

  /** The same against any state of the residents. */
  public Ladder<Rate> invasion(
      Problem linear, Problem residents, Ladder<State> background, double season) {
    return new Ladder<>(
        (resolution, below) -> {
          State state = background.at(resolution.level());
          Principal previous =
              below != null && below.residents().isSteady() ? below.principal() : null;
          return new Rate(
              Invasion.rate(linear, residents, state, season, resolution, previous, control),
              state);
        });
  }

  /**
   * The steady state, stable or not, that Newton's method finds from the mean of some solutions.
   */
  public Ladder<State> balance(Problem whole, List<Solution> around) {
    return new Ladder<>(
        (resolution, below) -> {
          Set<Unknown> zeros = new HashSet<>(whole.unknowns());
          around.forEach(solution -> zeros.retainAll(solution.zeros()));
          Problem problem = whole.without(zeros);
          DiscreteSystem system =
              new DiscreteSystem(
                  problem,
                  below == null
                      ? Meshes.plan(problem, Solution.EMPTY, resolution, true)
                      : below.meshes().at(resolution, problem, Solution.EMPTY),
                  Solution.EMPTY,
                  control);
          List<Solution> starts = below == null ? around : List.of(below.solution());
          double[] state = new double[system.size()];
          for (Solution start : starts) {
            Vectors.add(state, 1.0 / starts.size(), system.state(start));
          }
          while (true) {
            Pace pace = Pace.of(system, state, 0);
            Newton.Root root =
                Steady.solve(system, state, Double.POSITIVE_INFINITY, resolution, pace)
                    .filter(found -> found.vanished().isEmpty())
                    .orElseThrow(
                        () ->
                            Failure.noAnswer(
                                null, "An unstable steady state could not be found.", ""));
            Solution solution = system.solution(root.state());
            Meshes finer = system.meshes().refined(problem, solution, resolution, 1);
            if (finer.equals(system.meshes())) {
              return new State(
                  State.Kind.STEADY,
                  solution.withZeros(zeros),
                  finer,
                  0,
                  0,
                  root.noise(),
                  pace.rate(),
                  Map.of(),
                  State.History.FORGOTTEN);
            }
            system = system.on(finer);
            state = system.state(solution);
          }
        });
  }

  /** The solution from the initial values, fit for the given time. Times of one order share it. */
  public Ladder<Trajectory> history(Problem problem, double time) {
    // Beyond one dimension, the cells that only the first layers need would cost the most.
    boolean wide = problem.fields().stream().anyMatch(field -> field.site().dimension() > 1);
    double first = (wide ? 4 : 0.25) / since(problem, Double.POSITIVE_INFINITY).at(0).rate();
    double ratio = wide ? 4 : 32;
    double earliest =
        time >= first || time == 0
            ? first
            : first * Math.pow(ratio, Math.floor(Math.log(time / first) / Math.log(ratio)));
    return since(problem, earliest);
  }

  private Ladder<Trajectory> since(Problem problem, double earliest) {
    return trajectories.get(
        List.of(problem, earliest),
        () ->
            new Ladder<>(
                (resolution, below) ->
                    Trajectory.fromStart(problem, resolution, earliest, below, control)));
  }

  /** The motion on an attractor that is not steady, from the state's own time on. */
  public Trajectory orbit(Problem problem, State state, Resolution resolution) {
    Set<Unknown> zeros = state.solution().zeros();
    DiscreteSystem system =
        new DiscreteSystem(problem.without(zeros), state.meshes(), Solution.EMPTY, control);
    March march =
        new March(
            system,
            system.state(state.solution()),
            state.time(),
            state.kind() == State.Kind.CYCLE ? resolution.timeTolerance() : 1e-5);
    march.limitSteps(
        state.period()
            / (state.kind() == State.Kind.CYCLE ? resolution : new Resolution(1)).stepsPerPeriod());
    return new Trajectory(march, resolution, state.time(), zeros);
  }

  /**
   * Minus the largest real part of the eigenvalues at a steady state, then its error and the
   * system's rate.
   */
  public double[] resilience(Problem whole, State state, Resolution resolution) {
    Problem confined = Reach.confine(whole);
    Problem problem = confined.without(confined.empty());
    Set<Unknown> zeros = new HashSet<>(state.solution().zeros());
    zeros.retainAll(problem.unknowns());
    Problem present = problem.without(zeros);
    Meshes meshes = Meshes.plan(present, Solution.EMPTY, resolution, true).covering(state.meshes());
    DiscreteSystem system = new DiscreteSystem(present, meshes, Solution.EMPTY, control);
    double[] vector = system.state(state.solution());
    Pace pace = Pace.of(system, vector, 0);
    Spectrum.Eigen eigen =
        new Spectrum(system, vector, pace).rightmost(1e-3 * resolution.timeTolerance());
    double growth = eigen.growth();
    double error = eigen.error();
    List<Unknown> fields =
        problem.fields().stream().map(Equation::unknown).filter(zeros::contains).toList();
    for (Problem group : problem.linearised(zeros).neededFor(fields).components()) {
      Principal rate = Invasion.rate(group, present, state, 0, resolution, null, control);
      error = rate.value() > growth ? rate.noise() : error;
      growth = Math.max(growth, rate.value());
    }
    return new double[] {
      -growth, error, system.hasThresholds() ? Math.min(state.rate(), pace.rate()) : pace.rate()
    };
  }

  /** Keeps the most recent values while memory allows. */
  private static final class Memo<V> {
    private final Map<Object, SoftReference<V>> entries = new LinkedHashMap<>(16, 0.75f, true);

    V get(Object key, Supplier<V> create) {
      V known = find(key);
      if (known != null) {
        return known;
      }
      V fresh = create.get();
      synchronized (this) {
        V raced = find(key);
        if (raced != null) {
          return raced;
        }
        entries.put(key, new SoftReference<>(fresh));
        if (entries.size() > REMEMBERED) {
          entries.remove(entries.keySet().iterator().next());
        }
        return fresh;
      }
    }

    private synchronized @Nullable V find(Object key) {
      SoftReference<V> entry = entries.get(key);
      return entry == null ? null : entry.get();
    }
  }
}
