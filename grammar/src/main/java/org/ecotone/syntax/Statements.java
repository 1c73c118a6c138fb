package org.ecotone.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import org.ecotone.syntax.generated.EcotoneParser;
import org.jspecify.annotations.Nullable;

/** Cuts tokens into statements, so that an error in one does not hide the next. */
final class Statements {
  /** The parser recurses through every level of precedence for each bracket. */
  private static final int MAX_NESTING = 200;

  static final Map<String, Integer> OPENERS =
      Map.ofEntries(
          Map.entry("param", EcotoneParser.PARAM),
          Map.entry("let", EcotoneParser.LET),
          Map.entry("use", EcotoneParser.USE),
          Map.entry("patch", EcotoneParser.PATCH),
          Map.entry("zone", EcotoneParser.ZONE),
          Map.entry("species", EcotoneParser.SPECIES),
          Map.entry("foragers", EcotoneParser.FORAGERS),
          Map.entry("response", EcotoneParser.RESPONSE),
          Map.entry("boundary", EcotoneParser.BOUNDARY),
          Map.entry("season", EcotoneParser.SEASON),
          Map.entry("show", EcotoneParser.SHOW),
          Map.entry("set", EcotoneParser.SET),
          Map.entry("tolerance", EcotoneParser.TOLERANCE),
          Map.entry("expect", EcotoneParser.EXPECT),
          Map.entry("table", EcotoneParser.TABLE),
          Map.entry("plot", EcotoneParser.PLOT),
          Map.entry("bifurcation", EcotoneParser.BIFURCATION),
          Map.entry("community", EcotoneParser.COMMUNITY),
          Map.entry("fit", EcotoneParser.FIT));

  private static final Map<String, Integer> CONNECTIVES =
      Map.of(
          "eats",
          EcotoneParser.EATS,
          "yield",
          EcotoneParser.YIELD,
          "over",
          EcotoneParser.OVER,
          "toward",
          EcotoneParser.TOWARD,
          "step",
          EcotoneParser.STEP,
          "points",
          EcotoneParser.POINTS,
          "log",
          EcotoneParser.LOG);

  /** A statement's tokens. If brackets do not match, {@code fault} says where. */
  record Piece(List<CommonToken> tokens, @Nullable Diagnostic fault, boolean unfinished) {}

  private final Source source;
  private final List<CommonToken> tokens;
  private final List<Piece> pieces = new ArrayList<>();
  private final Deque<Token> open = new ArrayDeque<>();
  private List<CommonToken> current = new ArrayList<>();
  private @Nullable Diagnostic fault;

  private Statements(Source source) {
    this.source = source;
    this.tokens = new ArrayList<>(Tokens.of(source));
    tokens.removeIf(token -> token.getType() == EcotoneParser.COMMENT);
  }

  static List<Piece> of(Source source) {
    Statements splitter = new Statements(source);
    for (int i = 0; i < splitter.tokens.size(); i++) {
      splitter.take(i);
    }
    boolean unfinished = splitter.fault == null && (!splitter.open.isEmpty() || splitter.trails());
    splitter.finish(unfinished);
    return splitter.pieces;
  }

  private void take(int i) {
    CommonToken token = tokens.get(i);
    switch (token.getType()) {
      case EcotoneParser.END -> {
        endLine(i);
        return;
      }
      case EcotoneParser.OPEN, EcotoneParser.OPEN_SQUARE, EcotoneParser.OPEN_BRACE -> {
        open.push(token);
        if (open.size() > MAX_NESTING) {
          report(
              token,
              "Brackets are nested more than " + MAX_NESTING + " deep.",
              "Name the inner parts with `let`.");
        }
      }
      case EcotoneParser.CLOSE -> close(token, EcotoneParser.OPEN);
      case EcotoneParser.CLOSE_SQUARE -> close(token, EcotoneParser.OPEN_SQUARE);
      case EcotoneParser.CLOSE_BRACE -> close(token, EcotoneParser.OPEN_BRACE);
      default -> {}
    }
    current.add(token);
  }

  private void endLine(int i) {
    int next = i;
    while (next < tokens.size() && tokens.get(next).getText().equals("\n")) {
      next++;
    }
    boolean lineEnd = next > i;
    if (lineEnd && next < tokens.size() && tokens.get(next - 1) != tokens.get(i)) {
      return; // Of several line ends, only the last decides.
    }
    if (lineEnd && startsStatement(next)) {
      finish(false);
    } else if (!lineEnd || !(inBrackets() || trails() || continues(next))) {
      if (open.isEmpty()) {
        finish(false);
      } else {
        current.add(tokens.get(i));
      }
    }
  }

