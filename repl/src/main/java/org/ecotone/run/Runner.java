package org.ecotone.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ecotone.api.Command;
import org.ecotone.api.Diagnostic;
import org.ecotone.api.Diagram;
import org.ecotone.api.EcotoneException;
import org.ecotone.api.Expectation;
import org.ecotone.api.Figure;
import org.ecotone.api.Fit;
import org.ecotone.api.Grid;
import org.ecotone.api.NamedAnswer;
import org.ecotone.api.Place;
import org.ecotone.api.Result;
import org.ecotone.api.Session;
import org.ecotone.api.Table;
import org.ecotone.output.Progress;
import org.ecotone.output.Refusal;

/** Runs commands in order, presents their results, and keeps count of how they went. */
public final class Runner {
  private final Surroundings around;
  private int passed;
  private int failed;
  private boolean answered;
  private Exit exit = Exit.DONE;

  public Runner(Surroundings around) {
    this.around = around;
  }

  public Exit exit() {
    return exit;
  }

  /** Whether a mistake or a limit cut the run short, or errors are all that it gave. */
  public boolean isSpoilt() {
    return exit == Exit.INVALID || (exit == Exit.NO_ANSWER && !answered);
  }

  public void fail(Exit how) {
    exit = exit.or(how);
  }

  public void summarise() {
    if (passed + failed > 0) {
      around.printer().summary(passed, failed);
    }
  }

  /** The same for commands that were typed, whose tables are computed on this machine. */
  public void run(Session session, List<Command> commands) {
    run(session, commands, "");
  }

  /** Runs a model's commands until one fails in a way that would make the rest meaningless. */
  public void run(Sources.Found model, Session session, List<Command> commands) {
    run(session, commands, model.address());
  }

  private void run(Session session, List<Command> commands, String address) {
    session.prepare(commands);
    for (int i = 0; i < commands.size(); i++) {
      Command command = commands.get(i);
      Exit outcome = attempt(session, address, i, command);
      fail(outcome);
      failed += outcome != Exit.DONE && command.kind() == Command.Kind.EXPECT ? 1 : 0;
      answered |=
          outcome == Exit.DONE
              && command.kind() != Command.Kind.SET
              && command.kind() != Command.Kind.TOLERANCE;
      if (outcome == Exit.INVALID
          || (outcome != Exit.DONE
              && (changesLaterAnswers(command) || command.kind() == Command.Kind.EXPRESSION))) {
        return;
      }
    }
  }

  private Exit attempt(Session session, String address, int position, Command command) {
    try (Progress progress = new Progress(around.streams(), around.monitor())) {
      around.printer().begin(command);
      return execute(new Task(around, session, address, position, command, progress));
    } catch (EcotoneException failure) {
      failure.diagnostics().forEach(error -> report(error, command));
      new Faults(around.streams(), around.options().has("--debug")).trace(failure.getCause());
      return Exit.of(failure);
    } catch (Refusal refusal) {
      report(refusal.diagnostic(command.place()), command);
      return Exit.INVALID;
    }
  }

  private void report(Diagnostic error, Command command) {
    Place place = error.place().orElse(command.place());
    around.streams().report(place.diagnostic(error.severity(), error.message(), error.hint()));
    if (!command.place().contains(place)) {
      around.streams().message("  asked at " + command.place());
    }
  }

  static boolean changesLaterAnswers(Command command) {
    return switch (command.kind()) {
      case SET, TOLERANCE, FIT -> true;
      case SHOW, EXPRESSION, EXPECT, TABLE, PLOT, BIFURCATION, COMMUNITY -> false;
    };
  }

  private Exit execute(Task task) {
    // A file that cannot be written is refused before any work is done for it.
    Optional<Path> file =
        switch (task.command().kind()) {
          case PLOT -> task.plotTarget();
          case FIT -> task.target("svg", "png");
          case BIFURCATION -> task.target("svg", "png", "csv");
          case SHOW, EXPRESSION, SET, TOLERANCE, EXPECT, TABLE, COMMUNITY -> Optional.empty();
        };
    List<Table> tables = new ArrayList<>();
    task.session()
        .run(
            task.command(),
            result -> {
              if (result instanceof Table table) {
                tables.add(table);
              } else {
                present(result, task, file);
              }
            });
    return tables.stream()
        .map(table -> new TableWriter(task, table).run())
        .reduce(Exit.DONE, Exit::or);
  }

  private void present(Result result, Task task, Optional<Path> file) {
    if (result instanceof NamedAnswer named) {
      task.print(
          printer ->
              printer.value(
                  named.name(), named.answer(), task.command().kind() == Command.Kind.SHOW));
    } else if (result instanceof Expectation expectation) {
      task.print(printer -> printer.verdict(task.command(), expectation));
      passed += expectation.passed() ? 1 : 0;
      failed += expectation.passed() ? 0 : 1;
      fail(expectation.passed() ? Exit.DONE : Exit.EXPECTATION_FAILED);
    } else if (result instanceof Figure figure) {
      task.present(figure, file);
    } else if (result instanceof Grid grid) {
      task.present(grid, file);
    } else if (result instanceof Diagram diagram) {
      task.present(diagram, file);
    } else if (result instanceof Fit fit) {
      task.present(fit);
    } else {
      task.print(printer -> printer.note(result.toString()));
    }
  }
}
