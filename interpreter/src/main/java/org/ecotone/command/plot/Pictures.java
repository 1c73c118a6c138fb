package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import org.ecotone.command.Session;
import org.ecotone.command.plot.PlotCommand.Series;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.query.QueryContext;
import org.ecotone.query.SampledField;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Span;

/**
 * The pictures of one figure. An answer inside a formula of place loses its error there, so such a
 * figure is made again with those answers moved by their errors, and must look the same.
 */
final class Pictures {
  /** The places at which two pictures are compared: about one for each pixel of a profile. */
  private static final int SAMPLES = 400;

  /** Multiples of these, less their whole parts, fill a box evenly. */
  private static final double[] STRIDES = {Math.sqrt(2), Math.sqrt(3), Math.sqrt(5)};

  private record Made(Series series, List<SampledField> pictures) {}

  private final QueryContext query;
  private final List<Made> made = new ArrayList<>();

  private Pictures(QueryContext query) {
    this.query = query;
  }

  /** Draws at ever finer accuracies, until the errors of such answers are too small to see. */
  static <T> T drawn(Session session, Span span, Function<Pictures, T> draw) {
    for (double accuracy : Passes.accuracies(session)) {
      Rounding rounding = new Rounding(false);
      Pictures pictures = new Pictures(Passes.at(session, accuracy, rounding));
      T figure = draw.apply(pictures);
      if (!rounding.lostErrors()
          || pictures.looksLike(
              new Pictures(Passes.at(session, accuracy, new Rounding(true))),
              session.tolerance())) {
        session.report(pictures.query.remarks());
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

  /** One picture for each site that the series lies on. */
  List<SampledField> of(Series series) {
    Evaluator evaluator = evaluator();
    Context context = series.context().everywhere();
    Span span = series.expr().span();
    try {
      Value value =
          evaluator.operands().captured(evaluator.evaluate(series.expr(), context), context);
      Value.Field field =
          value instanceof Value.Field formula
              ? formula
              : new Value.Field(evaluator.operands().term(value, context, span), false);
      List<SampledField> pictures = SampledField.of(query, field, context, span);
      made.add(new Made(series, pictures));
      return pictures;
    } catch (Failure failure) {
      throw series.variant().isEmpty() ? failure.at(span) : failure.at(span).when(series.variant());
    }
  }

  private boolean looksLike(Pictures moved, double tolerance) {
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    double gap = 0;
    try {
      for (Made one : made) {
        List<SampledField> others = moved.of(one.series());
        if (others.size() != one.pictures().size()) {
          return false;
        }
        for (int i = 0; i < others.size(); i++) {
          gap = Math.max(gap, gap(one.pictures().get(i), others.get(i), values));
        }
      }
    } catch (Failure failure) {
      return false;
    }
    return gap == 0
        || gap <= Passes.VISIBLE * (values.getMax() - values.getMin())
        || gap <= tolerance * Math.abs(values.getMax());
  }

  /** The largest difference at places that are the same share of each site. */
  private static double gap(
      SampledField picture, SampledField other, DoubleSummaryStatistics values) {
    double gap = 0;
    for (int k = 1; k <= SAMPLES; k++) {
      double value = sample(picture, k);
      if (!Double.isNaN(value)) {
        values.accept(value);
        gap = Math.max(gap, Math.abs(value - sample(other, k)));
      }
    }
    return gap;
  }

  private static double sample(SampledField picture, int k) {
    Shape.Box box = picture.site().shape().bounds().orElseThrow();
    double[] point = new double[3];
    for (int d = 0; d < box.dimension(); d++) {
      point[d] = box.low().get(d) + box.length(d) * (k * STRIDES[d] % 1);
    }
    return picture.at(point);
  }
}
