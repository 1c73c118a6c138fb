package org.ecotone.problem.geometry;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * A step in space, such as a zone's condition, read as the limit from inside each element. On an
 * element's edge it thus has the value of the element, whichever way its comparison is written.
 */
public record Cellwise(Term step) implements PiecewiseConstant {

  /** Whether a term depends on nothing but place. */
  public static boolean isOfPlace(Term term) {
    return !term.mentions(symbol -> !isPlace(symbol));
  }

  public static boolean isPlace(Symbol symbol) {
    return symbol instanceof PiecewiseConstant || (symbol instanceof Axis && symbol != Axis.T);
  }

  /** The term with each of its steps in space wrapped. */
  public static Term wrap(Term term) {
    return term.rewrite(
        part ->
            part instanceof Term.Node node && node.op().isStep() && isOfPlace(node)
                ? new Cellwise(unwrap(node)).term()
                : null);
  }

  public static Term unwrap(Term term) {
    return term.substitute(symbol -> symbol instanceof Cellwise cellwise ? cellwise.step() : null);
  }

  /** The term as a patch of this shape reads the maps in it. */
  public static Term on(Term term, Shape patch) {
    return term.substitute(
        symbol -> symbol instanceof PiecewiseConstant map ? map.on(patch).term() : null);
  }

  /** The value of a term of place at a point. */
  public static double valueAt(Term term, double[] point) {
    return term.evaluate(symbol -> valueAt(symbol, point));
  }

  public static double valueAt(Symbol place, double[] point) {
    return place instanceof Axis axis ? point[axis.index()] : ((PiecewiseConstant) place).at(point);
  }

  /** The term as it reads in the cell around a point: its steps and kinks in place are decided. */
  public static Term around(Term term, double[] point) {
    return term.rewrite(
        part -> {
          if (part instanceof Term.Var v && v.symbol() instanceof PiecewiseConstant map) {
            return Term.of(valueIfAny(map, point));
          }
          if (!(part instanceof Term.Node node) || !isOfPlace(node)) {
            return null;
          }
          ToDoubleFunction<Term> value =
              piece -> piece.evaluate(symbol -> valueIfAny(symbol, point));
          if (node.op() == Op.MIN || node.op() == Op.MAX) {
            return around(
                node.arg(value.applyAsDouble(node) == value.applyAsDouble(node.arg(0)) ? 0 : 1),
                point);
          }
          return node.op().isStep() ? Term.of(value.applyAsDouble(node)) : null;
        });
  }

  /** NaN where a map has no value. */
  public static double valueIfAny(Symbol place, double[] point) {
    return place instanceof Axis axis
        ? point[axis.index()]
        : ((PiecewiseConstant) place).valueIfAny(point);
  }

  /** The same for a term of place. It allocates nothing, for the sake of loops over cells. */
  public static double valueIfAny(Term term, double[] point) {
    if (term instanceof Term.Node node) {
      double first = valueIfAny(node.arg(0), point);
      if (node.op() == Op.IF) {
        return Double.isNaN(first) ? first : valueIfAny(node.arg(first == 0 ? 2 : 1), point);
      } else if (node.isTabulated()) {
        return node.table().at(first);
      }
      return node.op().apply(first, node.args().size() > 1 ? valueIfAny(node.arg(1), point) : 0, 0);
    }
    return term instanceof Term.Const c ? c.value() : valueIfAny(((Term.Var) term).symbol(), point);
  }

  @Override
  public double valueIfAny(double[] point) {
    return valueIfAny(step, point);
  }

  @Override
  public Cellwise on(Shape patch) {
    return new Cellwise(on(step, patch));
  }

  @Override
  public double at(double[] point) {
    return valueAt(step, point);
  }

  /** None of its own: a mesh is planned from the step itself. */
  @Override
  public List<Border> borders(Shape.Box window) {
    return List.of();
  }

  @Override
  public Range range() {
    return Range.of(
        step, symbol -> symbol instanceof PiecewiseConstant inner ? inner.range() : Range.ALL);
  }

  @Override
  public String toString() {
    return "(" + Notation.write(step) + ")";
  }
}
