package org.ecotone.api;

import java.util.List;
import org.ecotone.command.Outcome;
import org.ecotone.syntax.Span;

/** What {@code bifurcation} finds. */
public final class Diagram implements Result {
  private final List<NamedAnswer> points;
  private final Table table;
  private final Figure figure;

  Diagram(Outcome.Diagram diagram, Engine engine, Span place) {
    points =
        diagram.points().stream()
            .map(point -> new NamedAnswer(point.kind() + " at " + point.parameter(), point.value()))
            .toList();
    table = new Table(diagram.rows(), engine, place);
    figure = new Figure(diagram.figure(), engine, place);
  }

  /** The special points along one parameter, ascending. A diagram of two parameters has none. */
  public List<NamedAnswer> points() {
    return points;
  }

  /** The branches or the curves, as the command writes them to a CSV file. */
  public Table table() {
    return table;
  }

  public Figure figure() {
    return figure;
  }
}
