package org.ecotone.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.ecotone.syntax.generated.EcotoneParser;

/** Words a syntax error, looking first for the slips that people commonly make. */
final class SyntaxErrors {
  private static final Map<String, String> FORMS =
      Map.ofEntries(
          Map.entry("param", "param r = 1, K = 10"),
          Map.entry("let", "let f(a) = 2*a"),
          Map.entry("use", "use \"other.eco\""),
          Map.entry("patch", "patch wood = interval(10)"),
          Map.entry("zone", "zone core in wood = interval(2, 8)"),
          Map.entry(
              "species", "species u in wood { diffusion 1; growth u*(1 - u); boundary absorbing }"),
          Map.entry("foragers", "foragers f over wood { total 10; immigration 1; emigration 1 }"),
          Map.entry("response", "response hunt(a) = a*prey"),
          Map.entry("boundary", "boundary lossy(k) = outflow(k*density)"),
          Map.entry("season", "season 1"),
          Map.entry("show", "show mean(u) with L = 2"),
          Map.entry("set", "set r = 2"),
          Map.entry("tolerance", "tolerance 1e-8"),
          Map.entry("expect", "expect mean(u) == 0.5 within 1e-3"),
          Map.entry("table", "table mean(u) for L in 1..10 to \"u.csv\""),
          Map.entry("plot", "plot mean(u) for L in 1..10 to \"u.svg\""),
          Map.entry("bifurcation", "bifurcation mean(u) for L in 1..10"),
          Map.entry("fit", "fit D, K to data.y by mean(u) with L = data.size"));

  private static final Map<String, String> STRAYS =
      Map.ofEntries(
          Map.entry("\"", "A string must end with `\"` on the line where it starts."),
          Map.entry("'", "Strings take double quotes, and a name cannot hold a prime."),
          Map.entry("&", "Write `and`."),
          Map.entry("|", "Write `or`, or `abs(…)` for a magnitude."),
          Map.entry("!", "Write `not`."),
          Map.entry("%", "Write a share as a fraction, and a comment after `#`."),
          Map.entry(":", "A range is `1..10`, and a line of a block takes no colon."),
          Map.entry("$", "A column of a table is `data.name`."),
          Map.entry("²", "Write `^2`."),
          Map.entry("³", "Write `^3`."),
          Map.entry("√", "Write `sqrt(…)`."));

  private static final Set<String> LINE_WORDS =
      Stream.<LineKind>concat(Stream.of(SpeciesLine.values()), Stream.of(ForagerLine.values()))
          .filter(LineKind::isDistinctive)
          .map(LineKind::word)
          .collect(Collectors.toUnmodifiableSet());

  /** Words that follow an operand, and are long enough for a misspelling to be recognised. */
  private static final Set<String> LONG_CONNECTIVES =
      Set.of(
          "then", "else", "and", "for", "with", "without", "within", "where", "yield", "points",
          "step", "toward", "over");

  private static final Set<String> SHORT_CONNECTIVES = Set.of("in", "to", "by", "at", "as", "or");

  /** A longer list of what could come next is no help. */
  private static final int MOST_ALTERNATIVES = 3;

  private final Source source;
  private final List<CommonToken> tokens;
  private final int at;
  private final IntervalSet expected;

  /** The token at {@code at} could not be read; past the last one, the statement ended too soon. */
  SyntaxErrors(Source source, List<CommonToken> tokens, int at, IntervalSet expected) {
    this.source = source;
    this.tokens = tokens;
    this.at = at;
    this.expected = expected;
  }

  Diagnostic describe() {
    return foreignHabit().or(this::badOpening).or(this::slip).orElseGet(this::unexpected);
  }

  private Optional<Diagnostic> foreignHabit() {
    if (type(at) == EcotoneParser.STRAY) {
      int c = text(at).codePointAt(0);
      String shown =
          Character.isISOControl(c) || Character.getType(c) == Character.FORMAT
              ? String.format(Locale.ROOT, "U+%04X", c)
              : "`" + text(at) + "`";
      return error(
          at,
          c == '"'
              ? "This string is never closed."
              : "The character " + shown + " has no meaning here.",
          STRAYS.getOrDefault(text(at), ""));
    }
    if (type(at) == EcotoneParser.DIVIDE
        && (type(at + 1) == EcotoneParser.DIVIDE
            || type(at + 1) == EcotoneParser.TIMES
            || type(at - 1) == EcotoneParser.DIVIDE)) {
      return error(
          type(at - 1) == EcotoneParser.DIVIDE ? at - 1 : at,
          "This is not how a comment starts.",
          "Start a comment with `#`.");
    }
    if (type(at) == EcotoneParser.LT && type(at + 1) == EcotoneParser.MINUS) {
      return error(at, "`<-` does not assign.", "Write `param " + text(at - 1) + " = …`.");
    }
    for (int comma = at - 1; comma <= at; comma++) {
      if (type(comma) == EcotoneParser.COMMA
          && type(comma - 1) == EcotoneParser.NUMBER
          && type(comma + 1) == EcotoneParser.NUMBER
          && Tokens.touch(tokens.get(comma), tokens.get(comma + 1))) {
        return error(
            comma,
            "A number takes a decimal point, not a comma.",
            "Write `" + text(comma - 1) + "." + text(comma + 1) + "`.");
      }
    }
    return Optional.empty();
  }

