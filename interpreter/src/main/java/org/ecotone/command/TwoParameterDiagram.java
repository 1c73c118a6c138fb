package org.ecotone.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ecotone.command.plot.Labels;
import org.ecotone.command.plot.Loci;
import org.ecotone.command.plot.Passes;
import org.ecotone.command.plot.Sweeps;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.query.BifurcationDiagram;
import org.ecotone.query.BifurcationDiagram.Mark;
import org.ecotone.query.QueryContext;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Loop;

/**
 * Draws and lists the curves of bifurcations in the plane of two parameters. They are joined up
 * from slices, each of which is a diagram along one parameter.
 */
final class TwoParameterDiagram {
  /** About how many slices a plane takes, for the progress line. */
  private static final int USUAL_SLICES = 90;

  /** A parameter, and its axis. */
  private record Parameter(Loop loop, Scale axis) {
    String name() {
      return loop.variable().id();
    }
  }

  /** The bifurcations of one slice, why some may be missing, and whether it has any branch. */
  private record Slice(List<Mark> marks, List<Failure> failures, boolean hasBranches) {}

  private final DiagramRequest request;
  private final Meter meter;
  private final List<Failure> missing = new ArrayList<>();
  private boolean anyBranches;

  private TwoParameterDiagram(DiagramRequest request, Meter meter) {
    this.request = request;
    this.meter = meter;
  }

  static BifurcationCommand.Result draw(DiagramRequest request, Loop first, Loop second) {
    Parameter across = new Parameter(first, request.scale(Labels.Direction.X, first));
    Parameter up = new Parameter(second, request.scale(Labels.Direction.Y, second));
    try (Meter meter = Request.meter(USUAL_SLICES)) {
      return new TwoParameterDiagram(request, meter).result(across, up);
    }
  }

  private BifurcationCommand.Result result(Parameter across, Parameter up) {
    List<Loci.Locus> loci =
        Loci.of(
            across.axis(),
            up.axis(),
            values -> slices(across, up, values),
            values -> slices(up, across, values));
    if (!anyBranches) {
      throw missing.get(0);
    }
    List<Layer> layers = new ArrayList<>();
    List<List<Optional<Shown>>> rows = new ArrayList<>();
    for (Loci.Locus locus : loci) {
      layers.add(
          new Figure.Curve(
              locus.kind().toString(),
              locus.kind().position(),
              false,
              locus.points().stream().mapToDouble(point -> point.first().value()).toArray(),
              locus.points().stream().mapToDouble(point -> point.second().value()).toArray()));
      for (Loci.Point point : locus.points()) {
        rows.add(
            List.of(
                request.cell(Value.Num.exact(layers.size())),
                request.cell(new Value.Text(locus.kind().toString())),
                request.cell(point.first()),
                request.cell(point.second())));
      }
    }
    return new BifurcationCommand.Result(
        new Figure.Panel("", across.axis(), up.axis(), false, layers),
        List.of(),
        List.of("curve", "point", across.name(), up.name()),
        rows,
        missing);
  }

  private List<List<Mark>> slices(Parameter along, Parameter held, List<Double> values) {
    List<Slice> slices =
        request
            .query()
            .spread(
                values.size(),
                (own, i) -> {
                  Slice slice = checkedSlice(own, along, held, values.get(i));
                  meter.advance();
                  return slice;
                });
    for (int i = 0; i < slices.size(); i++) {
      String where = held.name() + " = " + Digits.brief(values.get(i));
      slices.get(i).failures().forEach(failure -> missing.add(failure.when(where)));
      anyBranches |= slices.get(i).hasBranches();
    }
    return slices.stream().map(Slice::marks).toList();
  }

  /**
   * A slice that runs along a curve is degenerate. Nothing is lost if all is well a pixel aside.
   */
  private Slice checkedSlice(QueryContext own, Parameter along, Parameter held, double value) {
    Slice slice = slice(own, along, held, value);
    double share = held.axis().share(value);
    double inward = held.axis().at(share + Math.copySign(Passes.VISIBLE, 0.5 - share));
    return slice.failures().isEmpty() || !slice(own, along, held, inward).failures().isEmpty()
        ? slice
        : new Slice(slice.marks(), List.of(), slice.hasBranches());
  }

  private Slice slice(QueryContext own, Parameter along, Parameter held, double value) {
    Context there = Sweeps.at(own.evaluator(), held.loop(), value, request.context());
    try {
      BifurcationDiagram diagram =
          request.withoutUncertainMarks(
              BifurcationDiagram.of(own, request.plotted(), along.loop(), there), along.axis());
      return new Slice(diagram.marks(), diagram.failures(), true);
    } catch (Failure failure) {
      // A range may start at a zero where the model has no meaning, as with a length.
      if (failure.kind() != Failure.Kind.NO_ANSWER
          && (failure.kind() != Failure.Kind.INVALID || value != 0)) {
        throw failure;
      }
      return new Slice(List.of(), List.of(failure), false);
    }
  }
}
