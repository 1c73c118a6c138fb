package org.ecotone.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.ecotone.compile.Compiler;
import org.ecotone.eval.Context;
import org.ecotone.eval.Density;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.PerScenario;
import org.ecotone.eval.Questions;
import org.ecotone.eval.Rounding;
import org.ecotone.eval.Scenario;
import org.ecotone.eval.Value;
import org.ecotone.eval.Value.Num;
import org.ecotone.model.Builtin;
import org.ecotone.run.Control;
import org.ecotone.solve.Solver;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a question, at one working accuracy. It sends each builtin to the class that
 * answers it.
 */
public final class Answers implements Questions {
  private final Workspace workspace;
  private final Rounding rounding;
  private final Remarks remarks;
  private final Evaluator evaluator;
  private final PerScenario<Compiler> compilers;
  private Observed observed = new Observed();
  private double accuracy;
  private long solves;
  private @Nullable Supplier<RuntimeException> refusal;

  /** {@code accuracy} is the error to aim for, relative to each quantity's own scale. */
  public Answers(Workspace workspace, double accuracy, Rounding rounding, Remarks remarks) {
    this.workspace = workspace;
    this.accuracy = accuracy;
    this.rounding = rounding;
    this.remarks = remarks;
    evaluator = new Evaluator(workspace.model(), this, rounding, workspace.solver().control());
    compilers = new PerScenario<>(scenario -> new Compiler(evaluator, scenario));
  }

  public Evaluator evaluator() {
    return evaluator;
  }

  public Compiler compiler(Scenario scenario) {
    return compilers.of(scenario);
  }

  public Remarks remarks() {
    return remarks;
  }

  double accuracy() {
    return accuracy;
  }

  /** The solver; asking for it is what marks a question as costly. */
  Solver solver() {
    if (refusal != null) {
      throw refusal.get();
    }
    solves++;
    return workspace.solver();
  }

  /** Makes anything that would solve the model throw instead. */
  public void refuseToSolve(Supplier<RuntimeException> exception) {
    refusal = exception;
  }

  public long solves() {
    return solves;
  }

  Control control() {
    return workspace.solver().control();
  }

  Observed observed() {
    return observed;
  }

  /** Does part of the work, and notes in {@code notes} what it observes. */
  <T> T observing(Observed notes, Supplier<T> work) {
    Observed before = observed;
    observed = notes;
    try {
      return work.get();
    } finally {
      observed = before;
    }
  }

  /** Does part of the work at another accuracy. */
  <T> T at(double other, Supplier<T> work) {
    double before = accuracy;
    accuracy = other;
    try {
      return work.get();
    } finally {
      accuracy = before;
    }
  }

  /** The value of an expression with no formula left in it. */
  public Value value(Expr expr, Context context) {
    return evaluator.operands().constant(evaluator.evaluate(expr, context), context, expr.span());
  }

  @Override
  public Value ask(Builtin question, Expr.Call call, Context context) {
    Context asking = context.asking();
    return switch (question) {
      case MEAN, TOTAL, PEAK, LOWEST -> new Aggregates(this).ask(question, call, context);
      case AREA, PERIMETER ->
          new Aggregates(this).measure(question, call.arguments().get(0), context);
      case INTAKE, FLYING ->
          new Aggregates(this).foraging(question, call.arguments().get(0), asking);
      case INVASION -> new Invasions(this).rate(call.arguments(), asking);
      case SENSITIVITY -> Sensitivity.of(this, call, context);
      case DERIVATIVE -> new Searches(this).derivative(call, asking);
      case ROOT, ROOTS, CRITICAL, MINIMUM, MAXIMUM, ARGMIN, ARGMAX ->
          new Searches(this).ask(question, call, asking);
      case FOLDS, HOPFS, BRANCH_POINTS -> new Bifurcations(this).ask(question, call, asking);
      case PERMANENT -> new Community(this, asking.scenario()).permanence().answer();
      default -> new LongRun(this).ask(question, call, asking);
    };
  }

  @Override
  public Num at(Density density) {
    return new Aggregates(this).point(density);
  }

  @Override
  public Value read(Builtin reader, List<String> arguments, Span span) {
    return workspace.data().read(reader, arguments, span, message -> remarks.warn(span, message));
  }

  /**
   * The first task runs alone: it shows whether the rest are worth spreading, and solves what they
   * all share.
   */
  @Override
  public List<Value> map(int count, BiFunction<Evaluator, Integer, Value> task) {
    List<Value> results = new ArrayList<>();
    long before = solves;
    for (int i = 0; i < count; i++) {
      if (solves > before && count - i > 1 && control().canSpread()) {
        int done = i;
        results.addAll(spread(count - done, (own, k) -> task.apply(own.evaluator, done + k)));
        break;
      }
      // Only the first is observed, since which of the others this pass sees depends on the
      // threads.
      int index = i;
      results.add(
          observing(i == 0 ? observed : new Observed(), () -> task.apply(evaluator, index)));
    }
    return results;
  }

  /** Runs tasks side by side, each thread with a pass of its own. */
  public <T> List<T> spread(int count, BiFunction<Answers, Integer, T> task) {
    Map<Thread, Answers> passes = new ConcurrentHashMap<>(Map.of(Thread.currentThread(), this));
    double wanted = accuracy;
    List<T> results =
        observing(
            new Observed(),
            () ->
                control()
                    .map(
                        count,
                        i ->
                            task.apply(
                                passes.computeIfAbsent(
                                    Thread.currentThread(),
                                    thread -> new Answers(workspace, wanted, rounding, remarks)),
                                i)));
    solves = passes.values().stream().mapToLong(Answers::solves).sum();
    return results;
  }
}
