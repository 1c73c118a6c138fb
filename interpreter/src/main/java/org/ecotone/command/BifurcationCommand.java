package org.ecotone.command;

import java.util.List;
import java.util.Optional;
import org.ecotone.figure.Figure;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;

/** Runs a {@code bifurcation}: chooses the diagram by the number of ranges. */
final class BifurcationCommand {
  /** A diagram as a panel and as a table, and why it may be incomplete. */
  record Result(
      Figure.Panel panel,
      List<Outcome.Located> points,
      List<String> header,
      List<List<Optional<Shown>>> rows,
      List<Failure> missing) {}

  private final DiagramRequest request;

  BifurcationCommand(Session session, Command.Sweep sweep) {
    request = DiagramRequest.of(session, sweep);
  }

  Outcome.Diagram run() {
    Session session = request.session();
    Span span = request.sweep().span();
    List<Loop> loops = request.sweep().loops();
    if (loops.isEmpty() || loops.size() > 2 || loops.stream().anyMatch(loop -> loop.to() == null)) {
      throw Failure.invalid(
          span,
          "`bifurcation` takes one range or two.",
          "For example: bifurcation mean(u) for L in 1..10");
    }
    Result result =
        loops.size() == 1
            ? OneParameterDiagram.draw(request, loops.get(0))
            : TwoParameterDiagram.draw(request, loops.get(0), loops.get(1));
    session.report(request.query().remarks());
    if (!result.missing().isEmpty()) {
      session.warn(
          Diagnostic.warning(
              span, "This diagram is incomplete.", result.missing().get(0).sentence()));
    }
    return new Outcome.Diagram(
        result.points(),
        ListedRows.of(result.header(), result.rows(), session.tolerance()),
        new Figure(request.labels().title(), List.of(result.panel())));
  }
}
