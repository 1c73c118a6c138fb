package org.ecotone.query;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Scenario;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.time.Trajectory;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/**
 * The state that a species' name stands for in some context: the settled one, the one at a time, or
 * a moment of a cycle.
 */
final class Observation {
  /** The share of its size that rounding leaves in a value read off a mesh: about ten roundings. */
  private static final double READING_ROUNDING = 2e-15;

  /** A period that is only mentioned in passing is given to this many digits. */
  private static final int PERIOD_DIGITS = 3;

  /** The state at one resolution. {@code noise} is its relative error apart from the mesh's. */
  record View(Solution solution, double noise, List<Attractor> states, List<Path> paths) {
    View(Solution solution, double noise, List<Attractor> states) {
      this(solution, noise, states, List.of());
    }

    /** A quantity that was read from it. */
    Refinement.Sample sample(double value, double scale, double floor) {
      // A state that is given, such as the initial one, does not move with the cells.
      Optional<GridError.Grid> grid =
          states.isEmpty() && paths.isEmpty() ? Optional.empty() : GridError.Grid.of(solution);
      for (Path path : paths) {
        grid = grid.map(cells -> cells.after(path.time()));
      }
      return new Refinement.Sample(value, scale, floor, states, paths, grid);
    }

    /** The relative error, apart from the mesh's, of a value that is read from the state. */
    double readingError() {
      return noise + READING_ROUNDING;
    }
  }

  /**
   * What is known of the way to a state at a given time.
   *
   * @param rounding the relative error that rounding has grown to
   * @param retraced whether the resolution below took the same way
   * @param kinked whether the solution has kinks that move
   */
  record Path(double time, double rounding, boolean retraced, boolean kinked) {}

  /** One moment of an attractor, for {@code average}. */
  record Phase(Scenario scenario, Problem problem, Solution solution) implements Context.Moment {}

  /** Thrown when an average turns out to need more unknowns than its attractor was found for. */
  static final class Incomplete extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final transient Set<Unknown> missing;

    Incomplete(Set<Unknown> missing) {
      super(null, null, false, false);
      this.missing = missing;
    }

    Set<Unknown> missing() {
      return missing;
    }
  }

  private Observation() {}

  static Function<Resolution, View> of(QueryContext query, Context context, Set<Unknown> wanted) {
    if (wanted.isEmpty()) {
      return resolution -> new View(Solution.EMPTY, 0, List.of());
    }
    if (context.moment() instanceof Sensitivity map) {
      return map::view;
    }
    if (context.moment() instanceof Phase phase && phase.scenario().equals(context.scenario())) {
      if (!phase.problem().unknowns().containsAll(wanted)) {
        throw new Incomplete(wanted);
      }
      return resolution -> new View(phase.solution(), 0, List.of());
    }
    Compiler compiler = query.compiler(context.scenario());
    Problem problem = compiler.problem(wanted);
    Double time = context.moment() == null ? context.axes().get(Axis.T) : null;
    return time == null
        ? settled(query.attractor(problem, compiler.season()), wanted)
        : atTime(query, problem, time);
  }

  private static Function<Resolution, View> atTime(
      QueryContext query, Problem problem, double time) {
    if (!(time >= 0 && Double.isFinite(time))) {
      throw Failure.invalid(
          null, "The time is " + Digits.brief(time) + ", but the populations start at 0.", "");
    }
    RefinementSequence<Trajectory> sequence = query.trajectory(problem, time);
    return resolution -> {
      Trajectory trajectory = sequence.at(resolution.level());
      Solution solution = trajectory.at(time);
      query.observed().noteTime(trajectory, resolution, time);
      if (time == 0) {
        return new View(solution, 0, List.of());
      }
      Path path =
          new Path(
              time,
              trajectory.roundingAt(time),
              trajectory.followsCoarser(time),
              trajectory.isKinked());
      return new View(solution, trajectory.tolerance(), List.of(), List.of(path));
    };
  }

  private static Function<Resolution, View> settled(
      RefinementSequence<Attractor> sequence, Set<Unknown> wanted) {
    return resolution -> {
      Attractor state = sequence.at(resolution.level());
      if (!state.isSteady() && !state.solution().zeros().containsAll(wanted)) {
        throw unsettled(
            state,
            wanted.stream()
                .filter(unknown -> !state.solution().zeros().contains(unknown))
                .findFirst()
                .orElseThrow()
                .owner());
      }
      return new View(state.solution(), state.noise(), List.of(state));
    };
  }

  private static RuntimeException unsettled(Attractor state, String name) {
    String what =
        state.kind() == Attractor.Kind.CYCLE
            ? "cycle, with a period of about " + Digits.significant(state.period(), PERIOD_DIGITS)
            : "keep fluctuating, with no period";
    return Refinement.lacking(
        state,
        Failure.noAnswer(
            null,
            "The populations do not settle: they " + what + ".",
            "Ask for `average(mean("
                + name
                + "))`"
                + (state.kind() == Attractor.Kind.CYCLE ? ", `period()`" : "")
                + ", or one time `with t = …`."));
  }
}
