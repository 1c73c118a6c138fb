package org.ecotone.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.ecotone.syntax.generated.EcotoneParser;
import org.jspecify.annotations.Nullable;

/** Turns text into statements, reporting every statement that it cannot read. */
public final class Parser {
  private static final int MAX_TOKENS = 200_000;
  private static final int MAX_ERRORS = 100;

  /** What was read, and what could not be. */
  public record Parsed(List<Statement> statements, List<Diagnostic> errors) {}

  private final Source source;
  private final List<Statement> statements = new ArrayList<>();
  private final List<Diagnostic> errors = new ArrayList<>();

  private Parser(Source source) {
    this.source = source;
  }

  /** Reads a model file. */
  public static Parsed file(Source source) {
    return new Parser(source).read(true, false);
  }

  /** Reads input at the prompt, where a bare expression means {@code show}. */
  public static Parsed prompt(Source source) {
    return new Parser(source).read(true, true);
  }

  /** Reads bare expressions only, each statement as a {@link Command.Show}. */
  public static Parsed question(Source source) {
    return new Parser(source).read(false, true);
  }

  /** Whether the text stops inside a bracket or after an operator, so that more must follow. */
  public static boolean isUnfinished(String text) {
    List<Statements.Piece> pieces = Statements.of(Source.of("", text, null));
    return !pieces.isEmpty() && pieces.get(pieces.size() - 1).unfinished();
  }

  private Parsed read(boolean keywords, boolean questions) {
    for (Statements.Piece piece : Statements.of(source)) {
      List<CommonToken> tokens = Statements.marked(piece.tokens(), keywords);
      Diagnostic fault = piece.fault();
      if (errors.size() >= MAX_ERRORS) {
        break;
      } else if (fault != null) {
        giveUp(tokens, fault);
      } else if (tokens.size() > MAX_TOKENS) {
        giveUp(tokens, tooLong(tokens));
      } else {
        statement(piece, tokens, keywords, questions);
      }
    }
    return new Parsed(List.copyOf(statements), List.copyOf(errors));
  }

  private void statement(
      Statements.Piece piece, List<CommonToken> tokens, boolean keywords, boolean questions) {
    boolean keyword =
        tokens.get(0).getType() >= EcotoneParser.PARAM
            || tokens.stream().anyMatch(token -> token.getType() == EcotoneParser.EATS);
    Diagnostic error = attempt(tokens, questions && !(keywords && keyword), false);
    if (error == null
        || (questions
            && keyword
            && tokens.size() > 1
            && attempt(Statements.marked(piece.tokens(), false), true, false) == null)) {
      return;
    }
    if (questions && keyword && tokens.size() == 1) {
      attempt(Statements.marked(piece.tokens(), false), true, false);
      return;
    }
    // In a block, drop the line at fault and read the others.
    while (error != null && errors.size() < MAX_ERRORS && dropLine(tokens, error.span().start())) {
      errors.add(error);
      error = attempt(tokens, false, true);
    }
    if (error != null) {
      giveUp(tokens, error);
    }
  }

  private @Nullable Diagnostic attempt(
      List<CommonToken> tokens, boolean question, boolean damaged) {
    EcotoneParser parser = new EcotoneParser(new CommonTokenStream(new ListTokenSource(tokens)));
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    StatementBuilder builder = new StatementBuilder(source, damaged);
    try {
      statements.addAll(
          question
              ? List.of(builder.question(parser.question()))
              : builder.statement(parser.statement()));
      return null;
    } catch (ParseCancellationException e) {
      RecognitionException cause = (RecognitionException) requireNonNull(e.getCause());
      Token offender = cause.getOffendingToken();
      IntervalSet expected = cause.getExpectedTokens();
      int at = offender.getType() == Token.EOF ? tokens.size() : offender.getTokenIndex();
      return new SyntaxErrors(source, tokens, at, expected).describe();
    } catch (ExprBuilder.Malformed e) {
      return e.diagnostic();
    } catch (StackOverflowError e) {
      return tooLong(tokens);
    }
  }

  private Diagnostic tooLong(List<CommonToken> tokens) {
    return Diagnostic.error(
        Tokens.span(source, tokens.get(0), tokens.get(0)),
        "This statement is too long or too deeply nested.",
        "Name its parts with `let`.");
  }

  private static boolean dropLine(List<CommonToken> tokens, int offset) {
    int first = tokens.get(0).getType();
    if (first != EcotoneParser.SPECIES && first != EcotoneParser.FORAGERS) {
      return false;
    }
    int from = -1;
    for (int i = 0; i < tokens.size(); i++) {
      int type = tokens.get(i).getType();
      if (type == EcotoneParser.END
          || type == EcotoneParser.OPEN_BRACE
          || type == EcotoneParser.CLOSE_BRACE) {
        if (tokens.get(i).getStartIndex() >= offset) {
          if (from < 0 || from == i) {
            return false;
          }
          tokens.subList(from, i).clear();
          return true;
        }
        from = i + 1;
      }
    }
    return false;
  }

  private void giveUp(List<CommonToken> tokens, Diagnostic error) {
    errors.add(error);
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      int opener = tokens.get(0).getType();
      boolean declares =
          opener == EcotoneParser.NAME
              || (opener >= EcotoneParser.PARAM && opener <= EcotoneParser.BOUNDARY);
      boolean assigned =
          i + 1 < tokens.size() && tokens.get(i + 1).getType() == EcotoneParser.ASSIGN;
      if (declares && token.getType() == EcotoneParser.NAME && (i == 1 || assigned)) {
        Span span = Tokens.span(source, token, token);
        statements.add(
            new Declaration.Unreadable(new Expr.Name(Tokens.normal(token.getText()), span), span));
      }
    }
  }
}