  private Optional<Diagnostic> badOpening() {
    String word = text(0);
    if (at > 1 || type(0) != EcotoneParser.NAME) {
      return Optional.empty();
    }
    if (type(1) == EcotoneParser.ASSIGN) {
      return error(
          0,
          "`" + word + " = …` needs a word before it.",
          "`param " + word + " = …` declares a parameter, and `set " + word + " = …` changes one.");
    }
    if (LINE_WORDS.contains(word)) {
      return error(
          0,
          "`" + word + "` belongs inside a block.",
          "Put it between the `{ }` of its species or foragers.");
    }
    if (type(3) == EcotoneParser.BY) {
      return error(1, "Expected `eats` here.", "Feeding reads: fox eats hare by linear(0.5)");
    }
    boolean formula =
        type(1) == EcotoneParser.OPEN || tokens.size() == 1 || Tokens.isOperator(tokens.get(1));
    String otherwise =
        formula
            ? "To print a value, put `show` before it."
            : "A statement starts with a word such as `param`, `patch`, `species` or `show`.";
    return error(
        0,
        "No statement starts with `" + word + "`.",
        type(1) == EcotoneParser.OPEN && !word.equals("print")
            ? otherwise
            : Spelling.hint(
                word,
                Statements.OPENERS.keySet(),
                word.equals("print") ? "Write `show`." : otherwise));
  }

  private Optional<Diagnostic> slip() {
    if (at >= tokens.size() || at == 0) {
      return Optional.empty();
    }
    boolean afterOperand = Tokens.endsOperand(tokens.get(at - 1));
    boolean nextIsValue = type(at + 1) == EcotoneParser.ASSIGN || type(at + 1) == EcotoneParser.IN;
    if (Tokens.isReserved(tokens.get(at))
        && expected.contains(EcotoneParser.NAME)
        && !afterOperand
        && (nextIsValue || at == 1)) {
      return error(
          at,
          "`" + text(at) + "` is a reserved word and cannot be a name.",
          "Choose another name.");
    }
    if (type(at) == EcotoneParser.ASSIGN) {
      boolean lineStart =
          type(at - 2) == EcotoneParser.END || type(at - 2) == EcotoneParser.OPEN_BRACE;
      if (lineStart) {
        return error(
            at,
            "A line of a block takes no `=`.",
            "Write `" + text(at - 1) + " " + text(at + 1) + "`.");
      }
      if (afterOperand
          && !expected.contains(EcotoneParser.IN)
          && !expected.contains(EcotoneParser.OPEN_BRACE)
          && at > 1) {
        return error(
            at,
            "A single `=` does not compare.",
            "Write `==` to compare, or `with name = value` to change a parameter.");
      }
    }
    if (type(at) == EcotoneParser.FOR && type(0) == EcotoneParser.SHOW) {
      return error(
          at, "`show` takes no loop.", "Use `table`, or make a list: show [mean(u) for L in 1..5]");
    }
    if (type(at) == EcotoneParser.RANGE) {
      return error(
          at, "A range can stand only in a loop.", "For a list, write `[k for k in 1..5]`.");
    }
    if ((type(at) == EcotoneParser.WITH || type(at) == EcotoneParser.WITHOUT)
        && (type(0) == EcotoneParser.SPECIES || type(0) == EcotoneParser.FORAGERS)) {
      return error(
          at, "A line of a block takes no `" + text(at) + "`.", "Put it on the question instead.");
    }
    return afterOperand ? misplacedWord().or(this::juxtaposition) : Optional.empty();
  }

