package org.ecotone.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.ecotone.eval.Value;
import org.ecotone.output.Printer;
import org.ecotone.output.Progress;
import org.ecotone.output.Streams;
import org.ecotone.plot.Plot;
import org.ecotone.query.Answers;
import org.ecotone.query.Community;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.ecotone.session.Display;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.session.Verdict;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** Runs commands in order, and keeps count of how they went. */
public final class Runner {
  private final Streams streams;
  private final Printer printer;
  private final Options options;
  private final Optional<Farm> farm;
  private int passed;
  private int failed;
  private boolean answered;
  private Exit exit = Exit.DONE;

  public Runner(Streams streams, Printer printer, Options options, Optional<Farm> farm) {
    this.farm = farm;
    this.streams = streams;
    this.printer = printer;
    this.options = options;
  }

  public Exit exit() {
    return exit;
  }

  /** Whether a mistake or a limit cut the run short, or errors are all that it gave. */
  boolean isSpoilt() {
    return exit == Exit.INVALID || (exit == Exit.NO_ANSWER && !answered);
  }

  public void fail(Exit how) {
    exit = exit.or(how);
  }

  public void summarise() {
    if (passed + failed > 0) {
      printer.summary(passed, failed);
    }
  }

  /** Runs commands until one fails in a way that would make the rest meaningless. */
  public void run(Program program, Session session, List<Command> commands) {
    // Files that only a later command reads are inputs from the start.
    session.prepare(commands);
    for (Command command : commands) {
      Control control = session.workspace().solver().control();
      try (Progress progress = new Progress(streams, control::progress)) {
        session.begin(command);
        printer.begin(command);
        execute(command, new Task(program, session, streams, printer, options, progress));
        answered |= !(command instanceof Command.Assign || command instanceof Command.Tolerance);
      } catch (RuntimeException | StackOverflowError | OutOfMemoryError thrown) {
        Failure failure = Failure.of(thrown);
        Diagnostic error = failure.diagnostic(command.span());
        streams.report(error);
        if (!command.span().holds(error.span())) {
          streams.message("  asked at " + command.span().place());
        }
        fail(Exit.of(failure));
        failed += command instanceof Command.Expect ? 1 : 0;
        if (failure.kind() != Failure.Kind.NO_ANSWER
            || changesLaterAnswers(command)
            || (command instanceof Command.Show show && show.bare())) {
          return;
        }
      }
    }
  }

  static boolean changesLaterAnswers(Command command) {
    return command instanceof Command.Assign
        || command instanceof Command.Fit
        || command instanceof Command.Tolerance;
  }

  private void execute(Command command, Task task) {
    Session session = task.session();
    if (command instanceof Command.Show show) {
      String modifiers =
          show.span()
              .source()
              .text()
              .substring(show.items().get(show.items().size() - 1).span().end(), show.span().end());
      String suffix =
          show.modifiers().isEmpty()
              ? ""
              : " "
                  + new Span(
                          show.span().source(),
                          show.span().end() - modifiers.length() + modifiers.indexOf("with"),
                          show.span().end())
                      .excerpt();
      for (Expr item : show.items()) {
        Value value = session.answer(item, show.modifiers());
        task.progress()
            .aside(
                () ->
                    printer.value(
                        item.span().excerpt() + suffix, value, session.tolerance(), !show.bare()));
      }
    } else if (command instanceof Command.Assign assign) {
      session.run(assign);
    } else if (command instanceof Command.Tolerance tolerance) {
      session.run(tolerance);
    } else if (command instanceof Command.Expect expect) {
      Verdict verdict = Verdict.of(session, expect);
      task.progress().aside(() -> printer.verdict(expect, verdict, session.tolerance()));
      passed += verdict.passed() ? 1 : 0;
      failed += verdict.passed() ? 0 : 1;
      fail(verdict.passed() ? Exit.DONE : Exit.EXPECTATION_FAILED);
    } else if (command instanceof Command.Sweep sweep && sweep.product() == Command.Product.TABLE) {
      new TableCommand(task, sweep).run(farm);
    } else if (command instanceof Command.Sweep sweep && sweep.product() == Command.Product.PLOT) {
      Optional<Path> file = task.target(sweep.target(), sweep.modifiers(), List.of("svg", "png"));
      task.present(new Plot(session, sweep).figure(), file);
    } else if (command instanceof Command.Sweep sweep) {
      new BifurcationCommand(task, sweep).run();
    } else if (command instanceof Command.Community community) {
      Answers answers = session.pass();
      String survey =
          new Community(
                  answers,
                  answers.evaluator().modified(community.modifiers(), session.context()).scenario())
              .survey(value -> Display.trusted(value, Math.max(1e-3, session.tolerance())));
      task.progress().aside(() -> printer.note(survey));
    } else {
      FitCommand.run(task, (Command.Fit) command);
    }
  }
}
