package org.ecotone.session;

import org.ecotone.query.Accuracy;
import org.ecotone.query.Answers;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Command;
import java.util.function.Consumer;
import org.ecotone.eval.Context;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.run.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.run.Failure;
import java.util.List;
import org.ecotone.syntax.Modifier;
import org.jspecify.annotations.Nullable;
import org.ecotone.query.Remarks;
import org.ecotone.eval.Rounding;
import org.ecotone.syntax.Span;
import org.ecotone.eval.Value;
import org.ecotone.query.Workspace;
import org.ecotone.eval.Value.Num;

/** A model with the settings that commands have made so far. It prints nothing. */
public final class Session {
  private final Workspace workspace;
  private final Consumer<Diagnostic> warnings;
  private Context context = Context.DEFAULT;
  private double tolerance = Accuracy.DEFAULT_TOLERANCE;

  public Session(Workspace workspace, Consumer<Diagnostic> warnings) {
    this.workspace = workspace;
    this.warnings = warnings;
  }

  public Workspace workspace() {
    return workspace;
  }

  /** The parameters that have been set. */
  public Context context() {
    return context;
  }

  public double tolerance() {
    return tolerance;
  }

  public void setTolerance(double value, @Nullable Span span) {
    if (!(value >= Accuracy.TIGHTEST && value <= Accuracy.LOOSEST)) {
      throw Failure.invalid(span, "The tolerance is " + Digits.brief(value) + ", but must be between " + Digits.brief(Accuracy.TIGHTEST) + " and " + Digits.brief(Accuracy.LOOSEST) + ".", "");
    }
    tolerance = value;
  }

  public void run(Command.Tolerance command) {
    setTolerance(pass().evaluator().number(command.value(), context).value(), command.value().span());
  }

  /** A value that is itself an answer is found more exactly than usual, since later answers inherit its error. */
  public void run(Command.Assign command) {
    double tight = Math.max(Accuracy.TIGHTEST, tolerance / 300);
    Context next = context;
    for (Binding binding : command.bindings()) {
      Expr expr = Expr.modified(binding.value(), command.modifiers());
      Accuracy.Result result = Accuracy.pursue(workspace, tight, answers -> answers.value(expr, context), value -> Accuracy.excess(value, tight));
      report(result.remarks());
      if (result.value() instanceof Num number && !Double.isFinite(number.error())) {
        throw Accuracy.shortfall(number, tolerance, result.remarks()).at(expr.span());
      }
      next = pass().evaluator().bind(binding.name(), result.value(), next);
    }
    context = next;
  }

  public void set(Expr.Name parameter, Value value) {
    context = pass().evaluator().bind(parameter, value, context);
  }

  /** For work whose own errors do not matter, such as the ends of a sweep. */
  public Answers pass() {
    return new Answers(workspace, tolerance / 2, new Rounding(false), new Remarks());
  }

  /** The value of an expression, within the tolerance. */
  public Value answer(Expr expr, List<Modifier> modifiers) {
    return answer(Expr.modified(expr, modifiers), context);
  }

  public Value answer(Expr expr, Context where) {
    try {
      Accuracy.Result result = Accuracy.answer(workspace, tolerance, answers -> answers.value(expr, where));
      report(result.remarks());
      if (result.value() instanceof Value.Truth truth && !truth.sure()) {
        warn(Diagnostic.warning(expr.span(), "The two sides differ by less than their errors, so rounding decided this.", ""));
      }
      return result.value();
    } catch (Failure failure) {
      throw failure.at(expr.span());
    }
  }

  void report(Remarks remarks) {
    remarks.warnings().forEach(this::warn);
  }

  synchronized void warn(Diagnostic warning) {
    warnings.accept(warning);
  }
}
