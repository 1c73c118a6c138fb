package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ecotone.command.Session;
import org.ecotone.command.plot.Labels.Direction;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.query.TableKnots;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/** Curves of numbers along one loop. */
public final class CurvePlot {
  /** The first intervals of a curve whose points cost little: a few pixels each. */
  private static final int CHEAP_INTERVALS = 240;

  /** Those of a curve whose every point solves the model. Bends then get more. */
  private static final int COSTLY_INTERVALS = 24;

  /** Those of a lone curve through data, which is expected to be smooth. */
  private static final int TRACE_INTERVALS = 16;

  /** About how many points a curve takes, for the progress line. */
  private static final long USUAL_POINTS = 70;

  private static final long USUAL_TRACE_POINTS = 60;

  /** Up to this many given points get a dot each; more would merge. */
  private static final int MAX_DOTS = 40;

  /** The line of zero is left out within this share of the frame, which it would crowd. */
  private static final double FRAME_GAP = 0.05;

  private final PointEvaluator points;
  private final Evaluator evaluator;
  private final Labels labels;
  private final Legend legend;

  CurvePlot(PointEvaluator points, Labels labels, Legend legend) {
    this.points = points;
    this.evaluator = points.evaluator();
    this.labels = labels;
    this.legend = legend;
  }

  /** An expression's curve as one name runs along an axis. */
  public static Polyline trace(
      Session session, Expr expr, Expr.Name variable, Scale axis, Context context) {
    PointEvaluator points = new PointEvaluator(session);
    try (Meter meter = Request.meter(USUAL_TRACE_POINTS)) {
      UnaryOperator<double[]> values =
          xs ->
              points.values(
                  expr,
                  contexts(points.evaluator(), variable, xs, context),
                  PointEvaluator.Use.LINEAR,
                  meter);
      Polyline line = AdaptiveSampling.trace(axis, false, TRACE_INTERVALS, values);
      points.warn(expr.span());
      return line;
    }
  }

  private static List<Context> contexts(
      Evaluator evaluator, Expr.Name variable, double[] xs, Context outer) {
    return Arrays.stream(xs)
        .mapToObj(x -> evaluator.bind(variable, Value.Num.exact(x), outer))
        .toList();
  }

  Panel panel(List<Series> series, Loop loop) {
    List<Layer> layers = new ArrayList<>();
    List<Scale> axes = new ArrayList<>();
    try (Meter meter = Request.meter(USUAL_POINTS * series.size())) {
      for (int i = 0; i < series.size(); i++) {
        Series one = series.get(i);
        double[] given = Sweeps.givenPoints(evaluator, loop, one.context());
        axes.add(labels.along(Direction.X, loop, extent(loop, given, one.context())));
        Polyline line = line(one, loop, given, axes.get(i), meter);
        layers.add(line.curve(series.size() > 1 ? legend.label(one) : "", i));
        if (given.length > 0 && given.length <= MAX_DOTS && loop.points() == null) {
          layers.add(new Figure.Dots("", i, "", line.x(), line.y()));
        }
      }
    }
    Scale across = axes.stream().reduce(CurvePlot::hull).orElseThrow();
    Scale up = labels.around(layers, legend.quantity(series.get(0)));
    if (!up.log() && up.share(0) > FRAME_GAP && up.share(0) < 1 - FRAME_GAP) {
      layers.add(
          0,
          new Figure.Curve(
              "",
              Colours.NEUTRAL,
              true,
              new double[] {across.low(), across.high()},
              new double[2]));
    }
    return new Panel("", across, up, false, layers);
  }

  private Range extent(Loop loop, double[] given, Context context) {
    return loop.to() == null
        ? new Range(
            Arrays.stream(given).min().orElse(0),
            Scale.around("", Arrays.stream(given), false, false).high())
        : evaluator.loops().range(loop, context);
  }

  private static Scale hull(Scale one, Scale other) {
    return new Scale(
        other.label(),
        Math.min(other.low(), one.low()),
        Math.max(other.high(), one.high()),
        other.log());
  }

  private Polyline line(Series series, Loop loop, double[] given, Scale axis, Meter meter) {
    boolean log = labels.isLog(Direction.Y);
    UnaryOperator<double[]> values =
        xs ->
            points.values(
                series.expr(),
                contexts(evaluator, loop.variable(), xs, series.context()),
                log ? PointEvaluator.Use.LOGARITHMIC : PointEvaluator.Use.LINEAR,
                meter);
    if (given.length > 0) {
      return new Polyline(given, values.apply(given));
    }
    // Along time or place, one solution serves all the points.
    boolean cheap = points.isCheap() || evaluator.model().axis(loop.variable().id()).isPresent();
    if (!cheap) {
      return AdaptiveSampling.trace(axis, log, COSTLY_INTERVALS, values);
    }
    Range range = new Range(axis.low(), axis.high());
    double[] knots =
        TableKnots.of(evaluator, series.expr(), loop.variable(), range, series.context());
    return AdaptiveSampling.trace(axis, log, CHEAP_INTERVALS, knots, values);
  }
}
