package org.ecotone.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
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
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.attractor.AlternativeStarts;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.numerics.continuation.BranchSample;
import org.ecotone.numerics.continuation.BranchSet;
import org.ecotone.numerics.continuation.BranchSwitching;
import org.ecotone.numerics.continuation.ParameterRange;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.reduction.ConservationLaws;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;

/** Folds, Hopf points, branch points and whole bifurcation diagrams along one parameter. */
public final class Bifurcations {
  /** A point of a diagram: the parameter, the plotted values, and whether the state is stable. */
  public record Row(double parameter, List<Double> values, boolean stable) {}

  /** A special point, with the plotted values there. */
  public record Mark(BifurcationPoint.Kind kind, Num parameter, List<Double> values) {}

  /** Branches as rows, their special points, and why any are missing. */
  public record Drawing(List<List<Row>> branches, List<Mark> marks, List<Failure> failures) {}

  private static final int MAX_LANDMARKS = 1000;

  /**
   * Other starts are tried at this many values of the parameter, besides the first; in space, where
   * they are dear, at fewer.
   */
  private static final int WELL_MIXED_TRIES = 64;

  private static final int SPATIAL_TRIES = 2;

  private final QueryContext query;
  private final Evaluator evaluator;

  public Bifurcations(QueryContext query) {
    this.query = query;
    this.evaluator = query.evaluator();
  }

  /** The values of the call's parameter at the points of these kinds. */
  Value points(Set<BifurcationPoint.Kind> kinds, Expr.Call call, Context context) {
    Loop loop = call.loops().get(0);
    Set<Unknown> species = new Invasions(query).invaders(call.arguments(), context);
    ParameterRange range = range(loop, species, context);
    BranchSet diagram = new BranchSet(!kinds.equals(Set.of(BifurcationPoint.Kind.FOLD)));
    boolean started =
        fromSettled(
            diagram,
            range,
            List.of(0.0, 1.0),
            call.span(),
            state -> !state.solution().zeros().containsAll(species));
    started |= fromOtherStarts(diagram, range, solution -> !solution.zeros().containsAll(species));
    started |= fromThresholds(diagram, range, call.arguments(), loop, context);
    if (!started) {
      query
          .remarks()
          .warn(
              call.span(),
              "No branch was found to follow: at neither end of the range does `"
                  + species.iterator().next().owner()
                  + "` settle at a positive density, and it has no invasion threshold between them.");
    }
    // A point that is of two of the kinds counts once.
    BifurcationPoint.Kind common = Collections.min(kinds);
    List<Mark> marks =
        diagram.bifurcations().stream()
            .filter(bifurcation -> kinds.contains(bifurcation.kind()))
            .map(bifurcation -> new Mark(common, refined(bifurcation, range), List.of()))
            .toList();
    return new Value.Items(distinct(marks, range).stream().<Value>map(Mark::parameter).toList());
  }

  private Context at(Loop loop, double value, Context context) {
    return evaluator.bind(loop.variable(), Num.exact(value), context);
  }

