package org.ecotone.trust;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.ecotone.eval.Value;
import org.ecotone.query.Workspace;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.solve.Solver;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;

/** Puts a trial's questions to the product. It is the only class here that runs any of it. */
final class Examiner {
  /** What came of one question. The reply is the answer with its error, or the refusal. */
  record Result(Trial trial, Question question, Outcome outcome, String reply, double seconds) {}

  private final Trial trial;
  private final double limit;
  private Control control = new Control(1);
  private Solver solver = new Solver(control);

  private Examiner(Trial trial, double limit) {
    this.trial = trial;
    this.limit = limit;
  }

  /** The questions share what has been solved, as those of one file do. Each has the time limit. */
  static List<Result> examine(Trial trial, double limit) {
    return trial.questions().stream().map(new Examiner(trial, limit)::ask).toList();
  }

  private Result ask(Question question) {
    long start = System.nanoTime();
    Source source = Source.of("<question>", question.text(), null);
    Solver current = solver;
    FutureTask<Value> work = new FutureTask<>(() -> evaluate(source, current));
    // On a thread of its own, so that a loop which never looks at the control cannot hang the run.
    Thread thread = new Thread(null, work, "standing-check", 256L << 20);
    thread.setDaemon(true);
    thread.start();
    Outcome outcome = Outcome.REFUSED;
    String reply;
    try {
      Value answer = work.get((long) (limit * 1e3), TimeUnit.MILLISECONDS);
      outcome = Outcome.of(question, answer, trial.tolerance());
      reply = describe(answer);
    } catch (ExecutionException e) {
      reply = refusal(e.getCause(), source);
    } catch (TimeoutException e) {
      reply = "No answer within " + Draw.literal(limit) + " s.";
      control.stop(reply);
      control = new Control(1);
      solver = new Solver(control);
    } catch (InterruptedException e) {
      control.stop("The check was interrupted.");
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
    return new Result(trial, question, outcome, reply, (System.nanoTime() - start) / 1e9);
  }

  private Value evaluate(Source question, Solver current) throws Program.Rejected {
    Program program =
        Program.load(Source.of("<model>", trial.model(), null), null, name -> Optional.empty());
    List<Command> commands = program.questions(question);
    Command.Show show = (Command.Show) commands.get(0);
    Session session =
        new Session(
            new Workspace(program.model(), current, name -> Optional.empty()), warning -> {});
    session.setTolerance(trial.tolerance(), null);
    session.prepare(commands);
    return session.answer(show.items().get(0), show.modifiers());
  }

  private static String refusal(Throwable thrown, Source question) {
    Diagnostic diagnostic =
        thrown instanceof Program.Rejected rejected
            ? rejected.errors().get(0)
            : Failure.of(thrown).diagnostic(new Span(question, 0, 0));
    return diagnostic.render().lines().findFirst().orElse("");
  }

  private static String describe(Value answer) {
    if (answer instanceof Value.Num number) {
      return Draw.literal(number.value()) + String.format(Locale.ROOT, " +- %.1e", number.error());
    }
    if (answer instanceof Value.Items list) {
      return list.items().stream().map(Examiner::describe).toList().toString();
    }
    return answer instanceof Value.Truth truth ? String.valueOf(truth.value()) : answer.toString();
  }
}
