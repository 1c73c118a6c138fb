package org.ecotone.syntax;

import java.util.ArrayList;
import java.util.List;

/** An expression as written. */
public sealed interface Expr {
  Span span();

  /** A number as written. */
  record Numeral(double value, Span span) implements Expr {}

  /** {@code true} or {@code false}. */
  record Truth(boolean value, Span span) implements Expr {}

  /** A string, without its quotes. */
  record Quoted(String value, Span span) implements Expr {}

  /** A name, in composed Unicode form. */
  record Name(String id, Span span) implements Expr {}

  /** A minus sign before an operand. */
  record Negative(Expr operand, Span span) implements Expr {}

  /** {@code not} of a condition or a shape. */
  record Not(Expr operand, Span span) implements Expr {}

  /** Arithmetic, {@code and} or {@code or}. */
  record Binary(Operator operator, Expr left, Expr right, Span span) implements Expr {}

  /** One comparison or a chain; there is one operand more than operators. */
  record Comparison(List<Expr> operands, List<Operator> operators, Span span) implements Expr {}

  /** {@code if condition then yes else no}. */
  record Conditional(Expr condition, Expr yes, Expr no, Span span) implements Expr {}

  /** A call, with the loops and modifiers that end its bracket. */
  record Call(
      Name callee, List<Expr> arguments, List<Loop> loops, List<Modifier> modifiers, Span span)
      implements Expr {}

  /** An element of a list or a member of a family. */
  record Index(Expr target, Expr index, Span span) implements Expr {}

  /** A column of a table. */
  record Column(Expr target, String name, Span span) implements Expr {}

  /** A list of items, or with loops a list of one item's values. */
  record Listing(List<Expr> items, List<Loop> loops, Span span) implements Expr {}

  /** A point, as in {@code (1, 2)}. */
  record Tuple(List<Expr> items, Span span) implements Expr {}

  /** An argument limited to a zone, as in {@code mean(u in Z)}. */
  record Inside(Expr body, Expr zone, Span span) implements Expr {}

  /** An expression under {@code with} or {@code without}. */
  record Modified(Expr body, Modifier modifier, Span span) implements Expr {}

  /** The operators that stand between two operands. */
  enum Operator {
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    DIVIDE("/"),
    POWER("^"),
    AND("and"),
    OR("or"),
    EQUAL("=="),
    UNEQUAL("!="),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">=");

    private final String symbol;

    Operator(String symbol) {
      this.symbol = symbol;
    }

    public String symbol() {
      return symbol;
    }
  }

  /** Wraps {@code body} in modifiers, the first written innermost. */
  static Expr modified(Expr body, List<Modifier> modifiers) {
    Expr result = body;
    for (Modifier modifier : modifiers) {
      result = new Modified(result, modifier, body.span());
    }
    return result;
  }

  /** The expressions directly inside this one, those of its loops and modifiers included. */
  default List<Expr> children() {
    List<Expr> all = new ArrayList<>();
    if (this instanceof Negative e) {
      all.add(e.operand());
    } else if (this instanceof Not e) {
      all.add(e.operand());
    } else if (this instanceof Binary e) {
      all.addAll(List.of(e.left(), e.right()));
    } else if (this instanceof Comparison e) {
      all.addAll(e.operands());
    } else if (this instanceof Conditional e) {
      all.addAll(List.of(e.condition(), e.yes(), e.no()));
    } else if (this instanceof Call e) {
      all.addAll(e.arguments());
      e.loops().forEach(loop -> all.addAll(loop.expressions()));
      e.modifiers().forEach(modifier -> all.addAll(modifier.expressions()));
    } else if (this instanceof Index e) {
      all.addAll(List.of(e.target(), e.index()));
    } else if (this instanceof Column e) {
      all.add(e.target());
    } else if (this instanceof Listing e) {
      all.addAll(e.items());
      e.loops().forEach(loop -> all.addAll(loop.expressions()));
    } else if (this instanceof Tuple e) {
      all.addAll(e.items());
    } else if (this instanceof Inside e) {
      all.addAll(List.of(e.body(), e.zone()));
    } else if (this instanceof Modified e) {
      all.add(e.body());
      all.addAll(e.modifier().expressions());
    }
    return all;
  }
}