  private ParameterRange range(Loop loop, Set<Unknown> wanted, Context context) {
    if (!(evaluator.model().value(loop.variable().id()) instanceof Declaration.Param)
        || loop.to() == null) {
      throw Failure.invalid(loop.span(), "Branches are followed along a range of a parameter.", "");
    }
    double[] ends = evaluator.loops().rising(loop, context);
    Problem typical =
        query
            .compiler(at(loop, ends[0] + 0.4142 * (ends[1] - ends[0]), context).scenario())
            .problem(wanted);
    if (typical.dependsOnTime()) {
      throw Failure.noAnswer(
          null, "The model depends on `t`, so it has no steady states to follow.", "");
    }
    List<Unknown> all =
        typical.unknowns().stream().filter(unknown -> !unknown.owner().isEmpty()).toList();
    query.countSolve();
    UnaryOperator<Problem> isolated = ConservationLaws.of(typical);
    DoubleFunction<Problem> problems =
        value -> {
          evaluator.renewBudget();
          return isolated.apply(query.compiler(at(loop, value, context).scenario()).problem(all));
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
    return new ParameterRange(
        problems, loop.variable().id(), new Range(ends[0], ends[1]), landmarks);
  }

  private boolean fromSettled(
      BranchSet diagram,
      ParameterRange range,
      List<Double> shares,
      Span span,
      Predicate<Attractor> wanted) {
    boolean started = false;
    for (double share : shares) {
      // At the very end the model may lose a term, or its meaning.
      double value = range.value(share * (1 - 2e-10) + 1e-10);
      Optional<Attractor> state =
          attempt(
                  () ->
                      query.attractor(range.problems().apply(value), OptionalDouble.empty()).at(0))
              .filter(Attractor::isSteady)
              .filter(wanted);
      if (state.isPresent()) {
        Optional<BranchSample> start = BranchSwitching.from(range, value, state.get().solution());
        if (start.isEmpty()
            && share % 1 == 0
            && Math.abs(value) > 1e-9 * (range.to() - range.from())) {
          query
              .remarks()
              .warn(
                  span,
                  "The steady state at "
                      + range.parameter()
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
  private boolean fromOtherStarts(
      BranchSet diagram, ParameterRange range, Predicate<Solution> wanted) {
    boolean started = false;
    boolean mixed =
        range.problems().apply(range.value(0.4142)).fields().stream()
            .allMatch(field -> field.site().dimension() == 0);
    int tries = mixed ? WELL_MIXED_TRIES : SPATIAL_TRIES;
    Set<Double> values = new LinkedHashSet<>();
    DoubleStream.concat(
            DoubleStream.of(1e-10, 1 - 1e-10),
            IntStream.range(1, tries).mapToDouble(k -> (k + 0.0142) / tries))
        .map(range::value)
        .forEach(values::add);
    range.landmarks().stream().limit(mixed ? MAX_LANDMARKS : 0).forEach(values::add);
    int tried = 0;
    for (double value : values) {
      // Every branch that is no closed loop reaches an end of the range, so the two ends get the
      // wider search.
      boolean thorough = tried++ < 2;
      Problem whole = range.problems().apply(value);
      Set<Unknown> empty = whole.empty();
      Problem problem = whole.without(empty);
      Solution known =
          attempt(
                  () ->
                      mixed
                          ? Solution.EMPTY
                          : query.attractor(whole, OptionalDouble.empty()).at(0).solution())
              .orElse(Solution.EMPTY);
      AlternativeStarts starts = new AlternativeStarts(problem, known);
      List<Solution> found = new ArrayList<>(starts.steadyStates(thorough));
      for (Problem other :
          mixed ? List.<Problem>of() : starts.extremes().stream().limit(2).toList()) {
        attempt(() -> query.attractor(other, OptionalDouble.empty()).at(0))
            .filter(Attractor::isSteady)
            .map(Attractor::solution)
            .ifPresent(found::add);
      }
      for (Solution solution : found) {
        Solution state =
            solution.withZeros(
                Stream.concat(empty.stream(), solution.zeros().stream())
                    .collect(Collectors.toSet()));
        Optional<BranchSample> start =
            wanted.test(state) ? BranchSwitching.from(range, value, state) : Optional.empty();
        start.ifPresent(diagram::add);
        started |= start.isPresent();
      }
    }
    return started;
  }

  private boolean fromThresholds(
      BranchSet diagram, ParameterRange range, List<Expr> named, Loop loop, Context context) {
    Set<Unknown> species = new Invasions(query).invaders(named, context);
    boolean started = false;
    for (Num root :
        attempt(
                () ->
                    new Searches(query)
                        .thresholds(
                            named,
                            loop.variable(),
                            new double[] {range.from(), range.to()},
                            context))
            .orElse(List.of())) {
      Problem whole = range.problems().apply(root.value());
      Set<Unknown> small = whole.heldAtZero(species);
      Optional<Attractor> residents =
          attempt(() -> query.attractor(whole.without(small), OptionalDouble.empty()).at(1))
              .filter(Attractor::isSteady);
      if (residents.isPresent()) {
        Invasions.Setting setting =
            new Invasions(query).setting(species, at(loop, root.value(), context).scenario());
        Solution vector =
            query
                .growthRate(setting.linear(), setting.residents(), OptionalDouble.empty())
                .at(1)
                .principal()
                .vector();
        Solution others = residents.get().solution();
        Optional<BranchSample> start =
            BranchSwitching.invading(
                range,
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

  private Num refined(BifurcationPoint bifurcation, ParameterRange range) {
    return Refinement.estimate(
        query,
        resolution -> {
          BifurcationPoint.Found found = bifurcation.at(resolution);
          double value = found.value();
          double scale = Math.max(Math.abs(value), 1e-3 * (range.to() - range.from()));
          return new Refinement.Sample(value, scale, 1e-11 * scale + found.noise(), List.of());
        });
  }

  /** Ascending and within the range; a point that two branches share counts once. */
  private static List<Mark> distinct(List<Mark> marks, ParameterRange range) {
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
          && at.value() + at.error() >= range.from()
          && at.value() - at.error() <= range.to()) {
        result.add(mark);
      }
    }
    return result;
  }

  /** Every branch that can be reached, for the species that these expressions depend on. */
  public Drawing draw(List<Expr> plotted, Loop loop, Context context) {
    double[] ends = evaluator.loops().rising(loop, context);
    Set<Unknown> wanted = needs(plotted, at(loop, ends[0] + 0.4142 * (ends[1] - ends[0]), context));
    ParameterRange range = range(loop, wanted, context);
    BranchSet diagram = new BranchSet(true);
    Problem first = range.problems().apply(range.value(0.4142));
    Set<Unknown> nobody =
        first.vanishing(
            first.unknowns().stream().filter(Unknown::isPrimary).collect(Collectors.toSet()));
    if (first.without(nobody).fields().isEmpty()) {
      BranchSwitching.from(range, range.value(0.4142), Solution.EMPTY.withZeros(nobody))
          .ifPresent(diagram::add);
    }
    fromSettled(diagram, range, List.of(0.0, 1.0, 0.25, 0.5, 0.75), loop.span(), state -> true);
    fromOtherStarts(diagram, range, solution -> true);
    diagram.switchBranches();
    if (diagram.branches().isEmpty()) {
      throw Failure.noAnswer(
          null,
          "The populations settle nowhere in this range, so there is no branch to start from.",
          "Extend the range to where they do.");
    }
    Function<BranchSample, List<Double>> values =
        sample -> {
          Context there = at(loop, sample.value(), context);
          Context moment =
              there.at(
                  new Observation.Phase(
                      there.scenario(), range.problems().apply(sample.value()), sample.solution()));
          return plotted.stream()
              .map(
                  expr ->
                      query.at(
                          1e-3,
                          () ->
                              attempt(() -> evaluator.number(expr, moment).value())
                                  .orElse(Double.NaN)))
              .toList();
        };
    List<List<Row>> branches =
        diagram.branches().stream()
            .filter(branch -> branch.samples().size() > 1)
            .map(
                branch ->
                    IntStream.range(0, branch.samples().size())
                        .mapToObj(
                            i ->
                                new Row(
                                    branch.samples().get(i).value(),
                                    values.apply(branch.samples().get(i)),
                                    branch.stable().get(i)))
                        .toList())
            .toList();
    List<Failure> failures = new ArrayList<>(diagram.failures());
    List<Mark> marks = new ArrayList<>();
    for (BifurcationPoint bifurcation : diagram.bifurcations()) {
      Optional<Num> place = attempt(() -> refined(bifurcation, range));
      place.ifPresentOrElse(
          value ->
              marks.add(new Mark(bifurcation.kind(), value, values.apply(bifurcation.drawn()))),
          () ->
              failures.add(
                  Failure.noAnswer(
                      null, "A " + bifurcation.kind() + " could not be located.", "")));
    }
    return new Drawing(branches, distinct(marks, range), failures);
  }

  private Set<Unknown> needs(List<Expr> plotted, Context context) {
    Set<Unknown> wanted = new LinkedHashSet<>();
    while (true) {
      Problem problem = query.compiler(context.scenario()).problem(wanted);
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
