package org.ecotone.language.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Uses;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Statement;

/** What the text of a model and its commands says about data. Nothing is evaluated or opened. */
final class Mentions {
  /** A file's name, and the call that reads it. */
  record File(DataFormat format, String name, Span call) {}

  private final List<? extends Statement> statements;
  private final List<Expr> expressions;

  Mentions(Model model, List<? extends Statement> statements) {
    this.statements = statements;
    expressions =
        Uses.flattened(
            Stream.concat(model.declarations().stream(), statements.stream())
                .flatMap(statement -> Uses.expressions(statement).stream())
                .toList());
  }

  /** Whether features are picked by a number that may also index their attributes. */
  boolean picksByPosition() {
    return expressions.stream()
        .anyMatch(
            expr ->
                expr instanceof Expr.Call call
                    && DataFormat.readBy(call).orElse(null) == DataFormat.OUTLINE
                    && call.arguments().size() == 2
                    && !(call.arguments().get(1) instanceof Expr.Quoted)
                    && !(call.arguments().get(1) instanceof Expr.Numeral));
  }

  /** The files that may be read: first those named in the call, then those named elsewhere. */
  List<File> files() {
    List<File> literal = new ArrayList<>();
    List<File> computed = new ArrayList<>();
    for (Expr expr : expressions) {
      if (expr instanceof Expr.Call call && DataFormat.readBy(call).isPresent()) {
        if (!call.arguments().isEmpty() && call.arguments().get(0) instanceof Expr.Quoted name) {
          literal.add(new File(DataFormat.readBy(call).orElseThrow(), name.value(), call.span()));
        } else {
          for (String suffix : DataFormat.readBy(call).orElseThrow().suffixes()) {
            namesEndingIn(suffix)
                .forEach(
                    name ->
                        computed.add(
                            new File(DataFormat.readBy(call).orElseThrow(), name, call.span())));
          }
        }
      }
    }
    literal.addAll(computed);
    return literal;
  }

  /**
   * A name that reaches a reader through a parameter or a loop is one of the strings in the text.
   */
  private List<String> namesEndingIn(String suffix) {
    Set<Expr> written =
        statements.stream()
            .filter(Command.Sweep.class::isInstance)
            .map(sweep -> ((Command.Sweep) sweep).target())
            .collect(Collectors.toSet());
    return expressions.stream()
        .filter(expr -> expr instanceof Expr.Quoted && !written.contains(expr))
        .map(expr -> ((Expr.Quoted) expr).value())
        .filter(name -> DataFormat.hasSuffix(DataFile.withoutLayer(name), suffix))
        .toList();
  }
}
