package org.ecotone.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.numerics.continuation.BranchSet;
import org.ecotone.numerics.continuation.Detection;
import org.ecotone.numerics.continuation.ParameterRange;
import org.ecotone.problem.Unknown;
import org.ecotone.query.BifurcationDiagram.Mark;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;

/** The places of folds, Hopf points and branch points along one parameter, with their errors. */
final class Bifurcations {
  /** A place nearer to zero than this share of the range has its error measured against that. */
  private static final double LEAST_SCALE = 1e-3;

  /** The relative error that locating leaves at best, which is that of its corrector. */
  private static final double LEAST_ERROR = 1e-11;

  /** Two places are one if they differ by at most this many times their estimated errors. */
  private static final double ERROR_MARGIN = 3;

  /** Or by this share of their scale, since two branches locate one point by different tests. */
  private static final double SAME_PLACE = 1e-8;

  private final QueryContext query;

  Bifurcations(QueryContext query) {
    this.query = query;
  }

  /** The values of the call's parameter at the points of these kinds. */
  Value points(Set<BifurcationPoint.Kind> kinds, Expr.Call call, Context context) {
    ParameterFamily family = new ParameterFamily(query, call.loops().get(0), context);
    Set<Unknown> species = new Invasions(query).invaders(call.arguments(), context);
    ParameterRange range = family.range(species);
    BranchSet branches =
        new BranchSet(
            kinds.equals(Set.of(BifurcationPoint.Kind.FOLD)) ? Detection.FOLDS : Detection.ALL);
    BranchStarts starts =
        new BranchStarts(family, range, branches, state -> !state.zeros().containsAll(species));
    starts.fromSettledEnds(call.span());
    starts.fromOtherStates();
    starts.fromThresholds(call.arguments());
    if (branches.branches().isEmpty()) {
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
        branches.bifurcations().stream()
            .filter(bifurcation -> kinds.contains(bifurcation.kind()))
            .map(bifurcation -> new Mark(common, place(bifurcation, range), List.of()))
            .toList();
    return new Value.Items(distinct(marks, range).stream().<Value>map(Mark::parameter).toList());
  }

  /** Refined to the accuracy of the query. */
  Num place(BifurcationPoint bifurcation, ParameterRange range) {
    return Refinement.estimate(
        query,
        resolution -> {
          BifurcationPoint.Location location = bifurcation.at(resolution);
          double value = location.value();
          double scale = Math.max(Math.abs(value), LEAST_SCALE * range.width());
          return new Refinement.Sample(
                  value, scale, LEAST_ERROR * scale + location.noise(), List.of())
              .on(GridError.Grid.of(location.near().solution()));
        });
  }

  /** Ascending and within the range; a point that two branches share counts once. */
  static List<Mark> distinct(List<Mark> marks, ParameterRange range) {
    List<Mark> result = new ArrayList<>();
    for (Mark mark :
        marks.stream()
            .sorted(Comparator.comparingDouble(one -> one.parameter().value()))
            .toList()) {
      Num at = mark.parameter();
      if (result.stream().noneMatch(earlier -> repeats(mark, earlier))
          && at.value() + at.error() >= range.from()
          && at.value() - at.error() <= range.to()) {
        result.add(mark);
      }
    }
    return result;
  }

  private static boolean repeats(Mark mark, Mark earlier) {
    Num at = mark.parameter();
    Num other = earlier.parameter();
    return earlier.kind() == mark.kind()
        && Math.abs(other.value() - at.value())
            <= ERROR_MARGIN * (at.error() + other.error()) + SAME_PLACE * at.scale();
  }

  /** Empty where the question has no answer. */
  static <T> Optional<T> attempt(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NO_ANSWER) {
        throw failure;
      }
      return Optional.empty();
    }
  }
}
