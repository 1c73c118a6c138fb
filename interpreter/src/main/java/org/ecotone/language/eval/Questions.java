package org.ecotone.language.eval;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.ecotone.language.model.Builtin;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** What the evaluator leaves to the layer that solves. */
public interface Questions {
  /** Answers a call of an aggregate, a search or another question. */
  Value ask(Expr.Call call, Context context);

  /** The value of a density whose coordinates are all bound. */
  Value.Num at(Density density);

  /** Reads a data file, or a shape from one. */
  Value read(Builtin reader, List<Value> arguments, Span span);

  /** The columns that lose the same rows in a table, which {@code target} gave. */
  Set<String> alignedColumns(Value.Table table, Expr target);

  void warn(Span span, String message);

  /**
   * Evaluates several independent things, perhaps side by side. Each task gets an evaluator that is
   * its own.
   */
  List<Value> map(int count, BiFunction<Evaluator, Integer, Value> task);
}
