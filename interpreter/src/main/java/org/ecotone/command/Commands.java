package org.ecotone.command;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.command.plot.PlotCommand;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Modifier;

/** Sends each command to the class that runs it. */
public final class Commands {
  private Commands() {}

  /** Hands over each result as soon as it is known. */
  public static void run(Session session, Command command, Consumer<Outcome> results) {
    session.prepare(List.of(command));
    // An expression, so that a forgotten verb does not compile.
    Runnable work =
        switch (command.verb()) {
          case SHOW -> () -> ShowCommand.run(session, (Command.Show) command, results);
          case SET -> () -> session.run((Command.Assign) command);
          case TOLERANCE -> () -> session.run((Command.Tolerance) command);
          case EXPECT -> () -> results.accept(ExpectCommand.run(session, (Command.Expect) command));
          case TABLE -> () -> results.accept(new TableCommand(session, (Command.Sweep) command));
          case PLOT ->
              () -> results.accept(plotted(new PlotCommand(session, (Command.Sweep) command)));
          case BIFURCATION ->
              () -> results.accept(new BifurcationCommand(session, (Command.Sweep) command).run());
          case COMMUNITY ->
              () -> results.accept(CommunityCommand.run(session, (Command.Community) command));
          case FIT -> () -> FitCommand.run(session, (Command.Fit) command, results);
        };
    try {
      work.run();
    } catch (Failure failure) {
      failure.warnings().forEach(session::warn);
      throw failure;
    }
  }

  private static Outcome plotted(PlotCommand plot) {
    return plot.grid()
        .<Outcome>map(Outcome.Mapped::new)
        .orElseGet(() -> new Outcome.Drawn(plot.figure()));
  }

  /** The name of the file that a command's {@code to} gives. */
  public static Optional<String> target(Session session, Command command) {
    Expr target = command.target();
    if (target == null) {
      return Optional.empty();
    }
    session.prepare(List.of(command));
    Evaluator evaluator = session.pass().evaluator();
    // The modifiers of a fit bind lists row by row, so they cannot be part of one name.
    List<Modifier> modifiers = command instanceof Command.Fit ? List.of() : command.modifiers();
    return Optional.of(evaluator.text(target, evaluator.modified(modifiers, session.context())));
  }
}
