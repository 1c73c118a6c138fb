package org.ecotone.language.eval;

import java.text.Normalizer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.ecotone.language.model.Kind;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Tabulation;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** What an expression evaluates to. */
public sealed interface Value {
  /** The kind of this value, for messages. */
  Kind kind();

  /**
   * A number with a bound on its error. {@code scale} is the model's own size for the quantity, to
   * which a number that cannot be told from zero is held.
   */
  record Num(double value, double error, double scale) implements Value {
    /**
     * A slope is taken over at least this share of the value, so that rounding does not swamp it.
     */
    private static final double LEAST_STEP = 1e-9;

    @Override
    public Kind kind() {
      return Kind.NUMBER;
    }

    /** A scale carried to first order may exceed the result's usual size by this factor. */
    private static final double SCALE_ROOM = 4;

    public static Num exact(double value) {
      return new Num(value, 0, Math.abs(value));
    }

    /** Whether the error leaves the sign open. */
    public boolean mayBeZero() {
      return Math.abs(value) <= error;
    }

    /** A table's value. An argument that is beyond an end by less than its error is at that end. */
    static Num read(Tabulation table, Num argument) {
      Range domain = table.domain();
      double nearest = Math.max(domain.low(), Math.min(domain.high(), argument.value));
      double value =
          table.at(Math.abs(nearest - argument.value) <= argument.error ? nearest : argument.value);
      if (Double.isNaN(value)) {
        throw table.outside(argument.value, "");
      } else if (argument.error == 0) {
        return exact(value);
      }
      Range possible = table.over(new Range(nearest - argument.error, nearest + argument.error));
      return new Num(
          value,
          Math.max(value - possible.low(), possible.high() - value),
          table.over(domain).magnitude());
    }

    /** An operation, with the errors carried through to first order. */
    public static Num apply(Op op, Num a, Num b) {
      double result = op.apply(a.value, b.value, 0);
      if ((a.error == 0 && b.error == 0) || !Double.isFinite(result)) {
        return exact(result);
      } else if (!Double.isFinite(a.error + b.error)
          || (op == Op.DIVIDE && a.value != 0 && b.mayBeZero())) {
        // Nothing is known of an operand, or a divisor may be zero.

        return new Num(
            result,
            Double.POSITIVE_INFINITY,
            Math.max(Math.abs(result), Math.max(a.scale, b.scale)));
      }
      double byA = a.sensitivity(op, x -> op.apply(x, b.value, 0));
      double byB = b.sensitivity(op, x -> op.apply(a.value, x, 0));
      double cross = op == Op.MULTIPLY ? a.error * b.error : 0;
      double scale =
          op == Op.MULTIPLY
              ? a.scale * b.scale
              : Math.max(
                  Math.abs(result),
                  Math.min(byA * a.scale + byB * b.scale, SCALE_ROOM * sizeAtScale(op, a, b)));
      return new Num(result, byA * a.error + byB * b.error + cross, scale);
    }

    /**
     * How large the result is where the operands are of their usual sizes. The slope at a tiny
     * density would make the scale of u/(u + v) or of a root vast, and any value pass for zero.
     */
    private static double sizeAtScale(Op op, Num a, Num b) {
      double size =
          Math.abs(
              op.apply(
                  Math.max(a.scale, Math.abs(a.value)),
                  op == Op.DIVIDE ? Math.max(b.scale, Math.abs(b.value)) : b.value,
                  0));
      return op == Op.DIVIDE || op == Op.POWER || op == Op.SQRT
          ? (size > 0 ? size : Double.POSITIVE_INFINITY)
          : op == Op.LOG || op == Op.LOG10 ? 1 : Double.POSITIVE_INFINITY;
    }

    private double sensitivity(Op op, DoubleUnaryOperator f) {
      if (error == 0) {
        return 0;
      }
      double step = op.isStep() ? error : Math.max(error, LEAST_STEP * Math.abs(value));
      double worst = 0;
      for (double other : new double[] {value - step, value + step}) {
        double there = f.applyAsDouble(other);
        // A root or a logarithm is steepest at zero, beyond which it has no value.
        double change =
            Math.abs(
                (Double.isNaN(there) && other < 0 ? f.applyAsDouble(0) : there)
                    - f.applyAsDouble(value));
        worst = change > worst ? change : worst;
      }
      return worst / step;
    }

    public Num plus(Num other) {
      return new Num(value + other.value, error + other.error, scale + other.scale);
    }

    public Num times(double factor) {
      return new Num(
          factor * value, factor == 0 ? 0 : Math.abs(factor) * error, Math.abs(factor) * scale);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Num that
          && Double.compare(value, that.value) == 0
          && Double.compare(error, that.error) == 0
          && Double.compare(scale, that.scale) == 0;
    }

