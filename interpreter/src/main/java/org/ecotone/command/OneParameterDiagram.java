package org.ecotone.command;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.ecotone.command.plot.Colours;
import org.ecotone.command.plot.Labels;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Value;
import org.ecotone.query.BifurcationDiagram;
import org.ecotone.query.BifurcationDiagram.Mark;
import org.ecotone.query.BifurcationDiagram.Row;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Loop;

/** Draws and lists the branches along one parameter, with their bifurcations. */
final class OneParameterDiagram {
  /** Points of a branch are good to about this; bifurcations, to the tolerance. */
  private static final int BRANCH_DIGITS = 4;

  /** Enough to tell apart the points of a branch where it turns. */
  private static final int PARAMETER_DIGITS = 10;

  /** The error of a height on a branch, which has no estimate. */
  private static final double NOT_ESTIMATED = Double.NaN;

  private final DiagramRequest request;
  private final BifurcationDiagram diagram;

  /** Of the plotted items. */
  private final List<String> names;

  private OneParameterDiagram(DiagramRequest request, BifurcationDiagram diagram) {
    this.request = request;
    this.diagram = diagram;
    names =
        request.sweep().items().stream()
            .map(item -> TableCommand.label(request.session(), item, request.context()))
            .toList();
  }

  static BifurcationCommand.Result draw(DiagramRequest request, Loop loop) {
    BifurcationDiagram diagram =
        BifurcationDiagram.of(request.query(), request.plotted(), loop, request.context());
    Scale across = request.scale(Labels.Direction.X, loop);
    List<Double> heights =
        diagram.branches().stream()
            .flatMap(List::stream)
            .flatMap(row -> row.values().stream())
            .toList();
    if (!heights.isEmpty() && heights.stream().noneMatch(Double::isFinite)) {
      throw Failure.noAnswer(
          request.plotted().get(0).span(), "This has no value on any branch.", "");
    }
    return new OneParameterDiagram(request, request.withoutUncertainMarks(diagram, across))
        .result(loop.variable().id(), across);
  }

  private BifurcationCommand.Result result(String parameter, Scale across) {
    List<Outcome.Located> points = new ArrayList<>();
    for (Mark mark : diagram.marks()) {
      warnIfInexact(mark);
      points.add(
          new Outcome.Located(
              mark.kind().toString(),
              parameter,
              new Shown(mark.parameter(), request.session().tolerance())));
    }
    List<String> header = new ArrayList<>(List.of("branch", parameter));
    header.addAll(names);
    header.addAll(List.of("stable", "point"));
    return new BifurcationCommand.Result(
        panel(across), List.copyOf(points), header, rows(), diagram.failures());
  }

  private void warnIfInexact(Mark mark) {
    if (!request.isWithinTolerance(mark.parameter())) {
      Session session = request.session();
      session.warn(
          Diagnostic.warning(
              request.sweep().span(),
              "The "
                  + mark.kind()
                  + " at "
                  + Display.trusted(mark.parameter(), session.tolerance())
                  + " is good to only ± "
                  + Digits.significant(mark.parameter().error(), 1)
                  + ".",
              ""));
    }
  }

  /** The points of each branch, and then the bifurcations. */
  private List<List<Optional<Shown>>> rows() {
    List<List<Optional<Shown>>> rows = new ArrayList<>();
    for (int b = 0; b < diagram.branches().size(); b++) {
      for (Row row : diagram.branches().get(b)) {
        rows.add(
            cells(
                request.cell(Value.Num.exact(b + 1)),
                rounded(row.parameter(), 0, PARAMETER_DIGITS),
                row.values(),
                request.cell(Value.Truth.of(row.stable())),
                Optional.empty()));
      }
    }
    for (Mark mark : diagram.marks()) {
      rows.add(
          cells(
              Optional.empty(),
              request.cell(mark.parameter()),
              mark.values(),
              Optional.empty(),
              request.cell(new Value.Text(mark.kind().toString()))));
    }
    return rows;
  }

  private static List<Optional<Shown>> cells(
      Optional<Shown> branch,
      Optional<Shown> parameter,
      List<Double> heights,
      Optional<Shown> stable,
      Optional<Shown> point) {
    List<Optional<Shown>> cells = new ArrayList<>(List.of(branch, parameter));
    heights.forEach(height -> cells.add(rounded(height, NOT_ESTIMATED, BRANCH_DIGITS)));
    cells.addAll(List.of(stable, point));
    return cells;
  }

  private static Optional<Shown> rounded(double value, double error, int digits) {
    return Double.isNaN(value)
        ? Optional.empty()
        : Optional.of(
            new Shown(
                new Value.Num(value, error, Math.abs(value)),
                number -> Digits.significant(value, digits)));
  }

  private Figure.Panel panel(Scale across) {
    List<Figure.Curve> curves = new ArrayList<>();
    for (List<Row> branch : diagram.branches()) {
      for (int item = 0; item < names.size(); item++) {
        curves.addAll(curves(branch, item));
      }
    }
    curves.sort(Comparator.comparing(Figure.Curve::dashed));
    List<Layer> layers = new ArrayList<>(curves);
    for (Mark mark : diagram.marks()) {
      for (int item = 0; item < names.size(); item++) {
        layers.add(
            new Figure.Dots(
                "",
                Colours.NEUTRAL,
                item == 0 ? mark.kind().toString() : "",
                new double[] {mark.parameter().value()},
                new double[] {mark.values().get(item)}));
      }
    }
    Scale up = request.labels().around(layers, names.size() > 1 ? "" : names.get(0));
    return new Figure.Panel("", across, up, false, layers);
  }

  /** A branch cut where its stability changes. A segment is stable if both its ends are. */
  private List<Figure.Curve> curves(List<Row> branch, int item) {
    String prefix = names.size() > 1 ? names.get(item) + ", " : "";
    List<Figure.Curve> curves = new ArrayList<>();
    IntPredicate stable = i -> branch.get(i).stable() && branch.get(i + 1).stable();
    int start = 0;
    for (int i = 1; i < branch.size(); i++) {
      if (i == branch.size() - 1 || stable.test(i) != stable.test(start)) {
        List<Row> piece = branch.subList(start, i + 1);
        curves.add(
            new Figure.Curve(
                prefix + (stable.test(start) ? "stable" : "unstable"),
                item,
                !stable.test(start),
                piece.stream().mapToDouble(Row::parameter).toArray(),
                piece.stream().mapToDouble(row -> row.values().get(item)).toArray()));
        start = i;
      }
    }
    return curves;
  }
}
