package org.ecotone.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.CommonToken;
import org.ecotone.syntax.generated.EcotoneParser;

/** A stretch of text with the part that it plays, for colouring. */
public record Lexeme(Part part, int start, int end) {

  /** What a stretch of text is. */
  public enum Part {
    KEYWORD,
    NUMBER,
    STRING,
    COMMENT
  }

  /** The words that start statements. */
  public static Set<String> openers() {
    return Statements.OPENERS.keySet();
  }

  /** The coloured stretches of a text, in order. The text need not be correct. */
  public static List<Lexeme> of(Source source) {
    List<Lexeme> found = new ArrayList<>();
    Tokens.of(source).stream()
        .filter(token -> token.getType() == EcotoneParser.COMMENT)
        .forEach(token -> found.add(of(Part.COMMENT, token)));
    for (Statements.Piece piece : Statements.of(source)) {
      boolean lineStart = false;
      for (CommonToken token : Statements.marked(piece.tokens())) {
        int type = token.getType();
        boolean lineWord = type == EcotoneParser.NAME && lineStart;
        if (type == EcotoneParser.NUMBER || type == EcotoneParser.STRING) {
          found.add(of(type == EcotoneParser.NUMBER ? Part.NUMBER : Part.STRING, token));
        } else if (lineWord || Tokens.isReserved(token) || type >= EcotoneParser.PARAM) {
          found.add(of(Part.KEYWORD, token));
        }
        lineStart = Tokens.precedesLine(token);
      }
    }
    found.sort(Comparator.comparingInt(Lexeme::start));
    return found;
  }

  private static Lexeme of(Part part, CommonToken token) {
    return new Lexeme(part, token.getStartIndex(), token.getStopIndex() + 1);
  }
}
