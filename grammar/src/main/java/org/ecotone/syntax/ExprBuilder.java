package org.ecotone.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.ecotone.syntax.Expr.Operator;
import org.ecotone.syntax.generated.EcotoneParser;
import org.jspecify.annotations.Nullable;

/** Builds expressions from ANTLR's parse tree. */
final class ExprBuilder {
  /** Text that the grammar admits only so that its fault can be named. */
  static final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final transient Diagnostic diagnostic;

    Malformed(Span span, String message, String hint) {
      super(message);
      this.diagnostic = Diagnostic.error(span, message, hint);
    }

    Diagnostic diagnostic() {
      return diagnostic;
    }
  }

  /** Each operand deepens the tree, which every later stage walks by recursion. */
  private static final int MAX_OPERANDS = 2000;

  private final Source source;
  private int depth;

  ExprBuilder(Source source) {
    this.source = source;
  }

  Span span(ParserRuleContext context) {
    return Tokens.span(source, context.getStart(), context.getStop());
  }

  Expr.Name name(Token token) {
    return new Expr.Name(Tokens.normal(token.getText()), Tokens.span(source, token, token));
  }

  Expr.Name name(TerminalNode node) {
    return name(node.getSymbol());
  }

  List<Expr.Name> names(List<TerminalNode> nodes) {
    return nodes.stream().map(this::name).toList();
  }

  static String unquote(TerminalNode string) {
    String text = string.getText();
    return text.substring(1, text.length() - 1).replace("\\\"", "\"");
  }

  @Nullable Expr optional(EcotoneParser.@Nullable ExprContext context) {
    return context == null ? null : expr(context);
  }

  Expr expr(EcotoneParser.ExprContext context) {
    return fold(context.conjunction(), this::conjunction, i -> Operator.OR);
  }

  private Expr conjunction(EcotoneParser.ConjunctionContext context) {
    return fold(context.negation(), this::negation, i -> Operator.AND);
  }

  private Expr negation(EcotoneParser.NegationContext context) {
    if (context.NOT() != null) {
      return new Expr.Not(nested(context.negation(), this::negation), span(context));
    }
    EcotoneParser.ComparisonContext chain = context.comparison();
    if (chain.ops.isEmpty()) {
      return sum(chain.sum(0));
    }
    return new Expr.Comparison(
        chain.sum().stream().map(this::sum).toList(),
        chain.ops.stream().map(ExprBuilder::operator).toList(),
        span(chain));
  }

  private Expr sum(EcotoneParser.SumContext context) {
    return fold(context.product(), this::product, i -> operator(context.ops.get(i)));
  }

  private Expr product(EcotoneParser.ProductContext context) {
    return fold(context.unary(), this::unary, i -> operator(context.ops.get(i)));
  }

  private <C extends ParserRuleContext> Expr fold(
      List<C> operands, Function<C, Expr> build, IntFunction<Operator> operator) {
    if (operands.size() > MAX_OPERANDS) {
      throw new Malformed(
          span(operands.get(0)),
          "This formula has more than " + MAX_OPERANDS + " terms in a row.",
          "Use `sum` over a list.");
    }
    Expr result = build.apply(operands.get(0));
    for (int i = 1; i < operands.size(); i++) {
      result =
          new Expr.Binary(
              operator.apply(i - 1),
              result,
              build.apply(operands.get(i)),
              span(operands.get(0)).to(span(operands.get(i))));
    }
    return result;
  }

  /** Builds an operand that nests with no bracket, as in a chain of `else if`. */
  private <C extends ParserRuleContext> Expr nested(C operand, Function<C, Expr> build) {
    if (++depth > MAX_OPERANDS) {
      throw new Malformed(
          Tokens.span(source, operand.getStart(), operand.getStart()),
          "This formula has more than " + MAX_OPERANDS + " operators inside one another.",
          "Name its parts with `let`.");
    }
    Expr built = build.apply(operand);
    depth--;
    return built;
  }

  private static Operator operator(Token token) {
    return switch (token.getType()) {
      case EcotoneParser.PLUS -> Operator.ADD;
      case EcotoneParser.MINUS -> Operator.SUBTRACT;
      case EcotoneParser.TIMES -> Operator.MULTIPLY;
      case EcotoneParser.DIVIDE -> Operator.DIVIDE;
      case EcotoneParser.EQ -> Operator.EQUAL;
      case EcotoneParser.NE -> Operator.UNEQUAL;
      case EcotoneParser.LT -> Operator.LESS;
      case EcotoneParser.LE -> Operator.AT_MOST;
      case EcotoneParser.GT -> Operator.GREATER;
      case EcotoneParser.GE -> Operator.AT_LEAST;
      default -> throw new IllegalArgumentException("No operator: " + token.getText());
    };
  }

  private Expr unary(EcotoneParser.UnaryContext context) {
    if (context.IF() != null) {
      return new Expr.Conditional(
          nested(context.expr(0), this::expr),
          nested(context.expr(1), this::expr),
          nested(context.expr(2), this::expr),
          span(context));
    }
    if (context.postfix() == null) {
      Expr operand = nested(context.unary(), this::unary);
      return context.MINUS() == null ? operand : new Expr.Negative(operand, span(context));
    }
    Expr base = atom(context.postfix().atom());
    for (EcotoneParser.SuffixContext suffix : context.postfix().suffix()) {
      Span span = span(context).to(span(suffix));
      if (suffix.expr() != null) {
        base = new Expr.Index(base, expr(suffix.expr()), span);
      } else {
        base =
            new Expr.Column(
                base,
                suffix.NAME() != null ? name(suffix.NAME()).id() : unquote(suffix.STRING()),
                span);
      }
    }
    return context.POWER() == null
        ? base
        : new Expr.Binary(
            Operator.POWER, base, nested(context.unary(), this::unary), span(context));
  }

  private Expr atom(EcotoneParser.AtomContext context) {
    Span span = span(context);
    if (context instanceof EcotoneParser.NumberContext) {
      double value = Double.parseDouble(context.getText().replace('−', '-'));
      if (Double.isInfinite(value)) {
        throw new Malformed(span, "This number is too large.", "The largest is about 1.8e308.");
      }
      return new Expr.Numeral(value, span);
    } else if (context instanceof EcotoneParser.TextContext text) {
      return new Expr.Quoted(unquote(text.STRING()), span);
    } else if (context instanceof EcotoneParser.TruthContext truth) {
      return new Expr.Truth(truth.TRUE() != null, span);
    } else if (context instanceof EcotoneParser.NamedContext named) {
      return named(named);
    } else if (context instanceof EcotoneParser.RoundContext round) {
      return roundBrackets(round.contents(), span);
    }
    return squareBrackets(((EcotoneParser.SquareContext) context).contents(), span);
  }

  private Expr roundBrackets(EcotoneParser.ContentsContext contents, Span span) {
    if (contents.loops() != null) {
      throw new Malformed(
          span(contents.loops()),
          "A loop cannot stand in plain round brackets.",
          "Use `[ ]` for a list, or `sum( )` for a sum.");
    }
    List<Expr> items = arguments(contents);
    return bracketed(
        items.size() == 1 ? items.get(0) : new Expr.Tuple(items, span), contents, span);
  }

  private Expr squareBrackets(EcotoneParser.@Nullable ContentsContext contents, Span span) {
    if (contents == null) {
      return new Expr.Listing(List.of(), List.of(), span);
    }
    if (contents.loops() != null && contents.argument().size() > 1) {
      throw new Malformed(
          span(contents.argument(1)),
          "A list with a loop takes one expression.",
          "For pairs, write `[[a, b] for …]`.");
    }
    return bracketed(
        new Expr.Listing(arguments(contents), loops(contents.loops()), span), contents, span);
  }

  private Expr bracketed(Expr body, EcotoneParser.ContentsContext contents, Span span) {
    Expr result = body;
    for (Modifier modifier : modifiers(contents.modifier())) {
      result = new Expr.Modified(result, modifier, span);
    }
    return result;
  }

  private Expr named(EcotoneParser.NamedContext context) {
    Expr.Name name = name(context.NAME());
    EcotoneParser.ContentsContext contents = context.contents();
    if (context.OPEN() == null) {
      return name;
    }
    return contents == null
        ? new Expr.Call(name, List.of(), List.of(), modifiers(context.modifier()), span(context))
        : new Expr.Call(
            name,
            arguments(contents),
            loops(contents.loops()),
            modifiers(contents.modifier()),
            span(context));
  }

  private List<Expr> arguments(EcotoneParser.ContentsContext contents) {
    List<Expr> all = new ArrayList<>();
    for (EcotoneParser.ArgumentContext argument : contents.argument()) {
      Expr value = expr(argument.expr(0));
      all.add(
          argument.IN() == null
              ? value
              : new Expr.Inside(value, expr(argument.expr(1)), span(argument)));
    }
    return List.copyOf(all);
  }

  List<Loop> loops(EcotoneParser.@Nullable LoopsContext context) {
    return context == null ? List.of() : context.loop().stream().map(this::loop).toList();
  }

  Loop loop(EcotoneParser.LoopContext context) {
    Expr spacing = optional(context.expr(2));
    return new Loop(
        name(context.NAME()),
        expr(context.expr(0)),
        optional(context.expr(1)),
        context.STEP() == null ? null : spacing,
        context.POINTS() == null ? null : spacing,
        context.LOG() != null,
        span(context));
  }

  List<Modifier> modifiers(List<EcotoneParser.ModifierContext> contexts) {
    List<Modifier> all = new ArrayList<>();
    for (EcotoneParser.ModifierContext context : contexts) {
      all.add(
          context.WITH() != null
              ? new Modifier.With(bindings(context.bindings().binding()))
              : new Modifier.Without(names(context.NAME())));
    }
    // In either order, the values after `with` are found before anything is removed.
    all.sort(Comparator.comparing(Modifier.With.class::isInstance));
    return List.copyOf(all);
  }

  List<Binding> bindings(List<EcotoneParser.BindingContext> contexts) {
    return contexts.stream()
        .map(context -> new Binding(name(context.NAME()), expr(context.expr())))
        .toList();
  }
}
