package org.ecotone.problem.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/**
 * An immutable formula, simplified as it is built. Zero times anything is zero, so that an absent
 * quantity takes its terms with it even where their other factors are singular.
 */
@SuppressWarnings(
    "ClassInitializationDeadlock") // Only Term makes a Const, so it is always loaded first.
public sealed interface Term {
  Term ZERO = new Const(0);
  Term ONE = new Const(1);

  /** A number. */
  record Const(double value) implements Term {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Const that && Double.compare(value, that.value) == 0;
    }

    @Override
    public int hashCode() {
      return Double.hashCode(value);
    }
  }

  /** A symbol. */
  record Var(Symbol symbol) implements Term {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Var that && symbol.equals(that.symbol);
    }

    @Override
    public int hashCode() {
      return symbol.hashCode();
    }
  }

  /** An operation on other terms. It keeps its hash, because terms are keys of caches. */
  final class Node implements Term {
    /** Shared parts count each time, since most walks over a term visit them each time. */
    private static final int MAX_SIZE = 2_000_000;

    private final Op op;
    private final List<Term> args;
    private final int hash;
    private final int size;
    private final @Nullable Tabulation table;
    private final boolean readsTable;

    Node(Op op, List<Term> args) {
      this(op, args, null);
    }

    Node(Op op, List<Term> args, @Nullable Tabulation table) {
      this.op = op;
      this.args = args;
      this.table = table;
      int code = table == null ? op.hashCode() : table.hashCode();
      int count = 1;
      boolean reads = table != null;
      for (Term arg : args) {
        reads |= arg instanceof Node inner && inner.readsTable;
        code = Hashes.spread(code, arg.hashCode());
        count += arg.size();
      }
      if (count > MAX_SIZE) {
        throw Failure.limit(
            null,
            "Written out in full, this formula has more than " + MAX_SIZE + " operations.",
            "Simplify the formulas that it is built from.");
      }
      this.hash = code;
      this.size = count;
      this.readsTable = reads;
    }

    /** Whether the operation is {@link Op#INTERPOLATE} or {@link Op#LOOKUP}. */
    public boolean isTabulated() {
      return table != null;
    }

    /** The table of such an operation. */
    public Tabulation table() {
      return requireNonNull(table);
    }

    boolean readsTable() {
      return readsTable;
    }

    /** The same operation on other operands. */
    public Term with(Term... operands) {
      return table == null ? apply(op, operands) : table.of(operands[0]);
    }

    public Op op() {
      return op;
    }

    public List<Term> args() {
      return args;
    }

    public Term arg(int i) {
      return args.get(i);
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other
          || (other instanceof Node that
              && hash == that.hash
              && op == that.op
              && args.equals(that.args)
              && Objects.equals(table, that.table));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  static Term of(double value) {
    return value == 0 ? ZERO : new Const(value);
  }

  static Term apply(Op op, Term... args) {
    return Simplifier.build(op, List.of(args));
  }

  static Term choose(Term condition, Term yes, Term no) {
    return apply(Op.IF, condition, yes, no);
  }

  /** Adds in pairs, so that a long sum stays shallow. */
  static Term sum(List<Term> terms) {
    int half = terms.size() / 2;
    return terms.isEmpty()
        ? ZERO
        : half == 0
            ? terms.get(0)
            : sum(terms.subList(0, half)).plus(sum(terms.subList(half, terms.size())));
  }

  default int size() {
    return 1;
  }

  default boolean is(double value) {
    return this instanceof Const c && c.value() == value;
  }

  default boolean isZero() {
    return is(0);
  }

  default Term plus(Term other) {
    return apply(Op.ADD, this, other);
  }

  default Term minus(Term other) {
    return apply(Op.SUBTRACT, this, other);
  }

  default Term times(Term other) {
    return apply(Op.MULTIPLY, this, other);
  }

  default Term over(Term other) {
    return apply(Op.DIVIDE, this, other);
  }

  default Term power(Term other) {
    return apply(Op.POWER, this, other);
  }

  default Term negate() {
    return apply(Op.NEGATE, this);
  }

  default Term and(Term other) {
    return apply(Op.AND, this, other);
  }

  default Term or(Term other) {
    return apply(Op.OR, this, other);
  }

  default Term not() {
    return apply(Op.NOT, this);
  }

  /** Replaces the outermost parts for which {@code rule} gives a term, and simplifies. */
  default Term rewrite(Function<Term, @Nullable Term> rule) {
    Term replaced = rule.apply(this);
    if (replaced != null) {
      return replaced;
    }
    if (!(this instanceof Node node)) {
      return this;
    }
    Term[] args = new Term[node.args().size()];
    boolean changed = false;
    for (int i = 0; i < args.length; i++) {
      args[i] = node.arg(i).rewrite(rule);
      changed |= args[i] != node.arg(i);
    }
    return changed ? node.with(args) : this;
  }

  /** Replaces the symbols for which {@code values} gives a term. */
  default Term substitute(Function<Symbol, @Nullable Term> values) {
    return rewrite(term -> term instanceof Var v ? values.apply(v.symbol()) : null);
  }

  default boolean mentions(Predicate<Symbol> test) {
    if (this instanceof Node node) {
      for (Term arg : node.args()) {
        if (arg.mentions(test)) {
          return true;
        }
      }
    }
    return this instanceof Var v && test.test(v.symbol());
  }

  /** Visits every part, inner ones first. */
  default void visit(Consumer<Term> visitor) {
    if (this instanceof Node node) {
      for (Term arg : node.args()) {
        arg.visit(visitor);
      }
    }
    visitor.accept(this);
  }

  default Set<Symbol> symbols() {
    Set<Symbol> found = new LinkedHashSet<>();
    visit(
        term -> {
          if (term instanceof Var v) {
            found.add(v.symbol());
          }
        });
    return found;
  }

  default double evaluate(ToDoubleFunction<Symbol> values) {
    if (this instanceof Node node) {
      int count = node.args().size();
      double first = node.arg(0).evaluate(values);
      if (node.op() == Op.IF && !Double.isNaN(first)) {
        return node.arg(first == 0 ? 2 : 1).evaluate(values);
      } else if (node.isTabulated()) {
        return node.table().at(first);
      }
      return node.op().apply(first, count > 1 ? node.arg(1).evaluate(values) : 0, 0);
    }
    return this instanceof Const c ? c.value() : values.applyAsDouble(((Var) this).symbol());
  }
}
