package org.ecotone.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.branch.Course;
import org.ecotone.branch.Diagram;
import org.ecotone.branch.Special;
import org.ecotone.branch.Starts;
import org.ecotone.branch.Station;
import org.ecotone.discrete.Solution;
import org.ecotone.eval.Context;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.Value;
import org.ecotone.eval.Value.Num;
import org.ecotone.model.Builtin;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.solve.Conservation;
import org.ecotone.solve.OtherStarts;
import org.ecotone.solve.State;
import org.ecotone.symbolic.Range;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;

/** Folds, Hopf points, branch points and whole bifurcation diagrams along one parameter. */
public final class Bifurcations {
  /** A point of a diagram: the parameter, the plotted values, and whether the state is stable. */
  public record Row(double parameter, List<Double> values, boolean stable) {}

  /** A special point, with the plotted values there. */
  public record Mark(Special.Kind kind, Num parameter, List<Double> values) {}

  /** Branches as rows, their special points, and why any are missing. */
  public record Drawing(List<List<Row>> branches, List<Mark> marks, List<Failure> failures) {}

  private static final int MAX_LANDMARKS = 1000;

  /**
   * Other starts are tried at this many values of the parameter, besides the first; in space, where
   * they are dear, at fewer.
   */
  private static final int WELL_MIXED_TRIES = 64;

  private static final int SPATIAL_TRIES = 2;

  private final Answers answers;
  private final Evaluator evaluator;

  public Bifurcations(Answers answers) {
    this.answers = answers;
    this.evaluator = answers.evaluator();
  }

  Value ask(Builtin question, Expr.Call call, Context context) {
    Loop loop = call.loops().get(0);
    Set<Unknown> species = new Invasions(answers).invaders(call.arguments(), context);
    Course course = course(loop, species, context);
    Diagram diagram = new Diagram(question != Builtin.FOLDS);
    boolean started =
        fromSettled(
            diagram,
            course,
            List.of(0.0, 1.0),
            call.span(),
            state -> !state.solution().zeros().containsAll(species));
    started |= fromOtherStarts(diagram, course, solution -> !solution.zeros().containsAll(species));
    started |= fromThresholds(diagram, course, call.arguments(), loop, context);
    if (!started) {
      answers
          .remarks()
          .warn(
              call.span(),
              "No branch was found to follow: at neither end of the range does `"
                  + species.iterator().next().owner()
                  + "` settle at a positive density, and it has no invasion threshold between them.");
    }
    Set<Special.Kind> kinds =
        question == Builtin.FOLDS
            ? Set.of(Special.Kind.FOLD)
            : question == Builtin.HOPFS
                ? Set.of(Special.Kind.HOPF)
                : Set.of(Special.Kind.THRESHOLD, Special.Kind.CROSSING);
    List<Mark> marks =
        diagram.specials().stream()
            .filter(special -> kinds.contains(special.kind()))
            .map(
                special ->
                    new Mark(
                        question == Builtin.BRANCH_POINTS ? Special.Kind.CROSSING : special.kind(),
                        refined(special, course),
                        List.of()))
            .toList();
    return new Value.Items(distinct(marks, course).stream().<Value>map(Mark::parameter).toList());
  }

  private Context at(Loop loop, double value, Context context) {
    return evaluator.bind(loop.variable(), Num.exact(value), context);
  }

  private Course course(Loop loop, Set<Unknown> wanted, Context context) {
    if (!(evaluator.model().value(loop.variable().id()) instanceof Declaration.Param)
        || loop.to() == null) {
      throw Failure.invalid(loop.span(), "Branches are followed along a range of a parameter.", "");
    }
    double[] ends = evaluator.loops().rising(loop, context);
    Problem typical =
        answers
            .compiler(at(loop, ends[0] + 0.4142 * (ends[1] - ends[0]), context).scenario())
            .problem(wanted);
    if (typical.dependsOnTime()) {
      throw Failure.noAnswer(
          null, "The model depends on `t`, so it has no steady states to follow.", "");
    }
    List<Unknown> all =
        typical.unknowns().stream().filter(unknown -> !unknown.owner().isEmpty()).toList();
    UnaryOperator<Problem> isolated = Conservation.of(typical, answers.solver().control());
    DoubleFunction<Problem> problems =
        value -> {
          evaluator.renewBudget();
          return isolated.apply(answers.compiler(at(loop, value, context).scenario()).problem(all));
        };
    List<Expr> species =
        all.stream()
            .map(Unknown::owner)
            .distinct()
            .<Expr>map(name -> new Expr.Name(name, loop.span()))
            .toList();
    NavigableSet<Double> landmarks =
        Sampling.ofFormulas(
            Dependence.of(evaluator, species, loop.variable(), context),
            new Range(ends[0], ends[1]),
            MAX_LANDMARKS);
    return new Course(
        problems,
        loop.variable().id(),
        new Range(ends[0], ends[1]),
        landmarks,
        answers.solver().control());
  }

