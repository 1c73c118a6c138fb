package org.ecotone.trust;

import java.io.PrintStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Asks the product about random models, and compares its answers with independent references. */
public final class StandingCheck {
  static final double DEFAULT_LIMIT = 60;

  private static final String USAGE =
      """
      Options, each as name=value:
        seed=0       the first seed
        answers=N    go on until so many questions are asked
        seeds=N      or run so many seeds; with neither, each=1
        each=N       or run the first N seeds of each kind
        kind=REGEX   keep only the kinds whose name holds a match
        threads=N    how many seeds run at once; by default one for each core
        limit=60     the seconds allowed for one question
        print=true   print the models as runnable files, and ask nothing
      """;

  private StandingCheck() {}

  /** Exits with 1 if the check fails, and with 2 after a mistake in the options. */
  public static void main(String[] arguments) throws InterruptedException {
    Map<String, String> options = new HashMap<>();
    for (String argument : arguments) {
      if (!argument.matches("(seed|answers|seeds|each|kind|threads|limit|print)=.+")) {
        System.err.print(USAGE);
        System.exit(2);
      }
      String[] parts = argument.split("=", 2);
      options.put(parts[0], parts[1]);
    }
    if (Boolean.parseBoolean(options.get("print"))) {
      trials(options::get).forEachRemaining(trial -> System.out.println(trial.script()));
    } else {
      System.exit(run(options::get, System.out).passes() ? 0 : 1);
    }
  }

  /** Prints each answer that is not covered as it comes, and then the table. */
  static Report run(UnaryOperator<String> options, PrintStream out) throws InterruptedException {
    double limit = Double.parseDouble(option(options, "limit", DEFAULT_LIMIT));
    int threads =
        Integer.parseInt(option(options, "threads", Runtime.getRuntime().availableProcessors()));
    Iterator<Trial> trials = trials(options);
    Queue<Examiner.Result> results = new ConcurrentLinkedQueue<>();
    Callable<Void> worker =
        () -> {
          for (Trial trial = next(trials); trial != null; trial = next(trials)) {
            for (Examiner.Result result : Examiner.examine(trial, limit)) {
              results.add(result);
              if (result.outcome() != Outcome.COVERED) {
                out.println(Report.describe(result));
              }
            }
          }
          return null;
        };
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      for (Future<Void> done : pool.invokeAll(Collections.nCopies(threads, worker))) {
        done.get();
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException("The check itself failed.", e.getCause());
    } finally {
      pool.shutdownNow();
    }
    Report report = new Report(List.copyOf(results));
    out.print(report.table());
    return report;
  }

  /** Trials are drawn in order, so that a run does not depend on the number of threads. */
  private static Trial next(Iterator<Trial> trials) {
    synchronized (trials) {
      return trials.hasNext() ? trials.next() : null;
    }
  }

  private static Iterator<Trial> trials(UnaryOperator<String> options) {
    long first = Long.parseLong(option(options, "seed", 0));
    Predicate<String> wanted = Pattern.compile(option(options, "kind", "")).asPredicate();
    if (Generator.KINDS.stream().map(Generator.Kind::name).noneMatch(wanted)) {
      throw new IllegalArgumentException("No kind matches " + options.apply("kind"));
    }
    LongStream seeds =
        LongStream.iterate(first, seed -> seed + 1)
            .filter(seed -> wanted.test(Generator.kind(seed).name()));
    if (options.apply("answers") != null) {
      long answers = Long.parseLong(options.apply("answers"));
      AtomicLong asked = new AtomicLong();
      return seeds
          .mapToObj(Generator::trial)
          .takeWhile(trial -> asked.getAndAdd(trial.questions().size()) < answers)
          .iterator();
    }
    if (options.apply("seeds") != null) {
      return seeds
          .limit(Long.parseLong(options.apply("seeds")))
          .mapToObj(Generator::trial)
          .iterator();
    }
    int each = Integer.parseInt(option(options, "each", 1));
    return Generator.KINDS.stream()
        .filter(kind -> wanted.test(kind.name()))
        .flatMapToLong(kind -> Generator.seeds(kind, first).limit(each))
        .sorted()
        .mapToObj(Generator::trial)
        .iterator();
  }

  private static String option(UnaryOperator<String> options, String name, Object otherwise) {
    return Objects.requireNonNullElse(options.apply(name), otherwise.toString());
  }
}
