package org.ecotone.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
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
  /** Bounds the time and memory that one statement takes to parse. */
  private static final int MAX_TOKENS = 200_000;

  /** A text with more errors than this is no model, and reading stops. */
  private static final int MAX_ERRORS = 100;

  /** What a text may hold: statements, bare expressions, or either. */
  private enum Mode {
    FILE,
    PROMPT,
    QUESTION
  }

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
    return new Parser(source).read(Mode.FILE);
  }

  /** Reads input at the prompt, where a bare expression means {@code show}. */
  public static Parsed prompt(Source source) {
    return new Parser(source).read(Mode.PROMPT);
  }

  /** Reads bare expressions only, each statement as a {@link Command.Show}. */
  public static Parsed question(Source source) {
    return new Parser(source).read(Mode.QUESTION);
  }

  /** Whether the text stops inside a bracket or after an operator, so that more must follow. */
  public static boolean isUnfinished(String text) {
    List<Statements.Piece> pieces = Statements.of(Source.of("", text, null));
    return !pieces.isEmpty() && pieces.get(pieces.size() - 1).unfinished();
  }

  private Parsed read(Mode mode) {
    for (Statements.Piece piece : Statements.of(source)) {
      List<CommonToken> tokens =
          mode == Mode.QUESTION
              ? Statements.markedAsExpression(piece.tokens())
              : Statements.marked(piece.tokens());
      Diagnostic fault = piece.fault();
      if (errors.size() >= MAX_ERRORS) {
        break;
      } else if (fault != null) {
        giveUp(tokens, fault);
      } else if (tokens.size() > MAX_TOKENS) {
        giveUp(tokens, tooLong(tokens));
      } else {
        statement(piece, tokens, mode);
      }
    }
    return new Parsed(List.copyOf(statements), List.copyOf(errors));
  }

  private void statement(Statements.Piece piece, List<CommonToken> tokens, Mode mode) {
    boolean keyword =
        tokens.get(0).getType() >= EcotoneParser.PARAM
            || tokens.stream().anyMatch(token -> token.getType() == EcotoneParser.EATS);
    Diagnostic error =
        switch (mode) {
          case FILE -> asStatement(tokens);
          case PROMPT -> keyword ? asStatement(tokens) : asExpression(tokens);
          case QUESTION -> asExpression(tokens);
        };
    if (error == null) {
      return;
    }
    // A keyword is an ordinary name where the statement reads only as an expression.
    if (mode != Mode.FILE
        && keyword
        && (asExpression(Statements.markedAsExpression(piece.tokens())) == null
            || tokens.size() == 1)) {
      return;
    }
    // In a block, drop the line at fault and read the others.
    while (error != null && errors.size() < MAX_ERRORS && dropLine(tokens, error.span().start())) {
      errors.add(error);
      error = asDamagedBlock(tokens);
    }
    if (error != null) {
      giveUp(tokens, error);
    }
  }

  private @Nullable Diagnostic asStatement(List<CommonToken> tokens) {
    return attempt(tokens, parser -> StatementBuilder.whole(source).statement(parser.statement()));
  }

  private @Nullable Diagnostic asDamagedBlock(List<CommonToken> tokens) {
    return attempt(
        tokens, parser -> StatementBuilder.damaged(source).statement(parser.statement()));
  }

  private @Nullable Diagnostic asExpression(List<CommonToken> tokens) {
    return attempt(
        tokens, parser -> List.of(StatementBuilder.whole(source).question(parser.question())));
  }

  /** Keeps what a rule of the grammar reads from the tokens, or says why it cannot read them. */
  private @Nullable Diagnostic attempt(
      List<CommonToken> tokens, Function<EcotoneParser, List<Statement>> rule) {
    EcotoneParser parser = new EcotoneParser(new CommonTokenStream(new ListTokenSource(tokens)));
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);

    try {
      statements.addAll(rule.apply(parser));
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
    OptionalInt lineStart = OptionalInt.empty();
    for (int i = 0; i < tokens.size(); i++) {
      int type = tokens.get(i).getType();
      if (type == EcotoneParser.END
          || type == EcotoneParser.OPEN_BRACE
          || type == EcotoneParser.CLOSE_BRACE) {
        if (tokens.get(i).getStartIndex() >= offset) {
          if (lineStart.isEmpty() || lineStart.getAsInt() == i) {
            return false;
          }
          tokens.subList(lineStart.getAsInt(), i).clear();
          return true;
        }
        lineStart = OptionalInt.of(i + 1);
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
