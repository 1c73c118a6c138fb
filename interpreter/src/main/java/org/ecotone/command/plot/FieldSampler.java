package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import org.ecotone.command.Session;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.query.QueryContext;
import org.ecotone.query.SampledField;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Span;

/**
 * Samples the fields of one figure. An answer inside a formula of place loses its error there, so
 * such a figure is made again with those answers moved by their errors, and must look the same.
 */
final class FieldSampler {
  /** Multiples of these, less their whole parts, fill a box evenly (Weyl 1916). */
  private static final double[] STRIDES = {Math.sqrt(2), Math.sqrt(3), Math.sqrt(5)};

  /** A series on each of its sites. It is {@code logical} if it is a condition. */
  record Sampled(Series series, boolean logical, List<SampledField> fields) {}

  private final QueryContext query;
  private final List<Sampled> sampled = new ArrayList<>();

  private FieldSampler(QueryContext query) {
    this.query = query;
  }

  /** Draws at ever finer accuracies, until the errors of such answers are too small to see. */
  static <T> T drawn(Session session, Span span, Function<FieldSampler, T> draw) {
    for (double accuracy : Passes.accuracies(session)) {
      Rounding rounding = Rounding.unmoved();
      FieldSampler sampler = new FieldSampler(Passes.at(session, accuracy, rounding));
      T figure = draw.apply(sampler);
      if (!rounding.lostErrors()
          || sampler.looksLike(
              new FieldSampler(Passes.at(session, accuracy, Rounding.upwards())),
              session.tolerance())) {
        session.report(sampler.query.remarks());
        return figure;
      }
    }
    throw Failure.noAnswer(
        span,
        "This cannot be drawn: it is built on an answer whose error would show in the figure.",
        "Try `show` on the numbers in it, or a tighter tolerance.");
  }

  Evaluator evaluator() {
    return query.evaluator();
  }

  Sampled sample(Series series) {
    Span span = series.expr().span();
    try {
      Value.Field field = series.field(evaluator());
      Sampled one =
          new Sampled(
              series,
              field.logical(),
              SampledField.of(query, field, series.context().everywhere(), span));
      sampled.add(one);
      return one;
    } catch (Failure failure) {
      throw series.variant().isEmpty() ? failure.at(span) : failure.at(span).when(series.variant());
    }
  }

  private boolean looksLike(FieldSampler moved, double tolerance) {
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    double gap = 0;
    try {
      for (Sampled one : sampled) {
        List<SampledField> others = moved.sample(one.series()).fields();
        if (others.size() != one.fields().size()) {
          return false;
        }
        for (int i = 0; i < others.size(); i++) {
          gap = Math.max(gap, gap(one.fields().get(i), others.get(i), values));
        }
      }
    } catch (Failure failure) {
      return false;
    }
    return gap == 0
        || gap <= Passes.VISIBLE * (values.getMax() - values.getMin())
        || gap <= tolerance * Math.abs(values.getMax());
  }

  /**
   * The largest difference at places that are the same share of each site, as many as a profile
   * has.
   */
  private static double gap(
      SampledField field, SampledField other, DoubleSummaryStatistics values) {
    double gap = 0;
    for (int k = 1; k <= FieldPanels.PROFILE_INTERVALS; k++) {
      double value = valueAt(field, k);
      if (!Double.isNaN(value)) {
        values.accept(value);
        gap = Math.max(gap, Math.abs(value - valueAt(other, k)));
      }
    }
    return gap;
  }

  private static double valueAt(SampledField field, int k) {
    Shape.Box box = field.site().shape().bounds().orElseThrow();
    double[] point = new double[STRIDES.length];
    for (int d = 0; d < box.dimension(); d++) {
      point[d] = box.low().get(d) + box.length(d) * (k * STRIDES[d] % 1);
    }
    return field.at(point);
  }
}