    @Override
    public int hashCode() {
      return Objects.hash(value, error, scale);
    }
  }

  /** True or false; not {@code sure} if the errors of what was compared could have decided it. */
  record Truth(boolean value, boolean sure) implements Value {
    @Override
    public Kind kind() {
      return Kind.TRUTH;
    }

    public static Truth of(boolean value) {
      return new Truth(value, true);
    }
  }

  /**
   * A string. One from a table carries the error for using it as a number, which names the cell
   * that made its column text.
   */
  record Text(String value, @Nullable Failure asNumber) implements Value {
    private static final Pattern SPACES = Pattern.compile("[\\p{Zs}\\s\\u200B\\uFEFF]+");

    public Text(String value) {
      this(value, null);
    }

    /** A cell's text in one spelling: with composed accents, and single spaces between words. */
    public static String tidy(String cell) {
      for (int i = 0; i < cell.length(); i++) {
        if (cell.charAt(i) <= ' ' || cell.charAt(i) > '~') {
          return SPACES
              .matcher(Normalizer.normalize(cell, Normalizer.Form.NFC))
              .replaceAll(" ")
              .strip()
              .replace('µ', 'μ')
              .replace('−', '-');
        }
      }
      return cell;
    }

    /** A cell matches every spelling that it could have had in its file. */
    boolean matches(Text other) {
      return (asNumber == null && other.asNumber == null)
          ? equals(other)
          : tidy(value).equals(tidy(other.value));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Text that && value.equals(that.value);
    }

    @Override
    public int hashCode() {
      return value.hashCode();
    }

    @Override
    public Kind kind() {
      return Kind.TEXT;
    }
  }

  /** A list, which remembers any rows of a table that it leaves out. */
  record Items(List<Value> items, Gaps gaps) implements Value {
    public Items(List<Value> items) {
      this(items, Gaps.NONE);
    }

    /** The number of rows, with those left out. */
    public int rows() {
      return items.size() + gaps.leftOut().size();
    }

    /** The value in a row, from 0; empty at a gap. */
    Optional<Value> inRow(int row) {
      Gaps.Cell cell = gaps.leftOut().get(row);
      long before = gaps.leftOut().keySet().stream().filter(other -> other < row).count();
      return cell != null ? cell.read() : Optional.of(items.get(row - (int) before));
    }

    /** This very list if nothing changes, since one that is the same object compares at once. */
    Items map(UnaryOperator<Value> change) {
      Items changed = new Items(items.stream().map(change).toList(), gaps.map(change));
      return changed.equals(this) ? this : changed;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other
          || (other instanceof Items that && items.equals(that.items) && gaps.equals(that.gaps));
    }

    @Override
    public int hashCode() {
      return items.hashCode();
    }

    @Override
    public Kind kind() {
      return Kind.LIST;
    }
  }

  /** A point, or a vector such as a drift. */
  record Point(List<Value> items) implements Value {
    @Override
    public Kind kind() {
      return Kind.POINT;
    }
  }

  /** A shape. */
  record Region(Shape shape) implements Value {
    @Override
    public Kind kind() {
      return Kind.SHAPE;
    }
  }

  /**
   * The contents of a data file, or some of its rows.
   *
   * @param origin names the file, or the call that picked the rows
   * @param call where its warnings are placed
   * @param keepsRows whether its rows stand for features, which an index must count in spite of
   *     gaps
   */
  record Table(Sheet sheet, String origin, Span call, boolean keepsRows) implements Value {
    /** Calls of {@code rows} that are spelt alike give one table. */
    public static String originOf(Expr.Call rows) {
      return rows.span().text().replaceAll("\\s", "");
    }

    @Override
    public Kind kind() {
      return Kind.TABLE;
    }
  }

  /**
   * A number, or if {@code logical} a condition, that is still a formula of place, time or
   * densities.
   */
  record Field(Term term, boolean logical) implements Value {
    @Override
    public Kind kind() {
      return logical ? Kind.TRUTH : Kind.NUMBER;
    }
  }

  /**
   * A population, patch or zone by name, or one member of it. It is read in the context where it is
   * used.
   */
  record Handle(Declaration.Named declaration, int member) implements Value {
    @Override
    public Kind kind() {
      return declaration instanceof Declaration.Species
          ? Kind.SPECIES
          : declaration instanceof Declaration.Foragers
              ? Kind.FORAGERS
              : declaration instanceof Declaration.Zone ? Kind.ZONE : Kind.PATCH;
    }

    public String name() {
      return declaration.name().id();
    }
  }
}
