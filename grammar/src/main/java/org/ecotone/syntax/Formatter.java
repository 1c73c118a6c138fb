package org.ecotone.syntax;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import org.ecotone.syntax.generated.EcotoneParser;
import org.jspecify.annotations.Nullable;

/**
 * Lays a model out: spacing, indentation and plain operators. Its line breaks and comments are the
 * author's, and stay.
 */
public final class Formatter {
  private static final Set<Integer> TIGHT =
      Set.of(
          EcotoneParser.TIMES,
          EcotoneParser.DIVIDE,
          EcotoneParser.POWER,
          EcotoneParser.RANGE,
          EcotoneParser.DOT);
  private static final Map<Integer, String> PLAIN =
      Map.of(
          EcotoneParser.TIMES,
          "*",
          EcotoneParser.DIVIDE,
          "/",
          EcotoneParser.POWER,
          "^",
          EcotoneParser.MINUS,
          "-",
          EcotoneParser.NE,
          "!=",
          EcotoneParser.LE,
          "<=",
          EcotoneParser.GE,
          ">=");

  /**
   * By position, each token of a statement as the parser sees it, and whether it starts a statement
   * or a block's line.
   */
  private final Map<Integer, Token> marked = new HashMap<>();

  private final Set<Integer> starts = new HashSet<>();
  private final StringBuilder out = new StringBuilder();
  private int blocks;
  private int brackets;
  private int breaks;
  private boolean signed;
  private boolean operandEnded;
  private @Nullable Token last;

  private Formatter(Source source) {
    for (Statements.Piece piece : Statements.of(source)) {
      boolean starting = true;
      for (CommonToken token : Statements.marked(piece.tokens())) {
        marked.put(token.getStartIndex(), token);
        if (starting) {
          starts.add(token.getStartIndex());
        }
        starting = Tokens.precedesLine(token);
      }
    }
  }

  /** The text must have no syntax errors. */
  public static String format(Source source) {
    Formatter formatter = new Formatter(source);
    Tokens.of(source)
        .forEach(
            token -> formatter.take(formatter.marked.getOrDefault(token.getStartIndex(), token)));
    return formatter.out.isEmpty() ? "" : formatter.out + "\n";
  }

  private void take(Token token) {
    int type = token.getType();
    if (token.getText().equals("\n")) {
      breaks++;
      return;
    }
    blocks -= type == EcotoneParser.CLOSE_BRACE ? 1 : 0;
    brackets -= type == EcotoneParser.CLOSE || type == EcotoneParser.CLOSE_SQUARE ? 1 : 0;
    if (last != null && breaks > 0) {
      boolean edge =
          last.getType() == EcotoneParser.OPEN_BRACE || type == EcotoneParser.CLOSE_BRACE;
      out.append(breaks > 1 && !edge ? "\n\n" : "\n")
          .append("  ".repeat(blocks + (continues(token) ? Math.max(1, brackets) : brackets)));
    } else if (last != null) {
      out.append(gap(last, token));
    }
    out.append(spelling(token));
    if (type != EcotoneParser.COMMENT) {
      signed = (type == EcotoneParser.MINUS || type == EcotoneParser.PLUS) && !operandEnded;
      operandEnded =
          Tokens.endsOperand(token) && !(blocks > 0 && starts.contains(token.getStartIndex()));
    }
    blocks += type == EcotoneParser.OPEN_BRACE ? 1 : 0;
    brackets += type == EcotoneParser.OPEN || type == EcotoneParser.OPEN_SQUARE ? 1 : 0;
    breaks = 0;
    last = token;
  }

  private boolean continues(Token token) {
    return !starts.contains(token.getStartIndex())
        && switch (token.getType()) {
          case EcotoneParser.COMMENT,
              EcotoneParser.END,
              EcotoneParser.OPEN_BRACE,
              EcotoneParser.CLOSE_BRACE,
              EcotoneParser.CLOSE,
              EcotoneParser.CLOSE_SQUARE ->
              false;
          default -> true;
        };
  }

  private String gap(Token before, Token token) {
    int left = before.getType();
    int right = token.getType();
    if (right == EcotoneParser.COMMENT) {
      return "  ";
    } else if ((left == EcotoneParser.RANGE && token.getText().startsWith("."))
        || (right == EcotoneParser.RANGE && before.getText().endsWith("."))
        || (left == EcotoneParser.NUMBER && right == EcotoneParser.DOT)) {
      return " ";
    }
    boolean closes =
        right == EcotoneParser.CLOSE
            || right == EcotoneParser.CLOSE_SQUARE
            || right == EcotoneParser.COMMA
            || right == EcotoneParser.END;
    boolean applies =
        (right == EcotoneParser.OPEN || right == EcotoneParser.OPEN_SQUARE) && operandEnded;
    boolean opened =
        left == EcotoneParser.OPEN
            || left == EcotoneParser.OPEN_SQUARE
            || (left == EcotoneParser.OPEN_BRACE && right == EcotoneParser.CLOSE_BRACE);
    return closes || applies || opened || signed || TIGHT.contains(left) || TIGHT.contains(right)
        ? ""
        : " ";
  }

  private static String spelling(Token token) {
    String text = token.getText();
    return switch (token.getType()) {
      case EcotoneParser.COMMENT -> text.stripTrailing();
      case EcotoneParser.NUMBER -> text.replace('−', '-');
      case EcotoneParser.STRING ->
          text.startsWith("\"") || text.contains("\\")
              ? text
              : "\"" + text.substring(1, text.length() - 1) + "\"";
      default -> PLAIN.getOrDefault(token.getType(), text);
    };
  }
}
