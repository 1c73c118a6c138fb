package org.ecotone.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that asks for something. Commands run in order. */
public sealed interface Command extends Statement {

  /** The word that opens a command. */
  enum Verb {
    SHOW,
    SET,
    TOLERANCE,
    EXPECT,
    TABLE,
    PLOT,
    BIFURCATION,
    COMMUNITY,
    FIT
  }

  Verb verb();

  /** The file that {@code to} names, if the command has one. */
  default @Nullable Expr target() {
    return null;
  }

  /** The modifiers that hold for the whole command, innermost first. */
  default List<Modifier> modifiers() {
    return List.of();
  }

  /** Prints values; {@code bare} if written without the word {@code show}. */
  record Show(List<Expr> items, List<Modifier> modifiers, boolean bare, Span span)
      implements Command {
    @Override
    public Verb verb() {
      return Verb.SHOW;
    }
  }

  /** Changes parameters for the commands that follow. */
  record Assign(List<Binding> bindings, List<Modifier> modifiers, Span span) implements Command {
    @Override
    public Verb verb() {
      return Verb.SET;
    }
  }

  /** Changes the tolerance for the commands that follow. */
  record Tolerance(Expr value, Span span) implements Command {
    @Override
    public Verb verb() {
      return Verb.TOLERANCE;
    }
  }

  /** Checks a condition. */
  record Expect(Expr condition, @Nullable Expr within, List<Modifier> modifiers, Span span)
      implements Command {
    @Override
    public Verb verb() {
      return Verb.EXPECT;
    }
  }

  /** A table, a plot or a bifurcation diagram. */
  record Sweep(
      Verb verb,
      List<Item> items,
      List<Loop> loops,
      @Nullable Expr target,
      List<Binding> options,
      List<Modifier> modifiers,
      Span span)
      implements Command {
    /** The one option that is a number: the size of the cells of a grid that is written. */
    public static final String CELL = "cell";
  }

  /** A column or a curve, with the label given by {@code as}. */
  record Item(Expr value, @Nullable Expr label) {}

  /** Surveys the subcommunities. */
  record Community(List<Modifier> modifiers, Span span) implements Command {
    @Override
    public Verb verb() {
      return Verb.COMMUNITY;
    }
  }

  /** Least squares, with a prediction for each series; its {@code with} binds lists row by row. */
  record Fit(
      List<Expr.Name> parameters,
      List<Expr> data,
      List<Expr> predictions,
      @Nullable Expr target,
      List<Modifier> modifiers,
      Span span)
      implements Command {
    @Override
    public Verb verb() {
      return Verb.FIT;
    }
  }
}