  /** A name that stands directly after an operand. */
  private Optional<Diagnostic> misplacedWord() {
    if (type(at) == EcotoneParser.NAME) {
      String lower = text(at).toLowerCase(Locale.ROOT);
      if (!lower.equals(text(at)) && SHORT_CONNECTIVES.contains(lower)) {
        return error(at, "Words of the language are in lower case.", "Write `" + lower + "`.");
      }
      if (text(at).length() > 2
          && Spelling.nearest(text(at), LONG_CONNECTIVES).isPresent()
          && !Tokens.touch(tokens.get(at - 1), tokens.get(at))) {
        return error(
            at,
            "`" + text(at) + "` cannot follow `" + text(at - 1) + "`.",
            Spelling.hint(text(at), LONG_CONNECTIVES, ""));
      }
      if (type(at + 1) == EcotoneParser.ASSIGN) {
        return error(
            at,
            "A comma is missing before `" + text(at) + "`.",
            "Write `" + text(at - 1) + ", " + text(at) + " = …`.");
      }
      if (LINE_WORDS.contains(lower) || lower.equals(SpeciesLine.BOUNDARY.word())) {
        return error(
            at,
            "`" + text(at) + "` must start a line of a block.",
            "Put a line end or `;` before it, inside `{ }`.");
      }
    }
    return Optional.empty();
  }

  private Optional<Diagnostic> juxtaposition() {
    int type = type(at);
    if (Set.of("If", "IF", "Not", "NOT").contains(text(at - 1))) {
      return error(
          at - 1,
          "Words of the language are in lower case.",
          "Write `" + text(at - 1).toLowerCase(Locale.ROOT) + "`.");
    }
    boolean operand =
        type == EcotoneParser.NAME
            || type == EcotoneParser.NUMBER
            || type == EcotoneParser.OPEN
            || type == EcotoneParser.LOG;
    boolean declaration = type(0) >= EcotoneParser.PARAM && type(0) <= EcotoneParser.SEASON;
    // These start with a keyword and a name, which are no factors.
    int firstFormula = declaration || type(0) == EcotoneParser.SET ? 2 : 0;
    if (operand && at > firstFormula) {
      return error(
          at,
          "There is no implied product.",
          "Write `"
              + (text(at - 1).equals(")") ? "(…)" : text(at - 1))
              + "*"
              + text(at)
              + (type == EcotoneParser.OPEN ? "…)`." : "`."));
    }
    return Optional.empty();
  }

  private Diagnostic unexpected() {
    boolean ended = at >= tokens.size() || type(at) == EcotoneParser.END;
    String wanted = wanted();
    String message =
        ended
            ? (wanted.isEmpty()
                    ? "Something"
                    : Character.toUpperCase(wanted.charAt(0)) + wanted.substring(1))
                + " is missing after `"
                + text(at - 1)
                + "`."
            : wanted.isEmpty()
                ? "`" + text(at) + "` does not belong here."
                : "Expected " + wanted + " here, not `" + text(at) + "`.";
    String form =
        type(1) == EcotoneParser.EATS
            ? "fox eats hare by linear(0.5) yield 0.1"
            : FORMS.get(text(0));
    String hint =
        expected.contains(EcotoneParser.ELSE) || expected.contains(EcotoneParser.THEN)
            ? "A choice reads: if a then b else c"
            : at == 0
                ? "To continue a line, end the line before it with the operator."
                : form == null ? "" : "For example: " + form;
    return error(ended ? at - 1 : at, message, hint).orElseThrow();
  }

  private String wanted() {
    if (expected.contains(EcotoneParser.NUMBER)) {
      return "a value";
    }
    if (expected.size() > MOST_ALTERNATIVES || expected.contains(Token.EOF)) {
      return "";
    }
    List<String> names = new ArrayList<>();
    for (int type : expected.toList()) {
      String literal = EcotoneParser.VOCABULARY.getLiteralName(type);
      String symbol = EcotoneParser.VOCABULARY.getDisplayName(type).toLowerCase(Locale.ROOT);
      names.add(
          switch (type) {
            case EcotoneParser.NAME -> "a name";
            case EcotoneParser.STRING -> "a string in double quotes";
            case EcotoneParser.END -> "a line end";
            default ->
                "`" + (literal == null ? symbol : literal.substring(1, literal.length() - 1)) + "`";
          });
    }
    return String.join(" or ", names);
  }

  private int type(int i) {
    return i >= 0 && i < tokens.size() ? tokens.get(i).getType() : Token.EOF;
  }

  private String text(int i) {
    return i >= 0 && i < tokens.size() ? tokens.get(i).getText() : "";
  }

  private Optional<Diagnostic> error(int i, String message, String hint) {
    Token token = tokens.get(Math.max(0, Math.min(i, tokens.size() - 1)));
    return Optional.of(Diagnostic.error(Tokens.span(source, token, token), message, hint));
  }
}
