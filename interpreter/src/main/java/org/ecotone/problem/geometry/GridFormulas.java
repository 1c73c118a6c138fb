package org.ecotone.problem.geometry;

import java.util.List;
import java.util.Optional;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;

/**
 * What {@code fill}, {@code lookup} and {@code cells} mean. A formula has NODATA wherever it reads
 * a grid that has, and of an {@code if} only the branch taken is read.
 */
public final class GridFormulas {
  private GridFormulas() {}

  /** Whether a formula depends on grids and on nothing else. */
  public static boolean isOfGrids(Term formula) {
    Term plain = Cellwise.unwrap(formula);
    return !(plain instanceof Term.Const)
        && !plain.mentions(symbol -> !(symbol instanceof Gridded));
  }

  public static Term fill(Term formula, Term fallback) {
    if (formula instanceof Term.Var alone
        && alone.symbol() instanceof Raster raster
        && fallback instanceof Term.Const constant) {
      return new Filled(raster, constant.value()).term();
    }
    Term plain = Cellwise.unwrap(formula);
    return Term.choose(hasData(plain), asItIs(plain), fallback);
  }

  /** The formula must be of grids. If it is {@code logical}, it must also hold in the cells. */
  public static Cells cells(Term formula, boolean logical) {
    Term plain = Cellwise.unwrap(formula);
    return Cells.of(
        CellSelection.of(
            logical ? hasData(plain).and(asItIs(plain)) : hasData(plain),
            plain,
            "cells(" + Notation.write(plain) + ")"));
  }

  /** Empty unless the key is a number, a formula of grids, or a choice between such. */
  public static Optional<Term> lookup(Term key, ClassCodes codes, List<Term> values) {
    if (key instanceof Term.Const code) {
      int found = Double.isNaN(code.value()) ? ClassCodes.UNLISTED : codes.classOf(code.value());
      if (found == ClassCodes.UNLISTED) {
        throw codes.unlisted(code.value(), "");
      }
      return Optional.of(values.get(found));
    } else if (isOfGrids(key)) {
      return Optional.of(reclassified(Cellwise.unwrap(key), codes, values));
    } else if (key instanceof Term.Node choice && choice.op() == Op.IF) {
      Optional<Term> no = lookup(choice.arg(2), codes, values);
      return lookup(choice.arg(1), codes, values)
          .flatMap(yes -> no.map(other -> Term.choose(choice.arg(0), yes, other)));
    }
    return Optional.empty();
  }

  /** One symbol holds all the values that are numbers, and each other value has a mask. */
  private static Term reclassified(Term key, ClassCodes codes, List<Term> values) {
    double[] numbers =
        values.stream()
            .mapToDouble(value -> value instanceof Term.Const number ? number.value() : 0)
            .toArray();
    Term result = new Lookup(key, codes, numbers).term();
    for (Term varying :
        values.stream().filter(value -> !(value instanceof Term.Const)).distinct().toList()) {
      double[] mask = values.stream().mapToDouble(value -> value.equals(varying) ? 1 : 0).toArray();
      result = Term.choose(new Lookup(key, codes, mask).term(), varying, result);
    }
    return result;
  }

  /** The condition that a formula reads no NODATA. */
  private static Term hasData(Term formula) {
    if (formula instanceof Term.Var variable) {
      return variable.symbol() instanceof Raster raster
          ? new Coverage(raster).term()
          : variable.symbol() instanceof Lookup lookup ? hasData(lookup.key()) : Term.ONE;
    }
    if (!(formula instanceof Term.Node node)) {
      return Term.ONE;
    }
    Term first = hasData(node.arg(0));
    if (node.op() == Op.IF) {
      return both(
          first, Term.choose(asItIs(node.arg(0)), hasData(node.arg(1)), hasData(node.arg(2))));
    }
    return node.args().size() == 1 ? first : both(first, hasData(node.arg(1)));
  }

  private static Term both(Term one, Term other) {
    return one.equals(other) ? one : one.and(other);
  }

  /** With no grid's NODATA an error, or replaced at the edge of a patch. */
  private static Term asItIs(Term formula) {
    return formula.substitute(
        symbol ->
            symbol instanceof Raster raster
                ? new Filled(raster, Double.NaN).term()
                : symbol instanceof Lookup lookup
                    ? lookup.withKey(asItIs(lookup.key())).term()
                    : null);
  }

  static Term within(Term formula, Shape.Box window) {
    return formula.substitute(
        symbol -> symbol instanceof Gridded grid ? grid.within(window).term() : null);
  }

  /**
   * The value of a formula with its grids read at a point, as far as the branches of its choices
   * need them.
   */
  public static Term at(Term formula, double[] point) {
    return formula.rewrite(
        part -> {
          if (part instanceof Term.Var variable
              && variable.symbol() instanceof PiecewiseConstant map) {
            return Term.of(map.at(point));
          } else if (part instanceof Term.Node choice
              && choice.op() == Op.IF
              && Cellwise.isOfPlace(choice.arg(0))) {
            double condition = Cellwise.valueAt(choice.arg(0), point);
            return Double.isNaN(condition) ? null : at(choice.arg(condition == 0 ? 2 : 1), point);
          }
          return null;
        });
  }
}
