package org.ecotone.syntax;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import org.ecotone.syntax.generated.EcotoneLexer;

/** Runs the lexer and relates its tokens to the source. */
final class Tokens {
  private static final char LAST_ASCII = 127;

  private Tokens() {}

  /** All tokens, comments included, with positions in chars where ANTLR counts code points. */
  static List<CommonToken> of(Source source) {
    EcotoneLexer lexer = new EcotoneLexer(CharStreams.fromString(source.text()));
    lexer.removeErrorListeners();
    List<CommonToken> tokens = new ArrayList<>();
    int points = 0;
    int chars = 0;
    for (Token next = lexer.nextToken(); next.getType() != Token.EOF; next = lexer.nextToken()) {
      CommonToken token = (CommonToken) next;
      String text = token.getText();
      chars = source.text().offsetByCodePoints(chars, token.getStartIndex() - points);
      points = token.getStartIndex();
      token.setText(text);
      token.setStartIndex(chars);
      token.setStopIndex(chars + text.length() - 1);
      CommonToken last = tokens.isEmpty() ? null : tokens.get(tokens.size() - 1);
      if (last != null
          && token.getType() == EcotoneLexer.DOT
          && isWholeNumber(last)
          && touch(last, token)) {
        last.setText(last.getText() + ".");
        last.setStopIndex(chars);
      } else {
        tokens.add(token);
      }
    }
    return tokens;
  }

  private static boolean isWholeNumber(Token token) {
    return token.getType() == EcotoneLexer.NUMBER
        && token.getText().chars().allMatch(Character::isDigit);
  }

  static boolean touch(Token first, Token second) {
    return first.getStopIndex() + 1 == second.getStartIndex();
  }

  static Span span(Source source, Token first, Token last) {
    return new Span(
        source, first.getStartIndex(), Math.max(first.getStartIndex(), last.getStopIndex() + 1));
  }

  static boolean endsOperand(Token token) {
    return switch (token.getType()) {
      case EcotoneLexer.NAME,
          EcotoneLexer.NUMBER,
          EcotoneLexer.STRING,
          EcotoneLexer.TRUE,
          EcotoneLexer.FALSE,
          EcotoneLexer.CLOSE,
          EcotoneLexer.CLOSE_SQUARE ->
          true;
      default -> false;
    };
  }

  /** Whether a line of a block starts after this token. */
  static boolean precedesLine(Token token) {
    return token.getType() == EcotoneLexer.END || token.getType() == EcotoneLexer.OPEN_BRACE;
  }

  static boolean isReserved(Token token) {
    return token.getType() >= EcotoneLexer.IF && token.getType() <= EcotoneLexer.FALSE;
  }

  static boolean isOperator(Token token) {
    return token.getType() >= EcotoneLexer.POWER && token.getType() <= EcotoneLexer.RANGE;
  }

  /** One spelling for names that look alike: composed accents, and mu for the micro sign. */
  static String normal(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) > LAST_ASCII) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).replace('µ', 'μ');
      }
    }
    return name;
  }
}
