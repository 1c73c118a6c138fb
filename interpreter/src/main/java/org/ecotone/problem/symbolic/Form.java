package org.ecotone.problem.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * Formulas and their exact Jacobian, ready to evaluate. Their numbers become inputs of the kernels,
 * so that all points of a sweep, and all members of a family, share one compilation.
 */
public final class Form {
  private static final Cache.Kind<Shared> KERNELS = Cache.Kind.small();

  /**
   * The part that does not depend on the numbers. Entry k is ∂outputs[rows[k]]/∂inputs[columns[k]].
   */
  private record Shared(Tape values, Tape slopes, int[] rows, int[] columns, List<BitSet> reads) {}

  private final Shared shared;
  private final double[] blank;
  private final int outputs;

  /** Differentiates by the first {@code variables} inputs. */
  public Form(List<Term> formulas, List<? extends Symbol> inputs, int variables) {
    Map<Term, Term> slots = new HashMap<>();
    for (int i = 0; i < inputs.size(); i++) {
      slots.put(inputs.get(i).term(), new Slot(i).term());
    }
    List<Double> numbers = new ArrayList<>();
    Function<Term, @Nullable Term> rule =
        term -> {
          // These three stay, since the simplifier and the tape shorten formulas that hold them.
          if (term instanceof Term.Const c && !c.is(0) && !c.is(1) && !c.is(2)) {
            return slots.computeIfAbsent(
                c,
                unused -> {
                  numbers.add(c.value());
                  return new Slot(inputs.size() + numbers.size() - 1).term();
                });
          }
          return term instanceof Term.Var
              ? requireNonNull(slots.get(term), "a symbol is no input")
              : null;
        };
    List<Term> pattern = new ArrayList<>();
    for (Term formula : formulas) {
      pattern.add(formula.rewrite(rule));
    }
    shared = Request.cached(KERNELS, List.of(pattern, variables), () -> share(pattern, variables));
    outputs = formulas.size();
    blank = new double[inputs.size() + numbers.size()];
    for (int i = 0; i < numbers.size(); i++) {
      blank[inputs.size() + i] = numbers.get(i);
    }
  }

  private static Shared share(List<Term> pattern, int variables) {
    List<Term> slopes = new ArrayList<>();
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    for (int row = 0; row < pattern.size(); row++) {
      for (Symbol symbol : pattern.get(row).symbols()) {
        int column = ((Slot) symbol).index();
        Term slope = column < variables ? Calculus.derivative(pattern.get(row), symbol) : Term.ZERO;
        if (!slope.isZero()) {
          slopes.add(slope);
          rows.add(row);
          columns.add(column);
        }
      }
    }
    return new Shared(
        new Tape(pattern),
        new Tape(slopes),
        rows.build().toArray(),
        columns.build().toArray(),
        slopes.stream().map(Form::reads).toList());
  }

  private static BitSet reads(Term term) {
    BitSet inputs = new BitSet();
    term.symbols().forEach(symbol -> inputs.set(((Slot) symbol).index()));
    return inputs;
  }

  /** A fresh input array: zeros for the caller to fill in, then the formulas' numbers. */
  public double[] input() {
    return blank.clone();
  }

  /** A fresh means of evaluating it at many points at once. */
  public Strips strips() {
    return new Strips(shared.values(), shared.slopes(), blank);
  }

  public int outputs() {
    return outputs;
  }

  public Kernel values() {
    return shared.values();
  }

  /** Gives the Jacobian's entries that are not identically zero. */
  public Kernel slopes() {
    return shared.slopes();
  }

  public int entries() {
    return shared.rows().length;
  }

  public int row(int entry) {
    return shared.rows()[entry];
  }

  public int column(int entry) {
    return shared.columns()[entry];
  }

  /** Whether an entry of the Jacobian depends on any input from {@code from} up to {@code to}. */
  public boolean reads(int entry, int from, int to) {
    int first = shared.reads().get(entry).nextSetBit(from);
    return first >= 0 && first < to;
  }
}
