package org.ecotone.command.plot;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Uses;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Gridded;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.query.Workspace;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Statement;

/** The map files that a model and one of its commands name. */
final class ModelMaps {
  private static final Set<Builtin> READERS =
      Set.of(Builtin.RASTER, Builtin.OUTLINE, Builtin.GEOJSON);

  private final Workspace workspace;
  private final List<Expr.Call> calls;

  ModelMaps(Workspace workspace, Command command) {
    this.workspace = workspace;
    List<Expr> roots =
        Stream.<Statement>concat(workspace.model().declarations().stream(), Stream.of(command))
            .flatMap(statement -> Uses.expressions(statement).stream())
            .toList();
    calls =
        Uses.flattened(roots).stream()
            .filter(Expr.Call.class::isInstance)
            .map(Expr.Call.class::cast)
            .filter(call -> builtin(call).filter(READERS::contains).isPresent())
            .toList();
  }

  private Optional<Builtin> builtin(Expr.Call call) {
    return Builtin.named(call.callee().id())
        .filter(
            unused ->
                Stream.of(Declaration.Role.values())
                    .allMatch(role -> workspace.model().callable(role, call.callee()).isEmpty()));
  }

  /** Empty if there are no map files. */
  Optional<Frame> frame() {
    return calls.isEmpty() ? Optional.empty() : Optional.of(workspace.data().frame());
  }

  /** The grids in some terms, and then those that are named with nothing but literals. */
  List<Raster> grids(Stream<Term> terms, Evaluator evaluator, Context context) {
    Stream<Term> named =
        calls.stream()
            .filter(call -> builtin(call).orElseThrow() == Builtin.RASTER && isLiteral(call))
            .map(call -> evaluator.term(call, context.everywhere()));
    return Stream.concat(terms, named)
        .flatMap(term -> Cellwise.unwrap(term).symbols().stream())
        .filter(Gridded.class::isInstance)
        .flatMap(grid -> ((Gridded) grid).rasters().stream())
        .distinct()
        .toList();
  }

  private static boolean isLiteral(Expr.Call call) {
    return Uses.flattened(call.arguments()).stream().noneMatch(Expr.Name.class::isInstance);
  }
}