  private boolean fromSettled(
      Diagram diagram, Course course, List<Double> shares, Span span, Predicate<State> wanted) {
    boolean started = false;
    for (double share : shares) {
      // At the very end the model may lose a term, or its meaning.
      double value = course.value(share * (1 - 2e-10) + 1e-10);
      Optional<State> state =
          attempt(() -> answers.solver().longRun(course.problems().apply(value), 0).at(0))
              .filter(State::isSteady)
              .filter(wanted);
      if (state.isPresent()) {
        Optional<Station> start = Starts.from(course, value, state.get().solution());
        if (start.isEmpty()
            && share % 1 == 0
            && Math.abs(value) > 1e-9 * (course.to() - course.from())) {
          answers
              .remarks()
              .warn(
                  span,
                  "The steady state at "
                      + course.parameter()
                      + " = "
                      + Digits.brief(value)
                      + " is one of a continuum, so no branch is followed from it.");
        }
        start.ifPresent(diagram::add);
        started |= start.isPresent();
      }
    }
    return started;
  }

  /**
   * Adds the branches that the initial densities do not lead to, such as the other half of a
   * bistable window.
   */
  private boolean fromOtherStarts(Diagram diagram, Course course, Predicate<Solution> wanted) {
    boolean started = false;
    boolean mixed =
        course.problems().apply(course.value(0.4142)).fields().stream()
            .allMatch(field -> field.site().dimension() == 0);
    int tries = mixed ? WELL_MIXED_TRIES : SPATIAL_TRIES;
    Set<Double> values = new LinkedHashSet<>();
    DoubleStream.concat(
            DoubleStream.of(1e-10, 1 - 1e-10),
            IntStream.range(1, tries).mapToDouble(k -> (k + 0.0142) / tries))
        .map(course::value)
        .forEach(values::add);
    course.landmarks().stream().limit(mixed ? MAX_LANDMARKS : 0).forEach(values::add);
    int tried = 0;
    for (double value : values) {
      // Every branch that is no closed loop reaches an end of the range, so the two ends get the
      // wider search.
      boolean thorough = tried++ < 2;
      Problem whole = course.problems().apply(value);
      Set<Unknown> empty = whole.empty();
      Problem problem = whole.without(empty);
      Solution known =
          attempt(
                  () ->
                      mixed ? Solution.EMPTY : answers.solver().longRun(whole, 0).at(0).solution())
              .orElse(Solution.EMPTY);
      OtherStarts starts = new OtherStarts(problem, known);
      List<Solution> found = new ArrayList<>(starts.steadyStates(thorough, course.control()));
      for (Problem other :
          mixed ? List.<Problem>of() : starts.extremes().stream().limit(2).toList()) {
        attempt(() -> answers.solver().longRun(other, 0).at(0))
            .filter(State::isSteady)
            .map(State::solution)
            .ifPresent(found::add);
      }
      for (Solution solution : found) {
        Solution state =
            solution.withZeros(
                Stream.concat(empty.stream(), solution.zeros().stream())
                    .collect(Collectors.toSet()));
        Optional<Station> start =
            wanted.test(state) ? Starts.from(course, value, state) : Optional.empty();
        start.ifPresent(diagram::add);
        started |= start.isPresent();
      }
    }
    return started;
  }

  private boolean fromThresholds(
      Diagram diagram, Course course, List<Expr> named, Loop loop, Context context) {
    Set<Unknown> species = new Invasions(answers).invaders(named, context);
    boolean started = false;
    for (Num root :
        attempt(
                () ->
                    new Searches(answers)
                        .thresholds(
                            named,
                            loop.variable(),
                            new double[] {course.from(), course.to()},
                            context))
            .orElse(List.of())) {
      Problem whole = course.problems().apply(root.value());
      Set<Unknown> small = whole.heldAtZero(species);
      Optional<State> residents =
          attempt(() -> answers.solver().longRun(whole.without(small), 0).at(1))
              .filter(State::isSteady);
      if (residents.isPresent()) {
        Invasions.Setting setting =
            new Invasions(answers).setting(species, at(loop, root.value(), context).scenario());
        Solution vector =
            answers
                .solver()
                .invasion(setting.linear(), setting.residents(), 0)
                .at(1)
                .principal()
                .vector();
        Solution others = residents.get().solution();
        Optional<Station> start =
            Starts.invading(
                course,
                root.value(),
                others.withZeros(
                    Stream.concat(small.stream(), others.zeros().stream())
                        .collect(Collectors.toSet())),
                vector);
        start.ifPresent(diagram::add);
        started |= start.isPresent();
      }
    }
    return started;
  }

