package org.ecotone.command.plot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ecotone.command.plot.Labels.Direction;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Operands;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.query.SampledField;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Digits;

/** A field seen along its one or two free axes, with the other coordinates at {@code origin}. */
record FieldView(
    SampledField field,
    boolean logical,
    List<Integer> free,
    double[] origin,
    String label,
    Series series) {
  /** A solid is cut through the middle of its height. */
  static FieldView of(SampledField field, boolean logical, Series series, String label) {
    Site site = field.site();
    List<Integer> free =
        IntStream.range(0, site.dimension())
            .filter(d -> !series.context().axes().containsKey(Axis.SPACE.get(d)))
            .boxed()
            .toList();
    double[] origin = Operands.pointOf(series.context());
    if (free.isEmpty()) {
      throw Failure.invalid(
          series.expr().span(),
          "This has one value on each patch of a family.",
          "Plot it member by member, as in `mean(u[n]) for n in 1..5 step 1`.");
    } else if (free.size() < 3) {
      return new FieldView(field, logical, free, origin, label, series);
    }
    Shape.Box box = site.shape().bounds().orElseThrow();
    origin[2] = box.low().get(2) + box.length(2) / 2;
    String cut = ", z = " + Digits.significant(origin[2], Series.LABEL_DIGITS);
    return new FieldView(field, logical, free.subList(0, 2), origin, label + cut, series);
  }

  boolean isProfile() {
    return free.size() == 1;
  }

  Scale scale(Direction direction, Labels labels) {
    Shape.Box box = field.site().shape().bounds().orElseThrow();
    int axis = free.get(direction == Direction.X ? 0 : 1);
    return new Scale(
        labels.label(direction, Axis.SPACE.get(axis).toString()),
        box.low().get(axis),
        box.high().get(axis),
        false);
  }

  /** The place with these coordinates along the free axes. */
  double[] point(double... coordinates) {
    double[] point = origin.clone();
    for (int i = 0; i < coordinates.length; i++) {
      point[free.get(i)] = coordinates[i];
    }
    return point;
  }

  double at(double... coordinates) {
    return field.at(point(coordinates));
  }

  /** The zones of the patch, by name; one that is only another's second name is left out. */
  Map<String, Term> zones(Evaluator evaluator) {
    Map<String, Term> zones = new LinkedHashMap<>();
    for (Declaration.Zone zone : evaluator.model().all(Declaration.Zone.class)) {
      if (evaluator.habitat().patchOf(zone).equals(field.site().patch())) {
        Term inside = evaluator.habitat().extent(zone, field.site(), series.context().scenario());
        if (!zones.containsValue(inside) && !inside.isZero()) {
          zones.put(zone.name().id(), inside);
        }
      }
    }
    return zones;
  }
}