  /** Two names in a row continue nothing, so a forgotten bracket swallows no more than this. */
  private boolean startsStatement(int i) {
    if (i + 1 >= tokens.size() || !OPENERS.containsKey(tokens.get(i).getText())) {
      return false;
    }
    Token second = tokens.get(i + 1);
    boolean inBlock = !open.isEmpty() && open.getLast().getType() == EcotoneParser.OPEN_BRACE;
    boolean blockLine =
        inBlock
            && (tokens.get(i).getText().equals(SpeciesLine.BOUNDARY.word())
                || tokens.get(i).getCharPositionInLine() > 0);
    return !blockLine
        && second.getType() == EcotoneParser.NAME
        && !CONNECTIVES.containsKey(second.getText());
  }

  private boolean inBrackets() {
    return !open.isEmpty() && open.getFirst().getType() != EcotoneParser.OPEN_BRACE;
  }

  private boolean trails() {
    if (current.isEmpty()) {
      return false;
    }
    Token last = current.get(current.size() - 1);
    return Tokens.isOperator(last)
        || last.getType() == EcotoneParser.COMMA
        || (Tokens.isReserved(last) && !Tokens.endsOperand(last));
  }

  private boolean continues(int i) {
    return i < tokens.size()
        && switch (tokens.get(i).getType()) {
          case EcotoneParser.THEN,
              EcotoneParser.ELSE,
              EcotoneParser.FOR,
              EcotoneParser.WITH,
              EcotoneParser.WITHOUT,
              EcotoneParser.WITHIN,
              EcotoneParser.BY,
              EcotoneParser.TO,
              EcotoneParser.OPEN_BRACE ->
              true;
          default -> false;
        };
  }

  private void close(Token token, int opener) {
    if (open.stream().noneMatch(candidate -> candidate.getType() == opener)) {
      if (inBrackets()) {
        Token wrong = open.pop();
        report(
            token,
            "This `"
                + token.getText()
                + "` does not match the `"
                + wrong.getText()
                + "` before it.",
            "Close it with `" + closer(wrong) + "`.");
      } else {
        report(
            token,
            "This `" + token.getText() + "` closes nothing.",
            "Remove it, or add the bracket that it should close.");
      }
      return;
    }
    for (Token last = open.pop(); last.getType() != opener; last = open.pop()) {
      reportUnclosed(last);
    }
  }

  private void reportUnclosed(Token opener) {
    report(
        opener,
        "This `" + opener.getText() + "` is never closed.",
        "Add a `" + closer(opener) + "`.");
  }

  private static String closer(Token opener) {
    return String.valueOf(")]}".charAt("([{".indexOf(opener.getText())));
  }

  private void report(Token token, String message, String hint) {
    if (fault == null) {
      fault = Diagnostic.error(Tokens.span(source, token, token), message, hint);
    }
  }

  private void finish(boolean unfinished) {
    if (!open.isEmpty()) {
      reportUnclosed(open.getFirst());
      open.clear();
    }
    if (!current.isEmpty()) {
      pieces.add(new Piece(current, fault, unfinished));
    }
    current = new ArrayList<>();
    fault = null;
  }

  /** A copy in which words in keyword position have their keyword's type. */
  static List<CommonToken> marked(List<CommonToken> statement) {
    List<CommonToken> result = copy(statement);
    Integer opener = OPENERS.get(result.get(0).getText());
    boolean feeding =
        result.size() > 3
            && result.get(1).getText().equals("eats")
            && result.get(3).getType() == EcotoneParser.BY;
    if (opener != null && !feeding) {
      result.get(0).setType(opener);
    }
    return withConnectives(result);
  }

  /** The same for a bare expression, whose first word is no keyword. */
  static List<CommonToken> markedAsExpression(List<CommonToken> statement) {
    return withConnectives(copy(statement));
  }

  private static List<CommonToken> copy(List<CommonToken> statement) {
    List<CommonToken> result = new ArrayList<>();
    statement.forEach(token -> result.add(new CommonToken(token)));
    return result;
  }

  private static List<CommonToken> withConnectives(List<CommonToken> tokens) {
    for (int i = 1; i < tokens.size(); i++) {
      Integer connective = CONNECTIVES.get(tokens.get(i).getText());
      boolean afterLineWord = i >= 2 && Tokens.precedesLine(tokens.get(i - 2));
      if (connective != null && Tokens.endsOperand(tokens.get(i - 1)) && !afterLineWord) {
        tokens.get(i).setType(connective);
      }
    }
    return tokens;
  }
}