  /** Empty where the question has no answer. */
  private static <T> Optional<T> attempt(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NO_ANSWER) {
        throw failure;
      }
      return Optional.empty();
    }
  }

  private Num refined(Special special, Course course) {
    return Refinement.estimate(
        answers,
        resolution -> {
          Special.Found found = special.at(resolution);
          double value = found.value();
          double scale = Math.max(Math.abs(value), 1e-3 * (course.to() - course.from()));
          return new Refinement.Sample(value, scale, 1e-11 * scale + found.noise(), List.of());
        });
  }

  /** Ascending and within the range; a point that two branches share counts once. */
  private static List<Mark> distinct(List<Mark> marks, Course course) {
    List<Mark> result = new ArrayList<>();
    for (Mark mark :
        marks.stream()
            .sorted(Comparator.comparingDouble(one -> one.parameter().value()))
            .toList()) {
      Num at = mark.parameter();
      boolean repeated =
          result.stream()
              .anyMatch(
                  other ->
                      other.kind() == mark.kind()
                          && Math.abs(other.parameter().value() - at.value())
                              <= 3 * (at.error() + other.parameter().error()) + 1e-8 * at.scale());
      if (!repeated
          && at.value() + at.error() >= course.from()
          && at.value() - at.error() <= course.to()) {
        result.add(mark);
      }
    }
    return result;
  }

  /** Every branch that can be reached, for the species that these expressions depend on. */
  public Drawing draw(List<Expr> plotted, Loop loop, Context context) {
    double[] ends = evaluator.loops().rising(loop, context);
    Set<Unknown> wanted = needs(plotted, at(loop, ends[0] + 0.4142 * (ends[1] - ends[0]), context));
    Course course = course(loop, wanted, context);
    Diagram diagram = new Diagram(true);
    Problem first = course.problems().apply(course.value(0.4142));
    Set<Unknown> nobody =
        first.vanishing(
            first.unknowns().stream().filter(Unknown::isPrimary).collect(Collectors.toSet()));
    if (first.without(nobody).fields().isEmpty()) {
      Starts.from(course, course.value(0.4142), Solution.EMPTY.withZeros(nobody))
          .ifPresent(diagram::add);
    }
    fromSettled(diagram, course, List.of(0.0, 1.0, 0.25, 0.5, 0.75), loop.span(), state -> true);
    fromOtherStarts(diagram, course, solution -> true);
    diagram.switchBranches();
    if (diagram.branches().isEmpty()) {
      throw Failure.noAnswer(
          null,
          "The populations settle nowhere in this range, so there is no branch to start from.",
          "Extend the range to where they do.");
    }
    Function<Station, List<Double>> values =
        station -> {
          Context there = at(loop, station.value(), context);
          Context moment =
              there.at(
                  new Observation.Phase(
                      there.scenario(),
                      course.problems().apply(station.value()),
                      station.solution()));
          return plotted.stream()
              .map(
                  expr ->
                      answers.at(
                          1e-3,
                          () ->
                              attempt(() -> evaluator.number(expr, moment).value())
                                  .orElse(Double.NaN)))
              .toList();
        };
    List<List<Row>> branches =
        diagram.branches().stream()
            .filter(branch -> branch.stations().size() > 1)
            .map(
                branch ->
                    IntStream.range(0, branch.stations().size())
                        .mapToObj(
                            i ->
                                new Row(
                                    branch.stations().get(i).value(),
                                    values.apply(branch.stations().get(i)),
                                    branch.stable().get(i)))
                        .toList())
            .toList();
    List<Failure> failures = new ArrayList<>(diagram.failures());
    List<Mark> marks = new ArrayList<>();
    for (Special special : diagram.specials()) {
      Optional<Num> place = attempt(() -> refined(special, course));
      place.ifPresentOrElse(
          value -> marks.add(new Mark(special.kind(), value, values.apply(special.drawn()))),
          () ->
              failures.add(
                  Failure.noAnswer(null, "A " + special.kind() + " could not be located.", "")));
    }
    return new Drawing(branches, distinct(marks, course), failures);
  }

  private Set<Unknown> needs(List<Expr> plotted, Context context) {
    Set<Unknown> wanted = new LinkedHashSet<>();
    while (true) {
      Problem problem = answers.compiler(context.scenario()).problem(wanted);
      try {
        Context moment =
            context.at(
                new Observation.Phase(
                    context.scenario(), problem, Solution.EMPTY.withZeros(problem.unknowns())));
        plotted.forEach(expr -> attempt(() -> evaluator.number(expr, moment)));
        if (wanted.isEmpty()) {
          throw Failure.invalid(
              plotted.get(0).span(),
              "This depends on no density, so it has no branches.",
              "Plot something like `mean(u)`.");
        }
        return wanted;
      } catch (Observation.Incomplete more) {
        wanted.addAll(more.missing());
      }
    }
  }
}
