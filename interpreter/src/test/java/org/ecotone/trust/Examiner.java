package org.ecotone.trust;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.ecotone.api.Answer;
import org.ecotone.api.Ecotone;
import org.ecotone.api.Monitor;

/** Puts a trial's questions to the product. It is the only class here that runs any of it. */
final class Examiner {
  /** What came of one question. The reply is the answer with its error, or the refusal. */
  record Result(Trial trial, Question question, Outcome outcome, String reply, double seconds) {}

  private final Trial trial;
  private final double limit;
  private final Ecotone model;

  private Examiner(Trial trial, double limit) {
    this.trial = trial;
    this.limit = limit;
    model = Ecotone.parse(trial.model()).withTolerance(trial.tolerance()).withThreads(1);
  }

  /** The questions share what has been solved, as those of one file do. Each has the time limit. */
  static List<Result> examine(Trial trial, double limit) {
    return trial.questions().stream().map(new Examiner(trial, limit)::ask).toList();
  }

  private Result ask(Question question) {
    long start = System.nanoTime();
    Monitor monitor = new Monitor();
    FutureTask<Answer> work =
        new FutureTask<>(() -> model.withMonitor(monitor).evaluate(question.text()));
    // On a thread of its own, so that a loop which never looks at the monitor cannot hang the run.
    Thread thread = new Thread(work, "standing-check");
    thread.setDaemon(true);
    thread.start();
    Outcome outcome = Outcome.REFUSED;
    String reply;
    try {
      Answer answer = work.get((long) (limit * 1e3), TimeUnit.MILLISECONDS);
      outcome = Outcome.of(question, answer, trial.tolerance());
      reply = describe(answer);
    } catch (ExecutionException e) {
      reply = String.valueOf(e.getCause().getMessage()).lines().findFirst().orElse("");
    } catch (TimeoutException e) {
      reply = "No answer within " + Draw.literal(limit) + " s.";
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    } finally {
      monitor.cancel();
    }
    return new Result(trial, question, outcome, reply, (System.nanoTime() - start) / 1e9);
  }

  private static String describe(Answer answer) {
    return switch (answer.kind()) {
      case NUMBER ->
          Draw.literal(answer.value()) + String.format(Locale.ROOT, " +- %.1e", answer.error());
      case LIST -> answer.items().stream().map(Examiner::describe).toList().toString();
      case TRUTH, STRING, OTHER -> answer.toString();
    };
  }
}
